import { createHash } from "node:crypto";
import { F, T, type Column, type DataFrame, type SparkSession } from "../../../dataframe/index.js";
import type { Prepared } from "../../fit/prepare.js";
import { addTotals, type Totals } from "../../numeric/totals.js";
import { collectBlocks, mergeBlocks } from "../kernel/block-query.js";
import type { Kernel } from "../kernel/kernel.js";
import { readTotals } from "../kernel/results.js";
import { encode, spaceFields } from "../kernel/wire.js";
import type { GraphEngine, Labelling, Nodes } from "./graph-engine.js";
import { graphFunction, KernelNodes } from "./kernel-nodes.js";

const MATCH = T.struct({ cluster: T.int, cost: T.double });

/** The client holds every node, and so does a saved model and each task that labels rows. */
const USUAL = { nodes: 20_000, values: 2 ** 24 };
const MOST = { nodes: 1_000_000, values: 2 ** 26 };

/** Spark prints a plan's literals several times over, so larger landmarks travel as a table. */
const MOST_LITERAL_BYTES = 2 ** 18;

export class KernelGraphEngine implements GraphEngine {
  constructor(private readonly kernel: Kernel) {}

  nodeLimits(width: number): { usual: number; most: number } {
    const [usual, most] = [USUAL, MOST].map(({ nodes, values }) =>
      Math.min(nodes, Math.floor(values / width)),
    );
    return { usual, most };
  }

  drawNodes(data: Prepared, chance: number, seed: number): Promise<Nodes> {
    return KernelNodes.draw(this.kernel, data, chance, seed);
  }

  async addUp({ run, packed }: Prepared, labelling: Labelling): Promise<Totals> {
    const { count: k, width } = labelling.centres;
    const labelBlock = await graphFunction(this.kernel, "LabelBlock");
    const { floats, view } = await send(run.session, labelling);
    try {
      const data = labelBlock(F.col("data"), requestFor(labelling), floats);
      const totals = packed.frame.select("block", { data });
      const merged = await mergeBlocks(this.kernel, totals.assume(), packed.profile.blocks, {
        function: "MergeTotals",
        request: [k, width, 0],
        results: 1,
        bytes: 8 * k * (width + 3),
      });
      run.countPass();
      const parts = await collectBlocks(merged, run);
      return addTotals(
        parts.map((bytes) => readTotals(bytes, width)),
        0,
      );
    } finally {
      // A failure to drop the view must not hide what ended the pass.
      if (view) await run.session.catalog.dropTempView(view).catch(() => false);
    }
  }

  async label(
    frame: DataFrame,
    values: Column,
    output: string,
    labelling: Labelling,
  ): Promise<DataFrame> {
    const labelRow = await graphFunction(this.kernel, "LabelRow", MATCH);
    const { floats } = await send(frame.sparkSession, labelling);
    return frame.withColumn(output, labelRow(values, requestFor(labelling), floats));
  }
}

function requestFor({ space, centres, landmarks }: Labelling): Uint8Array {
  return encode([...spaceFields(space), centres.values, landmarks.axis, landmarks.labels]);
}

/**
 * The landmarks' values as a constant of a plan. A subquery is evaluated once, where a join would
 * copy them for every row. Its view is named by its content, so a model has one in a session.
 */
async function send(
  session: SparkSession,
  labelling: Labelling,
): Promise<{ floats: Column; view?: string }> {
  const { bytes } = labelling.landmarks.rows;
  if (bytes.length <= MOST_LITERAL_BYTES) return { floats: F.lit(bytes) };
  const hash = createHash("sha256").update(bytes).update(requestFor(labelling)).digest("hex");
  const view = `sparkwright_landmarks_${hash.slice(0, 32)}`;
  await session.createDataFrame([{ bytes }], { bytes: T.binary }).createOrReplaceTempView(view);
  return { floats: F.expr(`(SELECT bytes FROM ${view})`), view };
}
