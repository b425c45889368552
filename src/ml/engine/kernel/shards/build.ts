import type { DataFrame } from "../../../../dataframe/index.js";
import { concat, joinBytes, meanOf, sum } from "../../../numeric/arrays.js";
import { FloatRows } from "../../../numeric/float-rows.js";
import { LEAST_SIMILARITY, OWN_WIDTH, widthsFor } from "../../../numeric/similarity.js";
import type { GraphRule } from "../../../numeric/similarity.js";
import type { Run } from "../../../run/run.js";
import type { Groups, ShardedGraph, ShardPlan } from "../../shard-types.js";
import type { Kernel } from "../kernel.js";
import { filterOnShards } from "./filter.js";
import { Supersteps, type Messages } from "./supersteps.js";
import { exactCosts, recallOf } from "./recall.js";
import { MESSAGES, STEPS } from "./shard-messages.js";

/** The rows that the tree is grown from. One task holds them, which the values bound. */
const TREE_SAMPLE = { perShard: 256, leastPerShard: 24, least: 1000, values: 2 ** 23 };

/** The nodes whose true neighbours are looked up. They give the recall to about 0.01. */
const PROBES = 500;

/**
 * A shard may keep this many times its share of the groups, and a few more, if they are not tied.
 */
const SPARE_GROUPS = { times: 3, more: 16 };
const MOST_TIES = 128;

/**
 * A group that loses under a hundredth of its edges may be a cluster, which takes rows to judge.
 */
const APART = { leak: 0.01, apart: 32 };

const MOST_INT = 2 ** 31 - 1;

/** The nodes of a graph: each piece's `data`, and a number, `first`, that gives its place. */
export interface Pieces {
  readonly frame: DataFrame;
  readonly count: number;
  readonly width: number;
}

type GrownTree = ReturnType<typeof MESSAGES.grownTree.decode>;
type Sketch = ReturnType<typeof MESSAGES.sketch.decode> & { readonly shard: number };

/** Builds a graph in shards, whose edges stay cached until the run ends. */
export async function buildShards(
  kernel: Kernel,
  pieces: Pieces,
  plan: ShardPlan,
  run: Run,
): Promise<ShardedGraph> {
  const { count, width } = pieces;
  const { neighbours } = plan.rule;
  const supersteps = await Supersteps.open(kernel, plan.tasks, run);
  const trueCosts = (probes: Float32Array): Promise<Float32Array[]> => {
    run.countPass();
    return exactCosts(supersteps, pieces.frame, new FloatRows(probes, width), neighbours);
  };

  run.countPass();
  const { tree, sample } = await growTree(supersteps, pieces, plan);
  let { rule } = plan;
  if (rule.bandwidth === "global" && rule.sigma === undefined) {
    const means = Float64Array.from(await trueCosts(sample), (costs) =>
      meanOf(costs.map(Math.sqrt)),
    );
    ({ rule } = widthsFor(rule, means));
  }

  run.countPass();
  const cached = await run.cache(linkShards(supersteps, pieces, tree, { ...plan, rule }));
  const sketches = (await supersteps.receive(cached)).map(({ sender, bytes }) => ({
    shard: sender,
    ...MESSAGES.sketch.decode(bytes),
  }));
  const floats = (part: (sketch: Sketch) => Float32Array): Float32Array =>
    new Float32Array(joinBytes(sketches.map(part)));
  const groups = await groupsOf(supersteps, cached, sketches, mostGroups(plan));
  const found = new FloatRows(
    floats(({ probeCosts }) => probeCosts),
    neighbours,
  );
  const recall = plan.effort ? recallOf(found, await trueCosts(floats(({ probes }) => probes))) : 1;

  const firstGroups = firstGroupsOf(sketches);
  const shards = sketches.map(({ shard, sizes, landmarkGroups }) => {
    return { shard, groups: sizes.length, landmarks: landmarkGroups.length };
  });
  return {
    rule,
    nodeCount: count,
    edgeCount: sum(sketches.map(({ ends }) => ends)) / 2,
    recall,
    groups,
    islands: sum(sketches.map(({ islands }) => islands)),
    landmarks: {
      rows: new FloatRows(
        floats(({ landmarks }) => landmarks.values),
        width,
      ),
      copies: concat(sketches.map(({ landmarks }) => landmarks.copies)),
      groups: Int32Array.from(
        sketches.flatMap(({ shard, landmarkGroups }) =>
          Array.from(landmarkGroups, (group) => firstGroups[shard] + group),
        ),
      ),
    },
    filter: (start, steps) => filterOnShards({ supersteps, cached, shards }, start, steps),
  };
}

