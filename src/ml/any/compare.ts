import { formatShare } from "../../display/numbers.js";
import { leastBy } from "../numeric/arrays.js";
import type { Points } from "../numeric/points.js";
import type { Random } from "../numeric/random.js";
import { Assigner } from "../search/assigner.js";
import type { ChosenK } from "../search/choose-k/choose-k.js";
import { descend } from "../search/descend.js";
import type { SearchSample } from "../search/search-sample.js";
import { plusPlusCentres } from "../search/seeding.js";
import { GraphOfRows } from "../search/shapes/graph-of-rows.js";

export interface MethodChoice {
  /** The number of clusters, if a spectral method suits the rows better than centres do. */
  readonly spectralK?: number;
  readonly reason: string;
}

/**
 * Takes the user's k, or the one that was chosen for centres. Centres make the smaller and faster
 * model, so a graph must show what they miss. The sample is left as it was, for their fit.
 */
export async function compareMethods(
  drawn: SearchSample,
  wanted: number | ChosenK,
  random: Random,
): Promise<MethodChoice> {
  const k = typeof wanted === "number" ? wanted : undefined;
  const shared = typeof wanted === "number" ? drawn : wanted.inliers;
  const assigner = new Assigner(shared.rows, shared.metric, shared.assigner.signal);
  const sample = { ...shared, assigner, random };
  const graph = GraphOfRows.withGaps(sample, { k, isThorough: true });
  if (!graph) return { reason: "Centres were chosen, as no gaps in the rows call for a graph." };

  const centres = typeof wanted === "number" ? await bestCentres(sample, graph) : wanted.centres;
  const fault = graph.faultOf(centres);
  if (!fault) return { reason: "Centres were chosen, as they keep to the gaps in the rows." };
  const what = fault.mixed
    ? `put ${formatShare(fault.mixed)} of the rows across them`
    : "cut the groups between them into pieces";
  const reason = `A graph of neighbours was chosen, as it shows clear gaps, and centres ${what}.`;
  return { spectralK: graph.groups.length, reason };
}

/** A fit leaves the groups' own means only for centres that cost less. */
async function bestCentres(
  { assigner, random }: SearchSample,
  graph: GraphOfRows,
): Promise<Points> {
  const means = graph.means();
  const fromMeans = await descend(assigner, means);
  const seeded = await descend(assigner, await plusPlusCentres(assigner, means.count, random));
  return leastBy([fromMeans, seeded], ({ cost }) => cost).centres;
}
