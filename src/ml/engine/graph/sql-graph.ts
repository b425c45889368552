import { F, T, Window, type Column, type DataFrame } from "../../../dataframe/index.js";
import type { Prepared } from "../../fit/prepare.js";
import { range } from "../../numeric/arrays.js";
import { Points } from "../../numeric/points.js";
import { Random } from "../../numeric/random.js";
import { shuffleSample } from "../../numeric/sample.js";
import { collectAs } from "../sql/collect.js";
import { bind, costBetween, nearestMatch, scaled } from "../sql/expressions.js";
import { sumCells, totalsOf, type Cell } from "../sql/totals.js";
import { FloatRows } from "./float-rows.js";
import type { GraphEngine, Labelling, NeighbourLists } from "./graph-engine.js";

/** Terms are pairs of nodes times their width. */
const USUAL = { nodes: 2000, terms: 5e8 };
const MOST = { nodes: 10_000, terms: 1e10 };

const ROW = T.array(T.double);
const MODEL = "sparkwright_landmarks";

/** Graph operations as built-in expressions. The few nodes are joined to themselves. */
export const sqlGraphEngine: GraphEngine = {
  nodeLimits(width) {
    const [usual, most] = [USUAL, MOST].map(({ nodes, terms }) =>
      Math.min(nodes, Math.floor(Math.sqrt((2 * terms) / width))),
    );
    return { usual, most };
  },

  async drawNodes(data, perRow, seed) {
    const { packed, space, layout } = data;
    const rates = {
      perRow,
      perWeight: 0,
      perCost: 0,
      centres: Points.zeros(1, layout.width),
      seed,
    };
    const { points, copies } = shuffleSample(await packed.sample(space, rates), new Random(seed));
    const rows = new FloatRows(new Float32Array(points.values), points.width);
    return {
      rows,
      copies,
      neighbourLists: (length) => collectLists(data, rows, length),
      neighbourTable: (length) => Promise.resolve(neighbourTable(data, rows, length)),
    };
  },

  async addUp({ run, packed }, labelling) {
    const { space, centres, landmarks } = labelling;
    const matched = withMatch(packed.frame, F.col("values"), "match", labelling).withColumns({
      row: scaled(F.col("values"), space.scaling),
      distances: F.lit(landmarks.rows.count),
    });
    run.countPass();
    const cells = await collectAs<Cell>(sumCells(matched, F.lit(null), space.metric), run);
    return totalsOf(cells, centres.count, space.metric);
  },

  label: (frame, values, output, labelling) =>
    Promise.resolve(withMatch(frame, values, output, labelling)),
};

/** Each pair is computed once and sent to both ends. Spark shuffles only a task's best. */
function neighbourTable({ run, space }: Prepared, rows: FloatRows, length: number): DataFrame {
  const nodes: DataFrame = run.session.createDataFrame(
    range(rows.count).map((node) => ({ node, row: [...rows.row(node)] })),
    { node: T.int, row: ROW },
  );
  const cost = costBetween(F.col("row"), F.col("otherRow"), space.metric).cast(T.float);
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

async function collectLists(
  data: Prepared,
  rows: FloatRows,
  length: number,
): Promise<NeighbourLists> {
  type Edge = Record<"source" | "target" | "cost" | "rank", number>;
  const { count } = rows;
  const [nodes, costs] = [new Int32Array(count * length), new Float32Array(count * length)];
  for (const edge of await collectAs<Edge>(neighbourTable(data, rows, length), data.run)) {
    nodes[edge.source * length + edge.rank] = edge.target;
    costs[edge.source * length + edge.rank] = edge.cost;
  }
  return { count, length, nodes, costs };
}

/** The landmarks would be too large for a literal, so they are one row that is joined to each. */
function withMatch(
  frame: DataFrame,
  values: Column,
  output: string,
  labelling: Labelling,
): DataFrame {
  const { space, centres, landmarks } = labelling;
  const asLists = (points: Points): number[][] => points.rows().map((row) => [...row]);
  const model = {
    rows: asLists(landmarks.rows.toPoints()),
    labels: [...landmarks.labels],
    centres: asLists(centres),
  };
  const table = frame.sparkSession.createDataFrame([{ [MODEL]: model }], {
    [MODEL]: T.struct({ rows: T.array(ROW), labels: T.array(T.int), centres: T.array(ROW) }),
  });
  const field = (name: keyof typeof model): Column => F.col(MODEL).getField(name);
  const match = bind(scaled(values, space.scaling), (row) => {
    const landmark = nearestMatch(row, field("rows"), space.metric).getField("cluster");
    return bind(field("labels").getItem(landmark), (cluster) =>
      F.struct({
        cluster,
        cost: costBetween(row, field("centres").getItem(cluster), space.metric),
      }),
    );
  });
  return frame
    .crossJoin(table.hint("broadcast"))
    .withColumn(output, F.when(values.isNotNull(), match))
    .drop(MODEL);
}
