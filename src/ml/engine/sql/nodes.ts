import { F, T, Window, type Column, type DataFrame } from "../../../dataframe/index.js";
import { bind } from "../../features/expressions.js";
import { concat, range } from "../../numeric/arrays.js";
import { FloatRows } from "../../numeric/float-rows.js";
import { euclidean } from "../../numeric/metric.js";
import type { NeighbourLists } from "../../numeric/neighbours.js";
import type { Sample } from "../../numeric/points.js";
import type { Run } from "../../run/run.js";
import { collectAs } from "../collect.js";
import type { Nodes } from "../graph-types.js";
import { costBetween } from "./expressions.js";

/** Terms are pairs of nodes times their width. */
const USUAL = { nodes: 2000, terms: 5e8 };
const MOST = { nodes: 10_000, terms: 1e10 };

export function nodeLimits(width: number): { usual: number; most: number } {
  const [usual, most] = [USUAL, MOST].map(({ nodes, terms }) =>
    Math.min(nodes, Math.floor(Math.sqrt((2 * terms) / width))),
  );
  return { usual, most };
}

/**
 * Nodes that the client holds. They are few, so they find their neighbours by a join with
 * themselves.
 */
export function sqlNodes({ points, copies }: Sample, run: Run): Nodes {
  return nodesOf(new FloatRows(new Float32Array(points.values), points.width), copies, run);
}

function nodesOf(rows: FloatRows, copies: Float64Array, run: Run): Nodes {
  return {
    rows,
    copies,
    adding: (more, itsCopies) => nodesOf(rows.concat(more), concat([copies, itsCopies]), run),
    neighbourLists: (length) => collectLists(rows, length, run),
  };
}

/** Each pair is computed once and sent to both ends. A task shuffles only each node's nearest. */
function neighbourTable(rows: FloatRows, length: number, run: Run): DataFrame {
  const nodes: DataFrame = run.session.createDataFrame(
    range(rows.count).map((node) => ({ node, row: [...rows.row(node)] })),
    { node: T.int, row: T.array(T.double) },
  );
  const cost = costBetween(F.col("row"), F.col("otherRow"), euclidean(rows.width)).cast(T.float);
  const ends = (shared: Column): Column =>
    F.array(
      F.struct({ source: "node", target: "other", cost: shared }),
      F.struct({ source: "other", target: "node", cost: shared }),
    );
  const byNearness = Window.partitionBy("source").orderBy("cost", "target");
  return nodes
    .join(nodes.toDF("other", "otherRow").hint("broadcast"), F.col("node").lt(F.col("other")))
    .select(F.inline(bind(cost, ends)))
    .withColumn("rank", F.row_number().over(byNearness))
    .where(F.col("rank").lte(length))
    .withColumn("rank", F.col("rank").minus(1));
}

async function collectLists(rows: FloatRows, length: number, run: Run): Promise<NeighbourLists> {
  type Edge = Record<"source" | "target" | "cost" | "rank", number>;
  const { count } = rows;
  const [nodes, costs] = [new Int32Array(count * length), new Float32Array(count * length)];
  for (const edge of await collectAs<Edge>(neighbourTable(rows, length, run), run)) {
    nodes[edge.source * length + edge.rank] = edge.target;
    costs[edge.source * length + edge.rank] = edge.cost;
  }
  return { count, length, nodes, costs };
}
