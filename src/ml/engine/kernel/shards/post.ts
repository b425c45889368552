import { F, T, type Column, type DataFrame } from "../../../../dataframe/index.js";
import type { JavaFunction } from "../../../../dataframe/index.js";
import type { Run } from "../../../run/run.js";
import { collectAs } from "../../collect.js";
import { dealToTasks } from "../../deal-to-tasks.js";
import type { Kernel } from "../kernel.js";
import { withRequest } from "../with-request.js";

/** Rows of `sender`, `receiver` and `bytes`. Those that a shard wrote keep its `partition`. */
export type Letters = DataFrame;

/** A letter that the client has received. */
export interface Letter {
  readonly sender: number;
  readonly bytes: Uint8Array;
}

const CLIENT = -1;
const SENT = T.array(T.struct({ receiver: T.int, bytes: T.binary }));

/** Plans the steps of shards. Each is one stage: a shuffle delivers letters, and a UDF answers. */
export class Post {
  private constructor(
    private readonly exchange: JavaFunction,
    private readonly tasks: number,
    private readonly run: Run,
  ) {}

  static async open(kernel: Kernel, tasks: number, run: Run): Promise<Post> {
    return new Post(await kernel.function("Exchange", SENT, "GraphFunctions"), tasks, run);
  }

  /** A step of each piece of nodes, where it lies. Its `data` is its only letter. */
  fromPieces(pieces: DataFrame, request: Uint8Array): Letters {
    const inbox = F.array(F.struct({ sender: "first", bytes: "data" }));
    return this.answer(
      pieces.select({ partition: F.lit(0), shard: F.col("first"), inbox }),
      request,
    );
  }

  /** A step of each shard that has letters. */
  step(letters: Letters, request: Uint8Array): Letters {
    return this.answer(this.deliver(letters), request);
  }

  /** A step of each shard whose letter to itself is cached. Only the other letters are shuffled. */
  stepOn(cached: Letters, letters: Letters, request: Uint8Array): Letters {
    const shards = cached
      .where(F.col("sender").eq(F.col("receiver")))
      .select({ home: F.col("partition"), shard: F.col("sender"), cached: F.col("bytes") });
    const inboxes = this.deliver(letters).toDF("partition", "addressee", "inbox");
    // Spark would shuffle the cache if the shard were a second key, so it is written as a filter.
    const isOwn = F.col("shard").minus(F.col("addressee")).eq(0);
    const joined = shards
      .join(inboxes.hint("shuffle_hash"), F.col("home").eq(F.col("partition")).and(isOwn), "left")
      .select("shard", "cached", "inbox", { partition: F.col("home") });
    return this.answer(joined, request, F.col("cached"));
  }

  /** The letters of a cached step that go from one shard to another. */
  betweenShards(cached: Letters): Letters {
    return cached.where(F.col("receiver").neq(F.col("sender")).and(F.col("receiver").neq(CLIENT)));
  }

  fromClient(letters: readonly { receiver: number; bytes: Uint8Array }[]): Letters {
    return this.run.session
      .createDataFrame([...letters], { receiver: T.int, bytes: T.binary })
      .withColumn("sender", F.lit(CLIENT));
  }

  /** The letters to the client, by sender, so that sums do not depend on the order of tasks. */
  async receive(letters: Letters): Promise<Letter[]> {
    const own = letters.where(F.col("receiver").eq(CLIENT)).select("sender", "bytes");
    const received = await collectAs<Letter>(own, this.run);
    return received.sort((left, right) => left.sender - right.sender);
  }

  private deliver(letters: Letters): DataFrame {
    return dealToTasks(letters.select("sender", "receiver", "bytes"), "receiver", this.tasks)
      .groupBy("partition", { shard: F.col("receiver") })
      .agg({ inbox: F.collect_list(F.struct("sender", "bytes")) });
  }

  private answer(
    inboxes: DataFrame,
    request: Uint8Array,
    cached: Column = F.lit(null, T.binary),
  ): Letters {
    const asked = withRequest(inboxes, request);
    const sent = this.exchange(F.col("shard"), cached, F.col("inbox"), F.col("request"));
    return asked.select("partition", { sender: F.col("shard") }, F.inline(sent));
  }
}
