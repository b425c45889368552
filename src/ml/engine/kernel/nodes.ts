import type { NeighbourLists } from "../../numeric/neighbours.js";
import { F, T, type Column, type DataFrame, type DataType } from "../../../dataframe/index.js";
import type { JavaFunction } from "../../../dataframe/index.js";
import { concat, joinBytes } from "../../numeric/arrays.js";
import { FloatRows } from "../../numeric/float-rows.js";
import type { Space } from "../../numeric/space.js";
import type { Run } from "../../run/run.js";
import { dealToTasks } from "../deal-to-tasks.js";
import type { Nodes } from "../graph-types.js";
import { collectAs } from "../sql/collect.js";
import { graphsOnSpark } from "../sql/joined-graph.js";
import type { Blocks } from "./block-query.js";
import type { Kernel } from "./kernel.js";
import { REQUESTS, RESULTS, toKernelSpace } from "./messages.js";
import { countBlocks, countMeetings, meetingsOf, PIECE_ROWS } from "./schedule.js";

const PIECE_LISTS = T.array(T.struct({ first: T.int, lists: T.binary }));
const EDGES = T.array(T.struct({ source: T.int, target: T.int, cost: T.float, rank: T.int }));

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
    const drawNodes = await graphFunction(kernel, "DrawNodes", T.array(T.binary));
    const request = REQUESTS.drawNodes.encode({
      ...draw,
      space: toKernelSpace(draw.space),
      pieceRows: PIECE_ROWS,
    });
    const pieces = await run.cache(
      blocks
        .untyped()
        .select("block", F.posexplode(drawNodes(F.col("data"), request)))
        .toDF("block", "part", "data"),
    );
    run.countPass();
    const drawn = (
      (await run.collect(pieces)) as { block: number; part: number; data: Uint8Array }[]
    )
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

  async cacheNeighbours(length: number): ReturnType<Nodes["cacheNeighbours"]> {
    const listEdges = await graphFunction(this.kernel, "ListEdges", EDGES);
    const lists = await this.search(length);
    const edges = lists.select(F.inline(listEdges(F.col("first"), F.col("lists"), length)));
    return graphsOnSpark(edges, this.rows.count, this.run);
  }

  /**
   * Each piece's `first` node and final `lists`. Every two blocks of nodes meet in one task, which
   * emits only the nearest neighbours that each row has there.
   */
  private async search(length: number): Promise<DataFrame> {
    const [meet, mergeLists] = await Promise.all([
      graphFunction(this.kernel, "Meet", PIECE_LISTS),
      graphFunction(this.kernel, "MergeLists"),
    ]);
    const { count, width } = this.rows;
    const blocks = countBlocks(count, width, length, this.leastTasks);
    const first: Column = F.col("first");
    const block = F.floor(first.cast(T.long).multiply(blocks).divide(count)).cast(T.int);
    const travelling = this.pieces.select("first", "data", F.inline(meetingsOf(block, blocks)));
    return dealToTasks(travelling, "meeting", countMeetings(blocks))
      .groupBy("partition", "meeting")
      .agg({ pieces: F.collect_list(F.struct("first", "data", "visits")) })
      .select(F.inline(meet(F.col("pieces"), REQUESTS.meet.encode({ width, neighbours: length }))))
      .groupBy("first")
      .agg({ parts: F.collect_list("lists") })
      .select("first", { lists: mergeLists(F.col("parts"), length) });
  }
}
