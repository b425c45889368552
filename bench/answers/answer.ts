// A job's choices on a table that fits its sample, which need no Spark.
import { compareMethods } from "../../src/ml/any/compare.js";
import { FloatRows } from "../../src/ml/numeric/float-rows.js";
import { nearestLabels } from "../../src/ml/numeric/nearest.js";
import { nearestNeighbours } from "../../src/ml/numeric/neighbours.js";
import type { Points } from "../../src/ml/numeric/points.js";
import { Random } from "../../src/ml/numeric/random.js";
import { shuffleSample } from "../../src/ml/numeric/sample.js";
import { chooseK } from "../../src/ml/search/choose-k/choose-k.js";
import { judgeCentres, type Verdict } from "../../src/ml/search/confidence/confidence.js";
import { DESCENT } from "../../src/ml/search/constants.js";
import { searchSample } from "../../src/ml/search/search-sample.js";
import { bestStart } from "../../src/ml/search/starts.js";
import { judgePartition } from "../../src/ml/spectral/confidence.js";
import { isWide } from "../../src/ml/spectral/eigengap.js";
import { embed } from "../../src/ml/spectral/embedding.js";
import { neighbourCounts, PRODUCTS } from "../../src/ml/spectral/graph/candidates.js";
import { ClientGraph } from "../../src/ml/spectral/graph/client-graph.js";
import { partition } from "../../src/ml/spectral/partition.js";
import { autoScaled } from "../../test/ml/features/auto-scaled.js";
import type { Table } from "./draws.js";

export interface Answer {
  readonly method: "centres" | "graph";
  readonly labels: Int32Array;
  readonly verdict?: Verdict;
}

export async function answerWithNoFlags({ names, rows }: Table, seed = 0): Promise<Answer> {
  const { points, metric } = await autoScaled(names, rows);
  const [ones, random] = [new Float64Array(points.count).fill(1), new Random(seed)];
  const drawn = shuffleSample({ points, weights: ones, copies: ones }, random);
  const data = { rows: points.count, distinctRows: drawn.points.count, isWhole: true };
  const sample = await searchSample({ rows: drawn, metric, random, data });
  const chosen = await chooseK(sample, () => undefined);
  const hasCategories = metric.mismatchCosts.length > 0;
  const k = hasCategories
    ? undefined
    : (await compareMethods(sample, chosen, new Random(0))).spectralK;
  if (k !== undefined) return byGraph(points, names, k, random);

  const { centres } = await bestStart(chosen.inliers, [chosen.centres], true, DESCENT.full);
  const confidence = await judgeCentres(chosen.inliers, centres, { ...chosen, names });
  const labels = nearestLabels(points, centres, metric);
  return { method: "centres", labels, verdict: confidence?.verdict };
}

export async function answerOfScos({ names, rows }: Table, k: number): Promise<Answer> {
  return byGraph((await autoScaled(names, rows)).points, names, k, new Random(0));
}

async function byGraph(
  points: Points,
  names: string[],
  k: number,
  random: Random,
): Promise<Answer> {
  const counts = neighbourCounts(points.count, { k });
  const lists = nearestNeighbours(points, counts[0]);
  const rule = { bandwidth: "local", symmetry: "or", threshold: 0 } as const;
  const graphs = counts.map(
    (neighbours) => () => Promise.resolve(new ClientGraph(lists, { ...rule, neighbours })),
  );
  const settings = { k, maxIterations: PRODUCTS.most, isWide: isWide(points.width) };
  const embedding = await embed(graphs, { method: "scos", ...settings }, random);
  const nodes = {
    rows: new FloatRows(Float32Array.from(points.values), points.width),
    copies: new Float64Array(points.count).fill(1),
  };
  const parts = await partition(embedding, nodes, 1, random);
  const confidence = await judgePartition(embedding, parts, nodes, names, random);
  return { method: "graph", labels: parts.labels, verdict: confidence?.verdict };
}
