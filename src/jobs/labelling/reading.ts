// A model keeps how its input was read, and has later inputs read in the same way.
import { MISSING_TEXT } from "../../input/cells/missing.js";
import { parseNumber } from "../../input/cells/numbers.js";
import { findColumn, nameKey } from "../../input/column-names.js";
import type { ColumnProfile, InputOptions, InspectOptions } from "../../input/index.js";
import type { ColumnReading, Feature } from "../../ml/features/feature.js";
import type { Model } from "../../ml/index.js";
import { pickReading } from "../options.js";

/** The model that was fitted on these columns, with their missing values and decimal marks. */
export function withReadingOf(model: Model, columns: readonly ColumnProfile[]): Model {
  return model.withReading((feature): ColumnReading => {
    if (feature.kind === "vector") return {};
    const { type, missingValues, decimal, blank } = findColumn(columns, feature.name);
    // In a refit, the earlier model's were missing too.
    const withKnown = (found: readonly string[]): ColumnReading => ({
      missingValues: [...new Set([...(feature.missingValues ?? []), ...found])],
    });
    if (type !== "number")
      return { ...withKnown(missingValues ?? MISSING_TEXT), ...(blank && { blank }) };
    const withPoint = missingValues?.map((text) => {
      const code = parseNumber(text, decimal ?? "point");
      return Number.isNaN(code) ? text : String(code);
    });
    return { ...(withPoint && withKnown(withPoint)), ...(decimal && { decimal }) };
  });
}

/** Has an input's columns read as the model's were, whatever a few new rows happen to look like. */
export function readingFor(
  model: Model,
  settings: InputOptions & { readonly label?: string },
): InspectOptions {
  const { features, reading } = model.definition;
  const { label } = settings;
  const byName = new Map(features.map((feature) => [nameKey(feature.name), feature]));
  const forced = (wanted: Forcing): string[] =>
    features.filter((feature) => forcingOf(feature, model) === wanted).map(({ name }) => name);
  const labels = label === undefined || byName.has(nameKey(label)) ? [] : [label];
  // Spellings that the fit was given hold for all columns. A code that it found holds for some.
  const spellings = features.flatMap((it) => (it.kind === "number" ? [it.missingValues] : []));
  const fittedWith = new Set(spellings.map(String)).size === 1 ? spellings[0] : undefined;

  return {
    ...pickReading(settings),
    missingValues: settings.missingValues ?? (fittedWith && [...fittedWith]),
    numeric: forced("numeric"),
    categorical: [...forced("categorical"), ...labels],
    text: forced("text"),
    percentAsFraction: reading.percentAsFraction,
    isIgnored: (name) => !byName.has(nameKey(name)) && nameKey(name) !== nameKey(label ?? ""),
    fittedAs(name) {
      const feature = byName.get(nameKey(name));
      if (!feature || feature.kind === "vector") return {};
      // Such a feature knows all its missing values, and to it "NA" may be a category.
      const knowsThem =
        "tidied" in feature || ("match" in feature && feature.match?.type === "text");
      const own = feature.missingValues ?? (knowsThem ? [] : undefined);
      return {
        missingValues: settings.missingValues ? undefined : own,
        decimal: feature.kind === "text" ? undefined : feature.decimal,
        blank: feature.kind === "number" ? undefined : feature.blank,
      };
    },
  };
}

type Forcing = "numeric" | "categorical" | "text";

function forcingOf(feature: Feature, model: Model): Forcing | undefined {
  if (feature.kind !== "category") return feature.kind === "text" ? "text" : "numeric";
  if (feature.match) return feature.match.type === "number" ? "numeric" : "categorical";
  // In formats 1 and 2, only the centres tell what the column held.
  const example = model.centres[0][feature.name];
  if (typeof example === "boolean") return undefined;
  return typeof example === "number" ? "numeric" : "categorical";
}
