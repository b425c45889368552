import { F } from "../../../dataframe/index.js";
import { concat, sum } from "../../numeric/arrays.js";
import type { CanopyCover } from "../../numeric/canopy-cover.js";
import type { StopRule } from "../../numeric/lloyd.js";
import { Points, type Sample, type WeightedPoints } from "../../numeric/points.js";
import type { Profile } from "../../numeric/profile.js";
import type { Space } from "../../numeric/space.js";
import { addTotals, type Totals } from "../../numeric/totals.js";
import type { Run } from "../../run/run.js";
import { MAX_CHUNK_RESULTS, type PackedRows, type SampleRates } from "../engine.js";
import type { LandmarkLabels, Nodes } from "../graph-types.js";
import type { LargeRows } from "../large-types.js";
import type { ShardedGraph, ShardPlan } from "../shard-types.js";
import { expectUnchanged, inputChanged } from "../unchanged.js";
import { collectBlocks, mapBlocks, mergeBlocks, type Blocks, type Merging } from "./block-query.js";
import { canopyGuide, NO_GUIDE, type GuideFor } from "./canopy-guide.js";
import type { KernelEngine } from "./engine.js";
import { labelByLandmarks } from "./landmarks.js";
import { LargeBlocks } from "./large/large-blocks.js";
import { readTotals, REQUESTS, RESULTS, toKernelSpace } from "./messages.js";
import { everyNode, KernelNodes } from "./nodes.js";
import type { Packed } from "./pack.js";
import { buildShards } from "./shards/build.js";

/** What the client receives from one pass, whatever the number of rows. */
const MOST_RETURNED = {
  totals: { results: 256, totalBytes: 8 * 2 ** 20 },
  // K-prototypes reclusters the chunks' results, which works better the fewer are merged.
  chunks: { results: MAX_CHUNK_RESULTS, totalBytes: 16 * 2 ** 20 },
};
/** About how many offset bins a cluster's values in one column fall into. */
const USUAL_BINS = 200;

/** Rows packed into the kernel's binary blocks. */
export class PackedBlocks implements PackedRows {
  readonly profile: Profile;

  constructor(
    readonly engine: KernelEngine,
    private readonly packed: Packed,
    private readonly run: Run,
    private readonly guideFor: GuideFor = NO_GUIDE,
  ) {
    this.profile = packed.profile;
  }

  async sample(space: Space, { centres, ...rates }: SampleRates): Promise<Sample> {
    const request = { space: toKernelSpace(space), rates: { ...rates, centres: centres.values } };
    const results = await this.pass(REQUESTS.draw.encode(request));
    const parts = results.map((bytes) => RESULTS.sample.decode(bytes));
    return {
      points: new Points(concat(parts.map(({ values }) => values)), centres.width),
      weights: concat(parts.map(({ weights }) => weights)),
      copies: concat(parts.map(({ copies }) => copies)),
    };
  }

  async assign(space: Space, centres: Points, farRows: number): Promise<Totals> {
    const request = {
      space: toKernelSpace(space),
      centres: centres.values,
      farRows,
      guide: this.guideFor(centres),
    };
    const merging = this.totalsMerging(space, centres.count, farRows, MOST_RETURNED.totals);
    const results = await this.pass(REQUESTS.assign.encode(request), merging);
    const parts = results.map((bytes) => readTotals(bytes, centres.width));
    return addTotals(parts, farRows);
  }

  async fitChunks(space: Space, start: Points, stop: StopRule): Promise<Totals[]> {
    const limits = { ...stop, gain: stop.gain ?? 0 };
    const request = { space: toKernelSpace(space), start: start.values, limits };
    const merging = this.totalsMerging(space, start.count, 0, MOST_RETURNED.chunks);
    const results = await this.pass(REQUESTS.fitChunk.encode(request), merging);
    return results.map((bytes) => readTotals(bytes, start.width));
  }

