import type { SparseCluster, SparsePass, SparseRows } from "../../engine/large-types.js";
import { range, sum } from "../../numeric/arrays.js";
import { reportedCost, type Metric } from "../../numeric/metric.js";
import type { Random } from "../../numeric/random.js";
import { atUnitLength, squaredDistance, type SparseVector } from "../../numeric/sparse.js";
import type { Run } from "../../run/run.js";
import { TINY_ROWS } from "../tiny-clusters.js";

/** The values that all centres together may have. The client holds them, and each task a copy. */
const MOST_CENTRE_SLOTS = 2 ** 22;

/**
 * A slot that only a row or two of a cluster have would give those rows away, and would hold them in
 * that cluster. It is left out of the mean, but for a toy table with clusters as small as this.
 */
const TOY = { rows: 200, rowsPerCluster: 20 };

/** The halves of a cluster are much alike at first, and gain little until they have parted. */
const PASSES_TO_PART = 4;

/** Equal rows leave a cluster empty however often it is mended. */
const MOST_MENDS = 10;

/** A cluster that costs less than this share of its rows' squared lengths holds equal rows. */
const ROUNDING = 1e-12;

export interface SparseRules {
  readonly k: number;
  readonly metric: Metric;
  readonly maxIterations: number;
  readonly tolerance: number;
}

export interface SparseDescent {
  /** From the heaviest down, with the exact assignment of every row to them. */
  readonly clusters: readonly (SparseCluster & { readonly centre: SparseVector })[];
  readonly costs: readonly number[];
  readonly converged: boolean;
}

type Centres = SparsePass["centres"];

/**
 * Lloyd's iteration from a random partition. Single rows are a poor start here, as most rows share
 * no slot with any of them.
 */
export async function descendSparse(
  rows: SparseRows,
  { k, metric, maxIterations, tolerance }: SparseRules,
  random: Random,
  run: Run,
): Promise<SparseDescent> {
  const isToy = rows.survey.rows < Math.min(TOY.rows, TOY.rowsPerCluster * k);
  const leastRows = isToy ? 1 : TINY_ROWS + 1;
  const mostSlots = Math.floor(MOST_CENTRE_SLOTS / k);
  const costs: number[] = [];
  const pass = (centres: Centres, more: Partial<SparsePass> = {}): Promise<SparseCluster[]> => {
    const usual = { twins: range(centres.length), leastRows, mostSlots };
    return rows.addUp({ centres, seed: random.below(2 ** 32), ...usual, ...more });
  };
  const record = (found: readonly SparseCluster[]): number => {
    const cost = reportedCost(metric, sum(found.map((cluster) => cluster.cost)));
    run.report({ phase: "iterate", iteration: costs.length, cost });
    costs.push(cost);
    return cost;
  };

  let clusters = await pass(range(k).map(() => undefined));
  let centres = centresOf(clusters, k, metric);
  let [mends, sinceMend, converged] = [0, 0, false];
  while (!converged && costs.length < maxIterations) {
    const twins = mends < MOST_MENDS ? twinsFor(centres, clusters, rows) : undefined;
    const before = costs.at(-1) ?? Infinity;
    clusters = await pass(centres, twins && { twins });
    const cost = record(clusters);
    const next = centresOf(clusters, k, metric);
    [mends, sinceMend] = twins ? [mends + 1, 0] : [mends, sinceMend + 1];
    const gainsLittle = sinceMend >= PASSES_TO_PART && before - cost <= tolerance * cost;
    const needsMending = mends < MOST_MENDS && twinsFor(next, clusters, rows) !== undefined;
    converged = !needsMending && (gainsLittle || standStill(centres, next));
    centres = next;
  }

  const heaviestFirst = clusters
    .toSorted((left, right) => right.weight - left.weight)
    .flatMap(({ id }) => centres[id] ?? []);
  const final = await pass(heaviestFirst, { mostSlots: 0 });
  record(final);
  return {
    clusters: final.map((cluster) => ({ ...cluster, centre: heaviestFirst[cluster.id] })),
    costs,
    converged,
  };
}

/** A cluster has no centre if it has no weight, or if it keeps no slot while another does. */
function centresOf(clusters: readonly SparseCluster[], k: number, { update }: Metric): Centres {
  const weighted = clusters.filter(({ weight }) => weight > 0);
  const hasSlots = ({ mean, size }: SparseCluster): boolean =>
    mean.slots.length > 0 || (update !== "direction" && size > TINY_ROWS);
  const kept = weighted.some(hasSlots) ? weighted.filter(hasSlots) : weighted.slice(0, 1);
  const centres: (SparseVector | undefined)[] = range(k).map(() => undefined);
  for (const { id, mean } of kept) centres[id] = update === "direction" ? atUnitLength(mean) : mean;
  return centres;
}

/** Pairs the clusters that have no centre with the costliest, if there are any of both. */
function twinsFor(
  centres: Centres,
  clusters: readonly SparseCluster[],
  { survey }: SparseRows,
): number[] | undefined {
  const vacant = range(centres.length).filter((id) => !centres[id]);
  const donors = clusters
    .filter(({ id, size }) => centres[id] && size > 1)
    .filter(({ cost, weight }) => cost > ROUNDING * weight * survey.squares)
    .sort((left, right) => right.cost - left.cost)
    .slice(0, vacant.length);
  if (donors.length === 0) return undefined;
  const twins = range(centres.length);
  donors.forEach(({ id }, at) => (twins[id] = vacant[at]));
  return twins;
}

function standStill(before: Centres, after: Centres): boolean {
  return before.every((centre, id) => {
    const moved = after[id];
    return centre && moved ? squaredDistance(centre, moved) === 0 : centre === moved;
  });
}
