import { allowAbort } from "../../common/allow-abort.js";
import { largestFirst, pick } from "../numeric/arrays.js";
import { placeCentre } from "../numeric/centre.js";
import { lloyd, type Assigned, type LloydSteps } from "../numeric/lloyd.js";
import type { Points } from "../numeric/points.js";
import type { Random } from "../numeric/random.js";
import type { Assigner } from "./assigner.js";
import { DESCENT } from "./constants.js";

/** Splits in two up to `count` clusters: of the costliest, those that gain most from it. */
export async function splitClusters(
  assigner: Assigner,
  centres: Points,
  count: number,
  random: Random,
): Promise<Points> {
  assigner.assign(centres);
  const members = assigner.members();
  const costs = assigner.clusterWeights(assigner.costs);
  const splits: { cluster: number; halves: Points; gain: number }[] = [];
  for (const cluster of largestFirst(costs).slice(0, 2 * count + 3)) {
    await allowAbort(assigner.signal);
    const halved = await halve(assigner, members[cluster], random);
    if (halved)
      splits.push({ cluster, halves: halved.centres, gain: costs[cluster] - halved.cost });
  }
  splits.sort((left, right) => right.gain - left.gain);

  let result = centres.copy();
  for (const { cluster, halves } of splits.slice(0, count)) {
    result.row(cluster).set(halves.row(0));
    result = result.concat(halves.pick([1]));
  }
  return result;
}

/** A few steps of 2-means from k-means++ seeds. Undefined if the rows are all alike. */
async function halve(
  assigner: Assigner,
  rows: Int32Array,
  random: Random,
): Promise<Assigned | undefined> {
  const { data, metric, between } = assigner;
  const { values, width } = data.points;
  const weights = pick(data.weights, rows);
  const first = random.weighted(weights);
  if (first === undefined) return undefined;
  const second = random.weighted(
    weights.map(
      (weight, at) => weight * between(values, rows[at] * width, values, rows[first] * width),
    ),
  );
  if (second === undefined) return undefined;

  // Rows that are nearer the first centre fill this from the front, and the others from the back.
  const sorted = new Int32Array(rows.length);
  const steps: LloydSteps<Assigned & { front: number }> = {
    assign(centres) {
      let [cost, front, back] = [0, 0, rows.length];
      for (let at = 0; at < rows.length; at++) {
        const toFirst = between(values, rows[at] * width, centres.values, 0);
        const toSecond = between(values, rows[at] * width, centres.values, width);
        sorted[toSecond < toFirst ? --back : front++] = rows[at];
        cost += weights[at] * (toSecond < toFirst ? toSecond : toFirst);
      }
      assigner.work += 4 * rows.length * (width + 4);
      return { centres, cost, front };
    },
    update({ centres, front }) {
      placeCentre(centres.row(0), data, sorted.subarray(0, front), metric);
      placeCentre(centres.row(1), data, sorted.subarray(front).reverse(), metric);
      return { centres, converged: false };
    },
  };
  return (await lloyd(steps, data.points.pick([rows[first], rows[second]]), DESCENT.halving))
    .latest;
}
