import { F, T, type Column, type DataFrame, type DataType } from "../../../dataframe/index.js";
import type { JavaFunction } from "../../../dataframe/index.js";
import type { Prepared } from "../../fit/prepare.js";
import { collectBlocks } from "../kernel/block-query.js";
import type { Kernel } from "../kernel/kernel.js";
import { encode, spaceFields } from "../kernel/wire.js";
import { FloatRows, joinBytes } from "./float-rows.js";
import type { NeighbourLists, Nodes } from "./graph-engine.js";
import { countBlocks, countMeetings, meetingsOf, PIECE_ROWS } from "./schedule.js";

const PIECE_LISTS = T.array(T.struct({ first: T.int, lists: T.binary }));
const EDGES = T.array(T.struct({ source: T.int, target: T.int, cost: T.float, rank: T.int }));

export function graphFunction(
  kernel: Kernel,
  name: string,
  returns?: DataType,
): Promise<JavaFunction> {
  return kernel.function(name, returns, "GraphFunctions");
}

/** A graph's nodes, cached on the cluster in pieces, with a copy here for the model. */
export class KernelNodes implements Nodes {
  private constructor(
    private readonly kernel: Kernel,
    private readonly data: Prepared,
    /** Each piece's `data`, and the number of its `first` node. */
    private readonly pieces: DataFrame,
    readonly rows: FloatRows,
    readonly copies: Float64Array,
  ) {}

  static async draw(kernel: Kernel, data: Prepared, chance: number, seed: number): Promise<Nodes> {
    const { run, packed, space, layout } = data;
    const drawNodes = await graphFunction(kernel, "DrawNodes", T.array(T.binary));
    const request = encode([...spaceFields(space), chance, seed, PIECE_ROWS]);
    const pieces = await run.cache(
      packed.frame
        .select("block", F.posexplode(drawNodes(F.col("data"), request)))
        .toDF("block", "part", "data"),
    );
    run.countPass();
    const drawn = (
      (await run.collect(pieces)) as { block: number; part: number; data: Uint8Array }[]
    )
      .sort((left, right) => left.block - right.block || left.part - right.part)
      .map(({ block, data }) => ({ block, ...splitPiece(data, layout.width) }));

    // Only a block's last piece can be short, so its pieces are numbered from its first node.
    const firstNodes = new Int32Array(packed.profile.blocks + 1);
    for (const { block, rows } of drawn) firstNodes[block + 1] += rows;
    for (let block = 1; block < firstNodes.length; block++)
      firstNodes[block] += firstNodes[block - 1];
    const first = F.lit(firstNodes)
      .getItem(F.col("block"))
      .plus(F.col("part").multiply(PIECE_ROWS));

    const values = new Float32Array(joinBytes(drawn.map((piece) => piece.values)));
    const copies = new Float64Array(joinBytes(drawn.map((piece) => piece.copies)));
    const rows = new FloatRows(values, layout.width);
    return new KernelNodes(kernel, data, pieces.select("data", { first }), rows, copies);
  }

  async neighbourLists(length: number): Promise<NeighbourLists> {
    const lists = (await this.search(length)).toDF("block", "data");
    const buffer = joinBytes(await collectBlocks(lists.assume(), this.data.run));
    // Each neighbour is its node as an int, and then its cost as a float.
    const [integers, floats] = [new Int32Array(buffer), new Float32Array(buffer)];
    const { count } = this.rows;
    const nodes = new Int32Array(count * length).map((_, entry) => integers[2 * entry]);
    const costs = new Float32Array(count * length).map((_, entry) => floats[2 * entry + 1]);
    return { count, length, nodes, costs };
  }

  async neighbourTable(length: number): Promise<DataFrame> {
    const listEdges = await graphFunction(this.kernel, "ListEdges", EDGES);
    const lists = await this.search(length);
    return lists.select(F.inline(listEdges(F.col("first"), F.col("lists"), length)));
  }

  /** Each piece's `first` node and final `lists`. Only a row's best leave a meeting. */
  private async search(length: number): Promise<DataFrame> {
    const [meet, mergeLists] = await Promise.all([
      graphFunction(this.kernel, "Meet", PIECE_LISTS),
      graphFunction(this.kernel, "MergeLists"),
    ]);
    const { count, width } = this.rows;
    const blocks = countBlocks(count, width, length, this.data.settings.partitions);
    const first: Column = F.col("first");
    const block = F.floor(first.cast(T.long).multiply(blocks).divide(count)).cast(T.int);
    const travelling = this.pieces.select("first", "data", F.inline(meetingsOf(block, blocks)));
    return taskForEach(travelling, "meeting", countMeetings(blocks))
      .groupBy("meeting")
      .agg({ pieces: F.collect_list(F.struct("first", "data", "visits")) })
      .select(F.inline(meet(F.col("pieces"), encode([width, length]))))
      .groupBy("first")
      .agg({ parts: F.collect_list("lists") })
      .select("first", { lists: mergeLists(F.col("parts"), length) });
  }
}

/** A piece is its number of rows and their copies as doubles, and then their values as floats. */
function splitPiece(
  piece: Uint8Array,
  width: number,
): { rows: number; copies: Uint8Array; values: Uint8Array } {
  const rows = (piece.length - 8) / (8 + 4 * width);
  return { rows, copies: piece.subarray(8, 8 + 8 * rows), values: piece.subarray(8 + 8 * rows) };
}

/** Spark 4.0 can only hash the numbers to tasks, which leaves those less even. */
function taskForEach(frame: DataFrame, number: string, count: number): DataFrame {
  if (count === 1) return frame.coalesce(1);
  const canDeal = frame.sparkSession.runner.hasMinorVersion(1);
  return canDeal ? frame.repartitionById(count, number) : frame.repartition(count, number);
}
