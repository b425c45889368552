import type { DataFrame } from "../../../dataframe/index.js";
import type { Method } from "../../methods.js";
import { CentroidLabeller } from "../../model/centroid-labeller.js";
import type { Model } from "../../model/model.js";
import { denseOnly, SparseLabeller } from "../../model/sparse-labeller.js";
import type { Summary } from "../../model/summary.js";
import type { FitOptions, Run } from "../../run/run.js";
import { runAlgorithm, type Algorithm } from "../algorithm.js";
import { withLargeK } from "../large/large-k.js";
import type { PrepareSettings } from "../prepare.js";
import { countOverlaps, type Overlap } from "./overlaps.js";
import { changesSince, identities, orderOf, recounted, renumbered } from "./renumber.js";
import { predecessors } from "./successors.js";
import { fromEarlierCentres, largestCentres } from "./warm-start.js";

export interface Refit {
  readonly method: Method;
  readonly algorithm: Algorithm;
  /** From `refitSettings`. */
  readonly settings: PrepareSettings;
  readonly previous: Model;
}

/**
 * Fits in the earlier model's space, from its centres if it has such, and hands its ids and names
 * on. A graph has no start to take over, so a spectral method runs its own steps.
 */
export function refit(
  frame: DataFrame,
  { method, algorithm, settings, previous }: Refit,
  options: FitOptions,
): Promise<Model> {
  if (previous.labeller instanceof SparseLabeller) denseOnly();
  const steps: Algorithm = hasCentres(previous)
    ? withLargeK(method, fromEarlierCentres(algorithm, method, previous), (rows, { k }) =>
        largestCentres(previous, rows, k),
      )
    : algorithm;
  const fit: Algorithm["fit"] = async (rows, _, run) => {
    const fitted = await steps.fit(rows, settings, run);
    const { reading } = previous.definition;
    return continuing(frame, previous, fitted.withCore({ reading }), run);
  };
  return runAlgorithm(
    { ...steps, previous, fit, fitUnpacked: undefined },
    frame,
    settings,
    options,
  );
}

function hasCentres({ labeller }: Model): boolean {
  return labeller instanceof CentroidLabeller;
}

/** The fitted model under the earlier one's ids, with what has changed in its summary. */
async function continuing(
  frame: DataFrame,
  previous: Model,
  fitted: Model,
  run: Run,
): Promise<Model> {
  const compare = (next: Model): Promise<Overlap[]> =>
    run.phase("compare", () => countOverlaps(frame, previous, next, run));
  const completed = (model: Model, parts: Partial<Summary>): Model =>
    model.withCore({ summary: { ...model.summary, ...parts, seconds: run.seconds } });

  // Where no centre has moved, no row has, and the input need not be read again.
  if (hasCentres(previous) && fitted.k === previous.k) {
    const same = identities(previous, [...fitted.summary.clusters.keys()]);
    const model = renumbered(fitted, same);
    if (model.fingerprint === previous.fingerprint) {
      return completed(model, { refit: changesSince(previous, same, []) });
    }
  }

  const overlaps = await compare(fitted);
  const given = identities(previous, predecessors(previous, fitted, overlaps));
  const model = renumbered(fitted, given);
  const keepsOrder = orderOf(given).every((position, at) => position === at);
  if (keepsOrder || !hasCentres(model)) {
    return completed(model, { refit: changesSince(previous, given, overlaps) });
  }
  // The first centre wins a tie, so in their new order some rows may have another cluster.
  const exact = await compare(model);
  const changes = changesSince(previous, model.summary.clusters, exact);
  return completed(model, { clusters: recounted(model, exact), refit: changes });
}
