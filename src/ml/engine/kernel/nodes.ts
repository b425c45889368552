import {
  F,
  T,
  type Column,
  type DataFrame,
  type DataType,
  type JavaFunction,
} from "../../../dataframe/index.js";
import { concat, joinBytes, range } from "../../numeric/arrays.js";
import { FloatRows } from "../../numeric/float-rows.js";
import type { NeighbourLists } from "../../numeric/neighbours.js";
import type { Space } from "../../numeric/space.js";
import type { Run } from "../../run/run.js";
import { collectAs } from "../collect.js";
import { dealToTasks } from "../deal-to-tasks.js";
import type { Nodes } from "../graph-types.js";
import type { ShardedGraph, ShardPlan } from "../shard-types.js";
import type { Blocks } from "./block-query.js";
import type { Kernel } from "./kernel.js";
import { REQUESTS, RESULTS, toKernelSpace } from "./messages.js";
import { countSlices, countMeetings, meetingsOf, PIECE_ROWS } from "./schedule.js";
import { buildShards } from "./shards/build.js";
import { withRequest } from "./with-request.js";

const PIECE_LISTS = T.array(T.struct({ first: T.int, lists: T.binary }));

function graphFunction(kernel: Kernel, name: string, returns?: DataType): Promise<JavaFunction> {
  return kernel.function(name, returns, "GraphFunctions");
}

interface Draw {
  readonly space: Space;
  readonly chance: number;
  readonly seed: number;
  readonly blockCount: number;
  readonly leastTasks?: number;
}

/** Each block's rows as one piece of nodes, which Spark makes anew for each query. */
export async function everyNode(kernel: Kernel, blocks: Blocks, space: Space): Promise<DataFrame> {
  const pieces = await drawPieces(kernel, blocks, { space, chance: 1, seed: 0 }, 2 ** 30);
  return pieces.select("data", { first: F.col("block") });
}

async function drawPieces(
  kernel: Kernel,
  blocks: Blocks,
  draw: Pick<Draw, "space" | "chance" | "seed">,
  pieceRows: number,
): Promise<DataFrame> {
  const drawNodes = await graphFunction(kernel, "DrawNodes", T.array(T.binary));
  const request = REQUESTS.drawNodes.encode({
    ...draw,
    space: toKernelSpace(draw.space),
    pieceRows,
  });
  return withRequest(blocks.untyped(), request)
    .select("block", F.posexplode(drawNodes(F.col("data"), F.col("request"))))
    .toDF("block", "part", "data");
}

/** A graph's nodes, cached on Spark in pieces, with a copy here for the model. */
export class KernelNodes implements Nodes {
  private constructor(
    private readonly kernel: Kernel,
    private readonly run: Run,
    private readonly leastTasks: number | undefined,
    /** Each piece's `data`, and the number of its `first` node. */
    private readonly pieces: DataFrame,
    readonly rows: FloatRows,
    readonly copies: Float64Array,
  ) {}

  static async draw(kernel: Kernel, blocks: Blocks, draw: Draw, run: Run): Promise<Nodes> {
    const pieces = await run.cache(await drawPieces(kernel, blocks, draw, PIECE_ROWS));
    run.countPass();
    const drawn = (await collectAs<{ block: number; part: number; data: Uint8Array }>(pieces, run))
      .sort((left, right) => left.block - right.block || left.part - right.part)
      .map(({ block, data }) => ({ block, ...RESULTS.piece.decode(data) }));

    // Only a block's last piece can be short, so its pieces are numbered from its first node.
    const firstNodes = new Int32Array(draw.blockCount + 1);
    for (const { block, copies } of drawn) firstNodes[block + 1] += copies.length;
    for (let block = 1; block < firstNodes.length; block++)
      firstNodes[block] += firstNodes[block - 1];
    const first = F.lit(firstNodes)
      .getItem(F.col("block"))
      .plus(F.col("part").multiply(PIECE_ROWS));

    const values = new Float32Array(joinBytes(drawn.map((piece) => piece.values)));
    const copies = concat(drawn.map((piece) => piece.copies));
    const rows = new FloatRows(values, draw.space.metric.numbers);
    return new KernelNodes(
      kernel,
      run,
      draw.leastTasks,
      pieces.select("data", { first }),
      rows,
      copies,
    );
  }

  adding(rows: FloatRows, copies: Float64Array): Nodes {
    const { kernel, run, leastTasks } = this;
    const more = range(Math.ceil(rows.count / PIECE_ROWS)).map((part) => {
      const [from, to] = [part * PIECE_ROWS, (part + 1) * PIECE_ROWS];
      const values = rows.values.subarray(from * rows.width, to * rows.width);
      const data = RESULTS.piece.encode({ copies: copies.subarray(from, to), values });
      return { data, first: this.rows.count + from };
    });
    const added = run.session.createDataFrame(more, { data: T.binary, first: T.int });
    const pieces = this.pieces.unionByName(added.untyped());
    const allCopies = concat([this.copies, copies]);
    return new KernelNodes(kernel, run, leastTasks, pieces, this.rows.concat(rows), allCopies);
  }

  async neighbourLists(length: number): Promise<NeighbourLists> {
    const pieces = await collectAs<{ first: number; lists: Uint8Array }>(
      await this.search(length),
      this.run,
    );
    pieces.sort((left, right) => left.first - right.first);
    const parts = pieces.map(({ lists }) => RESULTS.neighbours.decode(lists));
    const nodes = new Int32Array(joinBytes(parts.map((part) => part.nodes)));
    const costs = new Float32Array(joinBytes(parts.map((part) => part.costs)));
    return { count: this.rows.count, length, nodes, costs };
  }

  shard(plan: ShardPlan): Promise<ShardedGraph> {
    const { count, width } = this.rows;
    return buildShards(this.kernel, { frame: this.pieces, count, width }, plan, this.run);
  }

  /**
   * Each piece's `first` node and its neighbour `lists`. One task compares each pair of slices, and
   * emits only the nearest neighbours that each row has in that pair.
   */
  private async search(length: number): Promise<DataFrame> {
    const [meet, mergeLists] = await Promise.all([
      graphFunction(this.kernel, "Meet", PIECE_LISTS),
      graphFunction(this.kernel, "MergeLists"),
    ]);
    const { count, width } = this.rows;
    const slices = countSlices(count, width, length, this.leastTasks);
    const first: Column = F.col("first");
    const slice = F.floor(first.cast(T.long).multiply(slices).divide(count)).cast(T.int);
    const replicated = this.pieces.select("first", "data", F.inline(meetingsOf(slice, slices)));
    return dealToTasks(replicated, "meeting", countMeetings(slices))
      .groupBy("partition", "meeting")
      .agg({ pieces: F.collect_list(F.struct("first", "data", "visits")) })
      .select(F.inline(meet(F.col("pieces"), REQUESTS.meet.encode({ width, neighbours: length }))))
      .groupBy("first")
      .agg({ parts: F.collect_list("lists") })
      .select("first", { lists: mergeLists(F.col("parts"), length) });
  }
}
