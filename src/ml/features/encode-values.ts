import { originOf } from "../../dataframe/frame/origin.js";
import { F, type Column, type DataFrame, type Field } from "../../dataframe/index.js";
import {
  encodeFeatures,
  joinParts,
  VALUES,
  withNaNForNull,
  withoutZeroRow,
} from "./encode-plan.js";
import { RowLayout } from "./feature.js";
import type { LearntFeatures } from "./learn.js";

/** Each row's features as one array, with NaN for a missing value, and the frame to select it from. */
export function encodeValues(
  frame: DataFrame,
  fields: readonly Field[],
  { layout, dictionaries }: LearntFeatures,
  zerosAreMissing: boolean,
): { source: DataFrame; values: Column } {
  const features = layout.slots.map(({ feature }) => feature);
  const offered = originOf(frame)?.bundle;
  const opensTheRow = offered?.names.every(
    (name, at) => features.at(at)?.kind === "number" && features[at].name === name,
  );
  const bundle = opensTheRow ? offered : undefined;
  const rest = new RowLayout(features.slice(bundle?.names.length));
  const { source, parts } = encodeFeatures(bundle?.frame ?? frame, fields, rest, dictionaries);
  const bundled = bundle ? [{ column: F.col(bundle.column), isArray: true }] : [];
  const values = joinParts([...bundled, ...parts.map(withNaNForNull)]);
  if (!zerosAreMissing) return { source, values };
  const checked = withoutZeroRow(F.col(VALUES), layout.width);
  return { source: source.withColumn(VALUES, values), values: checked };
}
