import { InputError } from "../../common/input-error.js";
import { quote } from "../../common/wording.js";
import { F, isNumeric, T, type Column, type DataFrame, type Field } from "../../dataframe/index.js";
import { largestFirst } from "../numeric/arrays.js";
import type { Run } from "../run/run.js";
import { finiteOrNull } from "./expressions.js";
import type { FeatureOf } from "./feature.js";

/** The most distinct categories, over all columns together. The client holds them during a fit. */
const MAX_CATEGORIES = 500_000;

export interface Dictionary {
  /** Its values are sorted, so a tie between modes goes to the one that sorts first. */
  readonly feature: FeatureOf<"category">;
  /** The code of the most frequent value. */
  readonly commonest: number;
}

/** Finds the distinct values of all categorical columns, in one scan. */
export async function learnDictionaries(
  frame: DataFrame,
  fields: readonly Field[],
  run: Run,
): Promise<Dictionary[]> {
  if (fields.length === 0) return [];
  const counts = frame
    .select(F.posexplode(F.array(...fields.map((field) => asText(frame, field)))))
    .where((c) => c.col.isNotNull())
    .groupBy("pos", "col")
    .agg({ rows: F.count("*") });
  const entries = await run.collect(counts.limit(MAX_CATEGORIES + 1));
  if (entries.length > MAX_CATEGORIES) {
    const sizes = counts.groupBy("pos").agg({ size: F.count("*") });
    const [{ pos, size }] = await run.collect(sizes.orderBy((c) => c.size.desc()).limit(1));
    throw new InputError(
      `Column ${quote(fields[pos].name)} has ${size} distinct categories, and the limit is ` +
        `${MAX_CATEGORIES} over all columns: leave it out, or group its values`,
    );
  }
  return fields.map((field, index) => {
    const own = entries.filter(({ pos }) => pos === index);
    const values = originalValues(
      field,
      own.map(({ col }) => String(col)),
    );
    const sorted = own
      .map(({ rows }, entry) => ({ value: values[entry], rows: Number(rows) }))
      .sort((left, right) => (left.value < right.value ? -1 : 1));
    const sortedValues = sorted.map(({ value }) => value) as typeof values;
    return {
      feature: { kind: "category", name: field.name, values: sortedValues },
      commonest: largestFirst(sorted.map(({ rows }) => rows)).at(0) ?? 0,
    };
  });
}

function asText(frame: DataFrame, { name, type }: Field): Column {
  const isFloating = type.kind === "float" || type.kind === "double";
  // Adding 0 turns -0 into 0.
  const value = isFloating ? finiteOrNull(frame.col(name).cast(T.double).plus(0)) : frame.col(name);
  return value.cast(T.string);
}

function originalValues({ type }: Field, texts: string[]): FeatureOf<"category">["values"] {
  if (type.kind === "boolean") return texts.map((text) => text === "true");
  if (!isNumeric(type) || type.kind === "decimal") return texts;
  const numbers = texts.map(Number);
  return type.kind !== "long" || numbers.every(Number.isSafeInteger) ? numbers : texts;
}
