import { describeCentre } from "../features/describe-centre.js";
import { modelCore } from "../fit/model-core.js";
import type { PreparedRows } from "../fit/prepare.js";
import { LandmarkLabeller } from "../model/landmark-labeller.js";
import { Model } from "../model/model.js";
import type { Confidence, Evidence, Summary } from "../model/summary.js";
import { sum } from "../numeric/arrays.js";
import { reportedCost } from "../numeric/metric.js";
import { unscaleRow } from "../numeric/space.js";
import type { Run } from "../run/run.js";
import type { Embedding } from "./embedding.js";
import type { Candidates } from "./graph/candidates.js";
import { silhouetteOf, type Clusters, type CountedLandmarks } from "./landmarks.js";
import type { DrawnNodes } from "./nodes.js";
import type { SpectralSettings } from "./options.js";

type Solution = Embedding & Candidates;

interface SpectralResult {
  readonly drawn: DrawnNodes;
  /** Left out where there are no more nodes than clusters, so that no graph was needed. */
  readonly solution?: Solution;
  readonly landmarks: CountedLandmarks;
  readonly clusters: Clusters;
  readonly confidence?: Confidence;
}

/** Makes the model, with its summary and warnings. */
export async function spectralModel<Name extends string>(
  rows: PreparedRows,
  result: SpectralResult,
  settings: SpectralSettings,
  run: Run,
): Promise<Model<Name>> {
  const { layout, space } = rows;
  const { metric } = space;
  const { drawn, solution, landmarks, confidence } = result;
  const { sizes, centres, costs, distances } = result.clusters;
  warnOfShortfalls(result, settings.k ?? 0, run);

  const cost = reportedCost(metric, sum(costs));
  const score = await run.phase("score", () => silhouetteOf(landmarks, metric, settings.seed));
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
      exact: !drawn.sampleSize,
      landmarks: drawn.sampleSize ?? null,
      nodes: drawn.nodes.rows.count,
      ...(solution && choicesOf(solution)),
    },
    scores: { silhouette: score },
    // Rows that rounding has made identical can merge clusters after they were judged.
    ...(confidence?.clusters.length === centres.count && { confidence }),
    evidence: solution ? evidenceOf(solution) : {},
  };
  const core = modelCore(rows, settings, findings, run);
  return new Model(core, new LandmarkLabeller(space, landmarks, centres));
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
  { drawn, solution, clusters }: SpectralResult,
  wanted: number,
  run: Run,
): void {
  const { nodes, sampleSize } = drawn;
  const k = clusters.centres.count;
  if (k < wanted) {
    const few = `there are only ${nodes.rows.count} ${sampleSize ? "landmarks" : "distinct rows"}`;
    const cause = nodes.rows.count < wanted ? few : "the graph tells no more apart";
    run.warn(`Found ${k} of the ${wanted} clusters that were asked for, as ${cause}.`);
  }
  if (!solution) return;
  const { count, strays } = solution.components;
  if (strays.length > 0) {
    const rows = sum(strays.map(({ length }) => length));
    run.warn(
      `The graph has ${count} connected components. The smallest ${strays.length}, with ${rows} ` +
        "rows in all, joined the clusters nearest to them. More neighbours may connect them.",
    );
  }
  if (!solution.converged) {
    run.warn(
      `The eigenvectors did not converge within the limit of ${solution.maxIterations} ` +
        "iterations, so the clusters are approximate. Raise maxIterations or neighbours.",
    );
  }
}
