import { F, T, type DataFrame } from "../../../../dataframe/index.js";
import { sum } from "../../../numeric/arrays.js";
import { joinVectors, splitVectors, squaresOf } from "../../../numeric/sparse.js";
import type { Run } from "../../../run/run.js";
import type { SparseCluster, SparseEngine, SparsePass } from "../../large-types.js";
import type { SparseReading, SparseRows, SparseSurvey } from "../../large-types.js";
import { parallelismOf } from "../../spread-rows.js";
import { inputChanged } from "../../unchanged.js";
import { MATCH_TYPE, type Kernel } from "../kernel.js";
import { sharedBytes } from "../shared-bytes.js";
import { Message, type Sent } from "../wire.js";
import { grid } from "./messages.js";
import { byKey, collectPieces, stage } from "./pieces.js";

// The client's side of the records in the kernel's package `sparse`, which say what the fields mean.

const reading = { length: "number", unitLength: "flag", fills: "flag" } as const;
const centres = {
  reading,
  starts: "ints",
  slots: "ints",
  values: "floats",
  squares: "doubles",
} as const;
const layout = { length: "number", grid, reach: "number" } as const;

const REQUESTS = {
  pack: new Message("PackSparse", { reading, values: "number" }),
  survey: new Message("SurveySparse", {}),
  addUp: new Message("AddUpSparse", { centres, layout, twins: "ints", seed: "number" }),
  merge: new Message("MergeSparse", { layout, leastRows: "number", mostSlots: "number" }),
  label: new Message("SparseCentres", centres),
};

const RESULTS = {
  survey: new Message("Survey", {
    rows: "number",
    skippedRows: "number",
    badWeights: "number",
    weight: "number",
    squares: "number",
    otherLength: "number",
  }),
  cluster: new Message("SparseCluster", {
    size: "number",
    weight: "number",
    cost: "number",
    checksum: "number",
    slots: "ints",
    means: "floats",
  }),
};

const BLOCK_VALUES = 2 ** 18;

export function sparseEngine(kernel: Kernel): SparseEngine {
  return {
    async pack(frame, { vector, weight }, how, run) {
      const encode = await kernel.function("Encode", T.binary, "SparseFunctions");
      const raws = frame.select({ key: F.lit(0n), data: encode(vector, weight) });
      const request = REQUESTS.pack.encode({ reading: how, values: BLOCK_VALUES });
      const blocks = await run.cache(stage(kernel, raws, request));
      const parts = await collectPieces(stage(kernel, blocks, REQUESTS.survey.encode({})), run);
      const survey = joinSurveys(parts.map(({ data }) => RESULTS.survey.decode(data)));
      return new SparseBlocks(
        kernel,
        { blocks, how, tasks: await parallelismOf(run) },
        survey,
        run,
      );
    },

    async nearest(vector, how, vectors) {
      const label = await kernel.function("Label", MATCH_TYPE, "SparseFunctions");
      const request = REQUESTS.label.encode(toKernelCentres(how, vectors));
      return label(vector, (await sharedBytes(kernel.session, "centres", request)).column);
    },
  };
}

class SparseBlocks implements SparseRows {
  private checksum: number | undefined;

  constructor(
    private readonly kernel: Kernel,
    private readonly packed: { blocks: DataFrame; how: SparseReading; tasks: number },
    readonly survey: SparseSurvey,
    private readonly run: Run,
  ) {}

  async addUp(pass: SparsePass): Promise<SparseCluster[]> {
    const { kernel, packed, survey, run } = this;
    const { rows, weight, squares } = survey;
    // No mean is longer than the longest row, but one at unit length may be.
    const bounds = {
      rows,
      weight: rows * weight,
      cost: 4 * Math.max(squares, Number(packed.how.unitLength)),
    };
    const sums = { length: packed.how.length, grid: bounds, reach: Math.sqrt(squares) };
    const request = { ...pass, centres: toKernelCentres(packed.how, pass.centres), layout: sums };
    run.countPass();
    const parts = stage(kernel, packed.blocks, REQUESTS.addUp.encode(request));
    const dealt = byKey(parts, Math.min(packed.tasks, pass.centres.length));
    const merged = stage(kernel, dealt, REQUESTS.merge.encode(request));
    const clusters = (await collectPieces(merged, run)).map(({ key, data }) => {
      const { slots, means, ...counts } = RESULTS.cluster.decode(data);
      return { id: key, ...counts, mean: { slots, values: means } };
    });
    const checksum = sum(clusters.map((cluster) => cluster.checksum));
    this.checksum ??= checksum;
    const isSame = checksum === this.checksum && sum(clusters.map(({ size }) => size)) === rows;
    if (!isSame) throw inputChanged();
    return clusters;
  }
}

function toKernelCentres(how: SparseReading, vectors: SparsePass["centres"]): Sent<typeof centres> {
  const joined = joinVectors(vectors.map((vector) => vector ?? { slots: [], values: [] }));
  const squares = splitVectors(joined).map((floats, at) =>
    vectors[at] ? squaresOf(floats) : Infinity,
  );
  return { reading: how, ...joined, squares };
}

function joinSurveys(parts: readonly SparseSurvey[]): SparseSurvey {
  const total = (name: keyof SparseSurvey): number => sum(parts.map((part) => part[name]));
  const most = (name: keyof SparseSurvey): number =>
    parts.reduce((greatest, part) => Math.max(greatest, part[name]), -1);
  return {
    rows: total("rows"),
    skippedRows: total("skippedRows"),
    badWeights: total("badWeights"),
    weight: most("weight"),
    squares: most("squares"),
    otherLength: most("otherLength"),
  };
}