async function growTree(
  supersteps: Supersteps,
  { frame, count, width }: Pieces,
  { shards, seed }: ShardPlan,
): Promise<GrownTree> {
  const { perShard, leastPerShard, least, values } = TREE_SAMPLE;
  const rows = Math.max(least, leastPerShard * shards, Math.min(perShard * shards, values / width));
  const sample = supersteps.fromPieces(
    frame,
    STEPS.sample.encode({ width, chance: rows / count, seed }),
  );
  const request = STEPS.growTree.encode({ width, shards, returned: PROBES });
  const [{ bytes }] = await supersteps.receive(supersteps.step(sample, request));
  return MESSAGES.grownTree.decode(bytes);
}

/** From pieces to edges in one query of five steps. */
function linkShards(
  supersteps: Supersteps,
  { frame, count, width }: Pieces,
  tree: GrownTree["tree"],
  plan: ShardPlan,
): Messages {
  const {
    rule,
    shards,
    seed,
    effort = { leaves: MOST_INT, leavesAway: MOST_INT, visits: shards },
  } = plan;
  const stride = Math.floor(MOST_INT / shards);
  const search = { width, neighbours: rule.neighbours, leaves: effort.leaves, stride };
  const widths = widthRule(rule);
  const link = {
    search,
    rule: {
      widths,
      mutual: rule.symmetry === "and",
      threshold: rule.threshold,
      leastWeight: LEAST_SIMILARITY,
    },
    groupShare: plan.groups / count,
    mostGroups: mostGroups(plan),
    landmarks: { share: plan.landmarks / count, ...APART },
    probeChance: plan.effort ? PROBES / count : 0,
    seed,
  };
  return [
    STEPS.searchHome.encode({ search, tree, visits: effort.visits }),
    STEPS.hostVisitors.encode({ search: { ...search, leaves: effort.leavesAway } }),
    STEPS.choose.encode({ search, widths }),
    STEPS.link.encode(link),
  ].reduce(
    (messages, request) => supersteps.step(messages, request),
    supersteps.fromPieces(frame, STEPS.route.encode({ width, tree, seed })),
  );
}

function widthRule({ bandwidth, sigma = 0 }: GraphRule): typeof OWN_WIDTH {
  return bandwidth === "local" ? OWN_WIDTH : { share: 0, least: Math.sqrt(sigma) };
}

function mostGroups({ groups, shards }: ShardPlan): number {
  return Math.ceil((SPARE_GROUPS.times * groups) / shards) + SPARE_GROUPS.more;
}

/** By shard, the number that its first group has on the client. */
function firstGroupsOf(sketches: readonly Sketch[]): number[] {
  const firsts: number[] = [];
  let next = 0;
  for (const { shard, sizes } of sketches) {
    firsts[shard] = next;
    next += sizes.length;
  }
  return firsts;
}

async function groupsOf(
  supersteps: Supersteps,
  cached: Messages,
  sketches: readonly Sketch[],
  stride: number,
): Promise<Groups> {
  const request = STEPS.tie.encode({ mostGroups: stride, mostTies: MOST_TIES });
  const reports = await supersteps.receive(
    supersteps.stepOn(cached, supersteps.betweenShards(cached), request),
  );
  const sizes = concat(sketches.map((sketch) => sketch.sizes));
  const firstGroups = firstGroupsOf(sketches);
  const numberOf = (group: number): number =>
    firstGroups[Math.floor(group / stride)] + (group % stride);

  // Either end may report a tie, and mostly both do.
  const byPair = new Map<number, number>();
  for (const { bytes } of reports) {
    const { sources, targets, weights } = MESSAGES.ties.decode(bytes);
    weights.forEach((weight, at) => {
      const [one, other] = [numberOf(sources[at]), numberOf(targets[at])];
      byPair.set(Math.min(one, other) * sizes.length + Math.max(one, other), weight);
    });
  }
  const ties = {
    sources: Int32Array.from(byPair.keys(), (pair) => Math.floor(pair / sizes.length)),
    targets: Int32Array.from(byPair.keys(), (pair) => pair % sizes.length),
    weights: Float64Array.from(byPair.values()),
  };
  return { sizes, volumes: concat(sketches.map(({ volumes }) => volumes)), ties };
}
