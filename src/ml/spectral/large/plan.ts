import { InputError } from "../../../common/input-error.js";
import { formatCount } from "../../../display/numbers.js";
import type { ShardPlan } from "../../engine/shard-types.js";
import { parallelismOf } from "../../engine/spread-rows.js";
import type { Random } from "../../numeric/random.js";
import type { Run } from "../../run/run.js";
import { USUAL_NEIGHBOURS } from "../choose-graph.js";
import { neighbourCounts, ruleFor, vectorsFor } from "../graph/candidates.js";
import type { SpectralSettings } from "../options.js";

/**
 * In a large shard most of a row's neighbours are local, and small shards spread the work. A task
 * holds a few copies of a shard's rows and neighbour lists, each of at most `bytes`.
 */
const SHARD = { mostRows: 32_768, leastRows: 8192, wanted: 8, bytes: 16 * 2 ** 20 };
const MOST_SHARDS = 4096;
const SHARDS_PER_TASK = 2;

/** The client receives three square matrices of the vectors from each shard. */
const MOST_MOMENT_VALUES = 2 ** 25;

/** The base of `ShardPlan.effort`. A row gets one more leaf for every four neighbours. */
const EFFORT = { leaves: 48, visits: 4 };

/** The client solves a coarse graph of this many nodes in about a second. */
const GROUPS = { usual: 2048, perShard: 8, perVector: 16 };

export interface GraphSize {
  readonly nodes: number;
  readonly width: number;
  /** Set for an approximate graph. Otherwise the search is exact, and every node is a landmark. */
  readonly landmarks?: number;
}

/** Sizes the parts of a graph that stays on Spark. Only one number of neighbours is tried. */
export async function planShards(
  { nodes, width, landmarks }: GraphSize,
  settings: SpectralSettings,
  random: Random,
  run: Run,
): Promise<ShardPlan> {
  const counts = neighbourCounts(nodes, settings);
  const neighbours = counts.includes(USUAL_NEIGHBOURS) ? USUAL_NEIGHBOURS : counts[0];
  const vectors = vectorsFor(settings);

  const affordable = Math.floor(SHARD.bytes / (4 * width + 16 * neighbours));
  const spread = Math.max(SHARD.leastRows, nodes / SHARD.wanted);
  const shardRows = Math.max(4 * neighbours, Math.min(SHARD.mostRows, affordable, spread));
  const shards = Math.ceil(nodes / shardRows);
  const mostShards = Math.min(MOST_SHARDS, Math.floor(MOST_MOMENT_VALUES / 3 / vectors ** 2));
  if (shards > mostShards) {
    const shape = `${width} columns, ${neighbours} neighbours and ${vectors} vectors`;
    const limit = `at most ${formatCount(mostShards * shardRows)} rows`;
    throw new InputError(`A graph with ${shape} can have ${limit}, got ${formatCount(nodes)}`);
  }

  const groups = Math.max(
    Math.min(GROUPS.usual, (landmarks ?? Infinity) / 2),
    GROUPS.perShard * shards,
    GROUPS.perVector * vectors,
  );
  const cores = settings.partitions ?? (await parallelismOf(run));
  const waves = Math.ceil(shards / SHARDS_PER_TASK / cores);
  const leaves = EFFORT.leaves + Math.floor(neighbours / 4);
  return {
    rule: ruleFor(neighbours, settings),
    shards,
    tasks: Math.min(shards, waves * cores),
    ...(landmarks !== undefined && {
      effort: { leaves, leavesAway: Math.ceil(leaves / 2), visits: EFFORT.visits },
    }),
    groups: Math.min(groups, nodes),
    landmarks: landmarks ?? nodes,
    seed: random.below(2 ** 32),
  };
}
