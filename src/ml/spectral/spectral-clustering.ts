import { parseOptions } from "../../common/options.js";
import { comparisonFor } from "../features/scaling.js";
import type { Algorithm } from "../fit/algorithm.js";
import { Estimator } from "../fit/estimator.js";
import type { PreparedRows } from "../fit/prepare.js";
import type { Model } from "../model/model.js";
import { Random } from "../numeric/random.js";
import type { Run } from "../run/run.js";
import { judgePartition } from "./confidence.js";
import { buildGraph } from "./graphs.js";
import { byFallingSize, outlineClusters } from "./landmarks.js";
import { spectralOptions, type SpectralOptions, type SpectralSettings } from "./options.js";
import { partition } from "./partition.js";
import { spectralModel } from "./spectral-model.js";

/**
 * Spectral clustering, SCoS or ASCoS (Zhu, Huang, Yuan and Huang, 2018), which finds clusters of
 * any shape in a graph of nearest neighbours. Many rows are fitted on landmarks, unless `graph`
 * puts them all in. The model holds means of a few neighbouring rows, and no row itself.
 *
 * @example await new SpectralClustering({ features: ["x", "y"], k: 2 }).fit(rings)
 */
export class SpectralClustering<const Name extends string = string> extends Estimator<Name> {
  constructor(options: SpectralOptions<Name>) {
    super(parseOptions(spectralOptions, options).method, spectralClustering, options);
  }
}

export const spectralClustering: Algorithm<SpectralSettings> = {
  comparison: (settings) => ({ ...comparisonFor(settings), inFloats: true }),
  fit: fitSpectral,
};

export async function fitSpectral(
  rows: PreparedRows,
  settings: SpectralSettings,
  run: Run,
): Promise<Model> {
  const random = new Random(settings.seed);

  // Step 1, on Spark: slices of nodes meet in rounds, so that every pair is compared once.
  // Steps 2 and 3, as each graph is built: keep the nearest, symmetrise, and normalise.
  // Our additions: past a limit, the nodes are landmarks, or a row meets only the rows around it.
  // Each node has its own sigma by default, and several numbers of neighbours are tried.
  const graph = await buildGraph(rows, settings, random, run);
  const { held: nodes, solving } = graph;

  // Step 4: the lowest eigenvectors. Our additions: the eigenvalues choose the graph and k, and
  // ASCoS iterates on several vectors unless `eigenvectors` is 1.
  const embedding = solving && (await run.phase("eigenvectors", () => solving.embed()));

  // Step 5: K-means on the rows of the embedding. Our additions: it skips centres by Elkan's
  // bounds in place of norms, and rival partitions compete with it.
  const parts =
    embedding &&
    (await run.phase("k-means", () =>
      partition(embedding, nodes, settings.restarts, random, run.signal),
    ));
  const labels = parts?.labels ?? new Int32Array(nodes.rows.count).map((_, node) => node);
  const confidence =
    embedding &&
    parts &&
    (await run.phase("score", () =>
      judgePartition(embedding, parts, nodes, rows.layout.names(), random),
    ));

  // Our addition: every row, now or later, takes the cluster of its nearest landmark.
  const outlined = await run.phase("label", () => outlineClusters(rows, nodes, labels));

  const solution = solving && embedding && { ...solving, ...embedding };
  const found = byFallingSize({ ...outlined, confidence });
  return spectralModel(rows, { graph, solution, labels, ...found }, settings, run);
}
