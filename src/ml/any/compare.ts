import { formatShare } from "../../display/numbers.js";
import { sum } from "../numeric/arrays.js";
import { FloatRows } from "../numeric/float-rows.js";
import { membersOf } from "../numeric/members.js";
import { nearestLabels } from "../numeric/nearest.js";
import { nearestNeighbours } from "../numeric/neighbours.js";
import type { Points } from "../numeric/points.js";
import { chooseK } from "../search/choose-k.js";
import { DESCENT, SEPARATION, SHAPES } from "../search/constants.js";
import { countWeighedRows, type SearchSample } from "../search/search-sample.js";
import { plusPlusCentres } from "../search/seeding.js";
import { separationOf } from "../search/separation.js";
import { hasOddShapes, rowsForGraph, shareMixed } from "../search/shapes.js";
import { bestStart } from "../search/starts.js";
import { embed, type Embedding } from "../spectral/embedding.js";
import { neighbourCounts, PRODUCTS } from "../spectral/graph/candidates.js";
import { ClientGraph } from "../spectral/graph/client-graph.js";
import { separationInGraph } from "../spectral/graph/cuts.js";
import { MAX_VECTORS } from "../spectral/options.js";
import { partition } from "../spectral/partition.js";

export interface MethodChoice {
  /** The number of clusters, if a spectral method suits the rows better than centres do. */
  readonly spectralK?: number;
  readonly reason: string;
}

/** The rows of the trial's graph. In wide rows every pair is compared, which the terms bound. */
const GRAPH = { leastRows: 30, mostRows: 10_000, mostTerms: 5e8 };
/** Clusterings that differ in a smaller share of the rows are the same. */
const SAME = 0.01;

/** Centres make the smaller and faster model, so a graph must show what they miss. */
export async function compareMethods(whole: SearchSample, k?: number): Promise<MethodChoice> {
  const centresWin = (why: string): MethodChoice => ({ reason: `Centres were chosen, as ${why}.` });
  const distinct = countWeighedRows(whole.rows);
  if (distinct < Math.max(GRAPH.leastRows, 2 * (k ?? 0)) || (k ?? 0) > MAX_VECTORS || k === 1) {
    return centresWin("a graph has too few rows, or no use, for this many clusters");
  }
  const { inliers: sample, centres } = await fitCentres(whole, k);
  const affordable = Math.floor(Math.sqrt(GRAPH.mostTerms / centres.width));
  const points = rowsForGraph(sample, Math.min(GRAPH.mostRows, affordable));
  const byGraph = await fitGraph(sample, points, k);
  const byCentres = nearestLabels(points, centres, sample.metric);

  const isOdd = hasOddShapes(sample, centres);
  const graphSeparation = await byGraph.separationOf(byGraph.labels);
  if (graphSeparation < (isOdd ? SEPARATION.apart : SEPARATION.clear)) {
    return centresWin("a graph of neighbours shows no clear gaps to follow");
  }
  const mixed = shareMixed(membersOf(byGraph.labels), byCentres);
  if (mixed < SAME && centres.count === byGraph.k) {
    return centresWin("a graph of neighbours finds the same groups");
  }
  // In many columns a graph tends to find two groups, however many there are.
  const needed = centres.width > SHAPES.mostColumns ? SEPARATION.plausible : SEPARATION.apart;
  const findsMore =
    !isOdd &&
    mixed < SHAPES.mostMixed &&
    centres.count > byGraph.k &&
    separationOf(sample, centres) >= needed &&
    (await byGraph.separationOf(byCentres)) > 0;
  if (findsMore)
    return centresWin("they keep the gaps that a graph of neighbours shows, and find more");

  const fault =
    mixed < SAME
      ? "cut those groups into pieces"
      : `put ${formatShare(mixed)} of the rows across them`;
  const reason = `A graph of neighbours was chosen, as it shows clear gaps, and centres ${fault}.`;
  return { spectralK: byGraph.k, reason };
}

async function fitCentres(
  sample: SearchSample,
  k?: number,
): Promise<{ inliers: SearchSample; centres: Points }> {
  // The fit that follows gives the warnings.
  if (k === undefined) return chooseK(sample, () => undefined);
  const start = await plusPlusCentres(sample.assigner, k, sample.random);
  return { inliers: sample, ...(await bestStart(sample, [start], true, DESCENT.trial)) };
}

interface GraphFit extends Pick<Embedding, "k"> {
  readonly labels: Int32Array;
  /** The mean over the rows of their cluster's separation in this graph. */
  readonly separationOf: (labels: Int32Array) => Promise<number>;
}

/** SCoS with its defaults, on points that the client holds. */
async function fitGraph(
  { random, assigner: { signal } }: SearchSample,
  points: Points,
  k?: number,
): Promise<GraphFit> {
  const rows = new FloatRows(Float32Array.from(points.values), points.width);
  const counts = neighbourCounts(rows.count, { k });
  const lists = nearestNeighbours(points, Math.max(...counts));
  const rule = { bandwidth: "local", symmetry: "or", threshold: 0 } as const;
  const graphs = counts.map(
    (neighbours) => () => Promise.resolve(new ClientGraph(lists, { ...rule, neighbours }, signal)),
  );
  const embedding = await embed(
    graphs,
    { method: "scos", k, maxIterations: PRODUCTS.most },
    random,
  );
  const copies = new Float64Array(rows.count).fill(1);
  const { labels } = await partition(embedding, { rows, copies }, 1, random, signal);
  return {
    k: embedding.k,
    labels,
    async separationOf(some) {
      const members = membersOf(some);
      const depths = await separationInGraph(embedding.graph, rows, members);
      return sum(depths.map((depth, cluster) => depth * members[cluster].length)) / rows.count;
    },
  };
}
