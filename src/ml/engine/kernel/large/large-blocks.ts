import type { DataFrame } from "../../../../dataframe/index.js";
import { concat, sum } from "../../../numeric/arrays.js";
import { Points } from "../../../numeric/points.js";
import type { Profile } from "../../../numeric/profile.js";
import { reachOf, type Space } from "../../../numeric/space.js";
import type { Run } from "../../../run/run.js";
import { EXACT, type CellPlan, type CellTree, type ClusterSums } from "../../large-types.js";
import type { LargeRows, Skipping } from "../../large-types.js";
import { inputChanged } from "../../unchanged.js";
import type { Kernel } from "../kernel.js";
import { LARGE_REQUESTS, LARGE_RESULTS, toKernelCentres } from "./messages.js";
import { byKey, collectPieces, keysUpTo, stage } from "./pieces.js";

/** The most sums that one task merges. */
const SLICE_VALUES = 2 ** 19;
/** A task sends a sum for each cluster, so it takes many rows for each, while cores stay busy. */
const TASK = { rowsPerCluster: 64, leastPerCore: 4 };
/** The values of a sample that one task holds. */
const TASK_VALUES = 2 ** 24;
const GAPS_PER_TASK = 1024;

/** Cached rows, as pieces. */
interface Source {
  readonly pieces: DataFrame;
  /** Of all the rows, even if these are a sample. */
  readonly profile: Profile;
  readonly partitions: number;
  /** The tasks that can run at once. */
  readonly parallelism: number;
  /** A sample has none: the pass over all rows that ends a fit finds any change. */
  readonly checksum?: bigint;
}

/** The kernel's stages for many centres, on packed blocks or on a sample of them. */
export class LargeBlocks implements LargeRows {
  constructor(
    private readonly kernel: Kernel,
    private readonly source: Source,
    private readonly space: Space,
    private readonly run: Run,
  ) {}

  async addUp(points: Points, skipping: Skipping, withMeans: boolean): Promise<ClusterSums> {
    const { kernel, source, space, run } = this;
    const { distinctRows: rows, weight } = source.profile;
    const reach = reachOf(space.scaling, source.profile);
    const cost = sum(widened(reach, points).map((value) => (2 * value) ** 2));
    const sliceClusters = Math.ceil(
      Math.min(SLICE_VALUES / points.width, points.count / (withMeans ? source.parallelism : 1)),
    );
    const layout = {
      grid: { rows, weight, cost },
      reach: withMeans ? reach : [],
      k: points.count,
      sliceClusters,
    };
    const centres = toKernelCentres(space, points, skipping);
    const tasks = Math.ceil(rows / (TASK.rowsPerCluster * points.count));
    const partial = this.pass(LARGE_REQUESTS.addUp.encode({ centres, layout }), tasks);
    const dealt = byKey(partial, withMeans ? Math.ceil(points.count / sliceClusters) : 1);
    const merged = stage(kernel, dealt, LARGE_REQUESTS.mergeSums.encode({ layout }));

    const slices = (await collectPieces(merged, run)).map(({ data }) =>
      LARGE_RESULTS.slice.decode(data),
    );
    const work = slices.at(0)?.work;
    const { checksum } = source;
    if (
      !work ||
      (checksum !== undefined && (BigInt(work.checksum) - checksum) % 2n ** 32n !== 0n)
    ) {
      throw inputChanged();
    }
    const means = Points.zeros(withMeans ? points.count : 0, points.width);
    if (withMeans) {
      slices.forEach((slice, at) =>
        means.values.set(slice.means, at * sliceClusters * means.width),
      );
    }
    const [distinct, sizes, weights, costs] = (
      ["distinct", "sizes", "weights", "costs"] as const
    ).map((name) => concat(slices.map((slice) => slice[name])));
    return { distinct, sizes, weights, costs, means, measured: work.distances };
  }

  async sample(chance: number, seed: number): Promise<LargeRows> {
    const { kernel, source, space, run } = this;
    const { profile, parallelism } = source;
    const width = space.metric.numbers;
    const needed = Math.ceil((chance * profile.distinctRows * width) / TASK_VALUES);
    const partitions = Math.max(needed, parallelism);
    const drawn = this.deal(Points.zeros(1, width), [chance], seed);
    const pieces = await run.cache(drawn.repartition(partitions));
    return new LargeBlocks(kernel, { pieces, profile, partitions, parallelism }, space, run);
  }

  async fitCells(coarse: Points, plan: CellPlan): Promise<CellTree[]> {
    const cells = byKey(this.deal(coarse, plan.chances, plan.seed), coarse.count);
    const request = LARGE_REQUESTS.fitCells.encode({ ...plan, width: coarse.width });
    const trees = await collectPieces(stage(this.kernel, cells, request), this.run);
    return trees.map(({ key, data }) => ({ cell: key, ...LARGE_RESULTS.tree.decode(data) }));
  }

  async gaps(points: Points, clusters: readonly number[]): Promise<Float64Array> {
    const centres = toKernelCentres(this.space, points, EXACT);
    const request = LARGE_REQUESTS.measureGaps.encode({ centres, clusters, perKey: GAPS_PER_TASK });
    const keys = keysUpTo(this.kernel, Math.ceil(clusters.length / GAPS_PER_TASK));
    const results = await collectPieces(stage(this.kernel, keys, request), this.run);
    return concat(results.map(({ data }) => LARGE_RESULTS.gaps.decode(data).costs));
  }

  private deal(coarse: Points, chances: readonly number[], seed: number): DataFrame {
    const centres = toKernelCentres(this.space, coarse, EXACT);
    return this.pass(LARGE_REQUESTS.deal.encode({ centres, chances, seed }));
  }

  private pass(request: Uint8Array, wantedTasks = Infinity): DataFrame {
    const { pieces, partitions, parallelism } = this.source;
    const most = Math.max(wantedTasks, TASK.leastPerCore * parallelism);
    this.run.countPass();
    return stage(this.kernel, partitions > most ? pieces.coalesce(most) : pieces, request);
  }
}

/** Centres that the user gave may lie beyond the rows. */
function widened(reach: readonly number[], { values, width }: Points): Float64Array {
  const widest = Float64Array.from(reach);
  for (let start = 0; start < values.length; start += width) {
    for (let column = 0; column < width; column++) {
      widest[column] = Math.max(widest[column], Math.abs(values[start + column]));
    }
  }
  return widest;
}
