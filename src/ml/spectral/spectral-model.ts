import { describeCentre } from "../features/describe-centre.js";
import { measureBaseline } from "../fit/baseline.js";
import { modelCore } from "../fit/model-core.js";
import type { PreparedRows } from "../fit/prepare.js";
import { LandmarkLabeller } from "../model/landmark-labeller.js";
import { Model } from "../model/model.js";
import type { Evidence, Summary } from "../model/summary.js";
import { sum } from "../numeric/arrays.js";
import { reportedCost } from "../numeric/metric.js";
import { unscaleRow } from "../numeric/space.js";
import type { Run } from "../run/run.js";
import type { Embedding } from "./embedding.js";
import type { BuiltGraph, Solving } from "./graphs.js";
import { silhouetteOf, type FoundClusters } from "./landmarks.js";
import type { SpectralSettings } from "./options.js";

type Solution = Embedding & Solving;

interface SpectralResult extends FoundClusters {
  readonly graph: BuiltGraph;
  /** The cluster of each node that the client holds, in any numbering. */
  readonly labels: Int32Array;
  /** Left out where there are no more nodes than clusters, so that no graph was needed. */
  readonly solution?: Solution;
}

/** Makes the model, with its summary and warnings. */
export async function spectralModel(
  rows: PreparedRows,
  result: SpectralResult,
  settings: SpectralSettings,
  run: Run,
): Promise<Model> {
  const { layout, space } = rows;
  const { metric } = space;
  const { graph, solution, landmarks, confidence } = result;
  const { sizes, centres, costs, distances } = result.clusters;
  warnOfShortfalls(result, settings.k ?? 0, run);

  const cost = reportedCost(metric, sum(costs));
  const score = await run.phase("score", () =>
    silhouetteOf(graph.held, result.labels, metric, settings.seed),
  );
  const findings = {
    method: settings.method,
    cost,
    costs: [cost],
    iterations: solution?.products ?? 0,
    converged: solution?.converged ?? true,
    distances,
    clusters: centres.rows().map((centre, id) => ({
      id,
      size: sizes[id],
      cost: reportedCost(metric, costs[id]),
      centre: describeCentre(layout, unscaleRow(space.scaling, centre)),
    })),
    parameters: {
      graph: graph.kind,
      landmarks: graph.sampleSize ?? null,
      nodes: graph.nodeCount,
      recall: graph.recall,
      ...(solution && choicesOf(solution)),
    },
    scores: { silhouette: score },
    ...(confidence && { confidence }),
    evidence: solution ? evidenceOf(solution) : {},
  };
  const labeller = new LandmarkLabeller(space, landmarks, centres);
  const baseline = await run.phase("score", () => measureBaseline(rows, settings, labeller));
  return new Model({ ...modelCore(rows, settings, findings, run), baseline }, labeller);
}

function choicesOf(solution: Solution): Summary["parameters"] {
  const { graph, points, solver, tolerance, maxIterations } = solution;
  return {
    ...graph.rule,
    edges: graph.edgeCount,
    eigenvectors: points.width,
    solver,
    tolerance,
    maxIterations,
  };
}

function evidenceOf({ pairs, components }: Solution): Evidence {
  return {
    eigenvalues: pairs.map(({ value }) => value),
    residuals: pairs.map(({ residual }) => residual),
    components: components.count,
  };
}

function warnOfShortfalls(
  { graph, solution, clusters }: SpectralResult,
  wanted: number,
  run: Run,
): void {
  const { nodeCount, kind } = graph;
  const k = clusters.centres.count;
  if (k < wanted) {
    const few = kind === "landmarks" ? kind : "distinctRows";
    const cause = nodeCount < wanted ? few : "graph";
    run.notify({ kind: "fewerClusters", found: k, wanted, cause, available: nodeCount });
  }
  if (!solution) return;
  const { count, embedded, unembeddedRows } = solution.components;
  const small = count - embedded.length;
  if (small > 0)
    run.notify({ kind: "smallComponents", components: count, small, rows: unembeddedRows });
  if (!solution.converged) {
    const { maxIterations, products, tolerance } = solution;
    // A graph on Spark can stop short of the limit, where more products would not help.
    const isCutShort = graph.kind !== "approximate" || products + 1 >= maxIterations;
    run.notify(
      isCutShort
        ? { kind: "eigenvectorsNotConverged", maxIterations }
        : { kind: "toleranceOutOfReach", tolerance },
    );
  }
}
