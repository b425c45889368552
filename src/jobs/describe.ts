import type { z } from "zod";
import { parseOptions } from "../common/options.js";
import { maskSecrets } from "../common/secrets.js";
import type { Category, Slot } from "../ml/features/feature.js";
import { Model, type MissingPolicy, type ModelFeature, type Summary } from "../ml/index.js";
import { readModelText } from "../ml/model/load.js";
import { parseModel } from "../ml/model/parse-model.js";
import { JobRun, splitControls, type JobControls } from "./job-run.js";
import { modelFile, storageOf } from "./model-path.js";
import { modelOptions } from "./options.js";
import { inFlags } from "./training/notices.js";

/** A column, and what the model does to its values. */
export interface PreparedColumn extends ModelFeature {
  /** The numbers in a vector, or the terms of a text. */
  readonly length?: number;
  /** A number becomes (x - offset) * factor. With a knee, x is first sign(x) ln(1 + |x| / knee). */
  readonly knee?: number;
  readonly offset?: number;
  readonly factor?: number;
  readonly mismatchCost?: number;
  /** What stands in for a missing value, under the policy `fill`. */
  readonly fill?: Category;
}

/** What `sparkwright describe --json` prints. The summary's fields are those of the fit. */
export interface ModelDescription extends Summary {
  readonly formatVersion: number;
  /** Null in the files of earlier releases. */
  readonly release: string | null;
  readonly fittedAt: string | null;
  readonly columns: readonly PreparedColumn[];
  readonly missingPolicy: MissingPolicy;
  /** What other models hold, and this one does not. */
  readonly lacks: readonly string[];
}

export async function describeModel(
  path: string,
  options: z.input<typeof modelOptions> & JobControls,
): Promise<ModelDescription> {
  const [controls, given] = splitControls(options);
  return JobRun.of(controls, parseOptions(modelOptions, given), async (run) => {
    const file = await modelFile(path);
    const text = await readModelText(file, await storageOf(run, file));
    const model = new Model(...parseModel(text, maskSecrets(file)));
    const { release = null, fittedAt = null, summary } = model.definition;
    return {
      formatVersion: (JSON.parse(text.trimStart()) as { version: number }).version,
      ...{ release, fittedAt, ...summary, ...(summary.notices && inFlags(summary)) },
      columns: model.layout.slots.map((slot) => prepared(slot, model)),
      missingPolicy: model.missing,
      lacks: lacksOf(model),
    };
  });
}

function lacksOf({ definition: { release, seen, baseline } }: Model): string[] {
  return [
    release === undefined && "the release and the date of its fit",
    !seen && "its columns' ranges and categories, so predict warns of no unfamiliar values",
    !baseline && "the baseline by which drift in columns and distances is judged",
  ].filter((lack) => lack !== false);
}

function prepared({ feature, start, width }: Slot, model: Model): PreparedColumn {
  const { name, kind } = feature;
  const { scaling, metric } = model.definition.space;
  if (feature.kind === "vector") return { name, kind, length: feature.length };
  if (kind === "text") return { name, kind, length: width };
  const fill = scaling.fills[start];
  if (feature.kind === "category") {
    const mismatchCost = metric.mismatchCosts[start - metric.numbers];
    return { name, kind, mismatchCost, fill: feature.values[fill] };
  }
  const knee = scaling.knees?.[start] ?? 0;
  const [offset, factor] = [scaling.offsets[start], scaling.factors[start]];
  return { name, kind, ...(knee > 0 && { knee }), offset, factor, fill };
}
