import { F, T, type Column, type DataFrame } from "../../../../dataframe/index.js";
import type { JavaFunction } from "../../../../dataframe/index.js";
import type { Run } from "../../../run/run.js";
import { collectAs } from "../../collect.js";
import { dealToTasks } from "../../deal-to-tasks.js";
import type { Kernel } from "../kernel.js";
import { withRequest } from "../with-request.js";

/** Rows of `sender`, `receiver` and `bytes`. Those that a shard wrote keep its `partition`. */
export type Messages = DataFrame;

/** A message that the client has received. */
export interface Received {
  readonly sender: number;
  readonly bytes: Uint8Array;
}

const CLIENT = -1;
const SENT = T.array(T.struct({ receiver: T.int, bytes: T.binary }));

/**
 * Bulk-synchronous message passing between shards, as in Pregel. Each superstep is one stage: a
 * shuffle delivers the messages, and a UDF reads each shard's and sends new ones.
 */
export class Supersteps {
  private constructor(
    private readonly exchange: JavaFunction,
    private readonly tasks: number,
    private readonly run: Run,
  ) {}

  static async open(kernel: Kernel, tasks: number, run: Run): Promise<Supersteps> {
    return new Supersteps(await kernel.function("Exchange", SENT, "GraphFunctions"), tasks, run);
  }

  /** A step on each piece of nodes, with no shuffle. The piece's `data` is its only message. */
  fromPieces(pieces: DataFrame, request: Uint8Array): Messages {
    const inbox = F.array(F.struct({ sender: "first", bytes: "data" }));
    return this.answer(
      pieces.select({ partition: F.lit(0), shard: F.col("first"), inbox }),
      request,
    );
  }

  /** A step of each shard that has messages. */
  step(messages: Messages, request: Uint8Array): Messages {
    return this.answer(this.deliver(messages), request);
  }

  /**
   * A step on each shard's cached state, which is its message to itself. Only `messages` are
   * shuffled.
   */
  stepOn(cached: Messages, messages: Messages, request: Uint8Array): Messages {
    const shards = cached
      .where(F.col("sender").eq(F.col("receiver")))
      .select({ home: F.col("partition"), shard: F.col("sender"), cached: F.col("bytes") });
    const inboxes = this.deliver(messages).toDF("partition", "receiver", "inbox");
    // Spark would shuffle the cache if the shard were a second key, so it is written as a filter.
    const isOwn = F.col("shard").minus(F.col("receiver")).eq(0);
    const joined = shards
      .join(inboxes.hint("shuffle_hash"), F.col("home").eq(F.col("partition")).and(isOwn), "left")
      .select("shard", "cached", "inbox", { partition: F.col("home") });
    return this.answer(joined, request, F.col("cached"));
  }

  /** The messages of a cached step that go from one shard to another. */
  betweenShards(cached: Messages): Messages {
    return cached.where(F.col("receiver").neq(F.col("sender")).and(F.col("receiver").neq(CLIENT)));
  }

  fromClient(messages: readonly { receiver: number; bytes: Uint8Array }[]): Messages {
    return this.run.session
      .createDataFrame([...messages], { receiver: T.int, bytes: T.binary })
      .withColumn("sender", F.lit(CLIENT));
  }

  /** The messages to the client, by sender, so that sums do not depend on the order of tasks. */
  async receive(messages: Messages): Promise<Received[]> {
    const own = messages.where(F.col("receiver").eq(CLIENT)).select("sender", "bytes");
    const received = await collectAs<Received>(own, this.run);
    return received.sort((left, right) => left.sender - right.sender);
  }

  private deliver(messages: Messages): DataFrame {
    return dealToTasks(messages.select("sender", "receiver", "bytes"), "receiver", this.tasks)
      .groupBy("partition", { shard: F.col("receiver") })
      .agg({ inbox: F.collect_list(F.struct("sender", "bytes")) });
  }

  private answer(
    inboxes: DataFrame,
    request: Uint8Array,
    cached: Column = F.lit(null, T.binary),
  ): Messages {
    const asked = withRequest(inboxes, request);
    const sent = this.exchange(F.col("shard"), cached, F.col("inbox"), F.col("request"));
    return asked.select("partition", { sender: F.col("shard") }, F.inline(sent));
  }
}