  async canopies(space: Space, radius: number, limit: number): Promise<WeightedPoints> {
    const width = space.scaling.fills.length;
    const request = REQUESTS.walkCanopies.encode({ space: toKernelSpace(space), radius, limit });
    const merging = {
      request,
      results: 1,
      bytes: 8 * limit * (width + 1),
    };
    const [merged] = await this.pass(request, merging);
    const { centres, sizes } = RESULTS.canopies.decode(merged);
    return { points: new Points(centres, width), weights: sizes };
  }

  withCanopies(_: Space, cover: CanopyCover): Promise<PackedRows> {
    const guideFor = canopyGuide(cover);
    return Promise.resolve(new PackedBlocks(this.engine, this.packed, this.run, guideFor));
  }

  drawNodes(space: Space, chance: number, seed: number, leastTasks?: number): Promise<Nodes> {
    const draw = { space, chance, seed, leastTasks, blockCount: this.profile.blocks };
    return KernelNodes.draw(this.engine.kernel, this.checkedBlocks(), draw, this.run);
  }

  async shardRows(space: Space, plan: ShardPlan): Promise<ShardedGraph> {
    const { kernel } = this.engine;
    const frame = await everyNode(kernel, this.checkedBlocks(), space);
    const pieces = { frame, count: this.profile.distinctRows, width: space.metric.numbers };
    return buildShards(kernel, pieces, plan, this.run);
  }

  large(space: Space): LargeRows {
    const { blocks, ...source } = this.packed;
    const pieces = blocks.select("checksum", "data").untyped();
    return new LargeBlocks(this.engine.kernel, { ...source, pieces }, space, this.run);
  }

  /** The graph's queries carry no checksum, so the run checks the blocks at its end. */
  private checkedBlocks(): Blocks {
    const { blocks, checksum } = this.packed;
    expectUnchanged(blocks.select("checksum").untyped(), checksum, this.run);
    return blocks;
  }

  async assignToLandmarks(labels: LandmarkLabels): Promise<Totals> {
    const { count, width } = labels.centres;
    const { column, view } = await labelByLandmarks(
      this.engine.kernel,
      "LabelBlock",
      F.col("data"),
      labels,
    );
    try {
      const merging = this.totalsMerging(labels.space, count, 0, {
        results: 1,
        totalBytes: Infinity,
      });
      const [totals] = await this.collect(
        this.packed.blocks.select("block", "checksum", { data: column }).assume(),
        merging,
      );
      return readTotals(totals, width);
    } finally {
      // A failure to drop the view must not hide what ended the pass.
      if (view) await this.run.session.catalog.dropTempView(view).catch(() => false);
    }
  }

  private async pass(request: Uint8Array, merging?: Merging): Promise<Uint8Array[]> {
    return this.collect(await mapBlocks(this.engine.kernel, this.packed.blocks, request), merging);
  }

  private async collect(results: Blocks, merging?: Merging): Promise<Uint8Array[]> {
    const { engine, profile, run } = this;
    run.countPass();
    const merged = merging && (await mergeBlocks(engine.kernel, results, profile.blocks, merging));
    const collected = await collectBlocks(merged ?? results, run);
    if (collected.checksum !== this.packed.checksum) throw inputChanged();
    return collected.results;
  }

  private totalsMerging(
    { metric }: Space,
    k: number,
    farRows: number,
    most: { readonly results: number; readonly totalBytes: number },
  ): Merging {
    const { distinctRows, blocks, maxima } = this.profile;
    const numericBins = metric.update === "minimiser" ? USUAL_BINS : 0;
    const tallied = maxima.map((highestCode, column) => {
      const bins = column < metric.numbers ? numericBins : highestCode + 1;
      return Math.min(k * bins, distinctRows / blocks);
    });
    const bytes = 8 * ((k + farRows) * (maxima.length + 3) + 3 * sum(tallied));
    const results = Math.max(1, Math.min(most.results, Math.floor(most.totalBytes / bytes)));
    const request = REQUESTS.mergeTotals.encode({ k, numbers: metric.numbers, farRows });
    return { request, results, bytes };
  }
}
