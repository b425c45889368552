import { quote } from "../../common/wording.js";
import { named } from "../../dataframe/column/index.js";
import { F, T, type Column, type DataFrame, type Field } from "../../dataframe/index.js";
import { refusal } from "../run/refusal.js";
import { categoryCodeColumn, presentTextColumn, spellingOf } from "./category-column.js";
import { categoryCoder } from "./category-key.js";
import { fittedCodes, type Dictionary } from "./dictionary.js";
import { BLANK, type Feature, type FeatureOf, type RowLayout } from "./feature.js";
import { checkFits, findField, isMlVector } from "./fields.js";
import { missingCodes } from "./missing-values.js";
import { tfidfColumn } from "./text.js";
import { tidyColumn } from "./tidy-column.js";

/** A column that `encodeFeatures` may add. One expression tidies all text, as its plan is long. */
export const TIDIED = "sparkwright_tidied";

/** The column that holds a row's numbers, so that they are worked out once. */
export const VALUES = "sparkwright_values";

/** One feature as an expression: a double, or an array of them. Null is a missing value. */
export interface Part {
  readonly column: Column;
  readonly isArray: boolean;
}

/**
 * Each feature's numbers, in row order, and the frame to select them from, which has every row of
 * `frame` and may have more columns. A fit gives its `dictionaries`, in which each spelling of a
 * category has its code already.
 */
export function encodeFeatures(
  frame: DataFrame,
  fields: readonly Field[],
  layout: RowLayout,
  dictionaries: readonly Dictionary[] = [],
): { source: DataFrame; parts: Part[] } {
  let source = frame;
  const texts: Column[] = [];
  const tidied = (text: Column): Column => F.col(TIDIED).getItem(texts.push(text) - 1);

  const parts = layout.slots.map(({ feature, width }, index): Part => {
    const field = findField(fields, feature.name);
    checkFits(feature.kind, field);
    // Spark finds a column faster by its name alone than in a given frame.
    const column = named(field.name);
    switch (feature.kind) {
      case "number": {
        // After a needless cast, Spark would blame that for an error in the user's own column.
        const number = field.type.kind === "double" ? column : column.cast(T.double);
        const codes = missingCodes(feature);
        const present = codes.length > 0 ? F.when(number.isin(...codes).not(), number) : number;
        return { column: present, isArray: false };
      }
      case "vector":
        return { column: ofLength(vectorColumn(frame, field), feature, width), isArray: true };
      case "text": {
        const present = feature.tidied
          ? presentTextColumn(tidied(spellingOf(field)), feature)
          : column;
        const text = feature.blank ? F.coalesce(present, F.lit(BLANK)) : present;
        return { column: orMissing(tfidfColumn(text, feature), width), isArray: true };
      }
      case "category": {
        const dictionary = dictionaries.find((learnt) => learnt.feature === feature);
        if (!dictionary) {
          return {
            column: orBlank(categoryCodeColumn(field, feature, tidied), feature),
            isArray: false,
          };
        }
        const coded = fittedCodes(source, field, dictionary, index);
        source = coded.source;
        return { column: orBlank(coded.code, feature), isArray: false };
      }
    }
  });
  if (texts.length > 0) {
    source = source.withColumn(
      TIDIED,
      F.transform(F.array(...texts), (text) => F.when(text.isNotNull(), tidyColumn(text))),
    );
  }
  return { source, parts };
}

function orBlank(code: Column, feature: FeatureOf<"category">): Column {
  return feature.blank ? F.coalesce(code, F.lit(categoryCoder(feature)(BLANK), T.double)) : code;
}

/** Under the cosine distance a row of zeros has no direction, so all its values are missing. */
export function withoutZeroRow(values: Column, width: number): Column {
  const filledWith = (value: number): Column => F.array_repeat(F.lit(value, T.double), width);
  return F.when(values.eq(filledWith(0)), filledWith(NaN)).otherwise(values);
}

export function withNaNForNull({ column, isArray }: Part): Part {
  if (!isArray) return { column: F.coalesce(column, NaN), isArray };
  // Spark interprets a lambda slowly, so only arrays that need it get one. A search for a value
  // that is not there gives null exactly if the array holds a null.
  const holdsNoNull = F.array_contains(column, Infinity).not();
  const filled = F.transform(column, (value: Column) => F.coalesce(value, NaN));
  return { column: F.when(holdsNoNull, column).otherwise(filled), isArray };
}

/** All the parts' numbers as one array. */
export function joinParts(parts: readonly Part[]): Column {
  const runs: Part[][] = [];
  for (const part of parts) {
    const last = runs.at(-1);
    if (last && !last[0].isArray && !part.isArray) last.push(part);
    else runs.push([part]);
  }
  const arrays = runs.map((run): Column => {
    return run[0].isArray ? run[0].column : F.array(...run.map(({ column }) => column));
  });
  return arrays.length === 1 ? arrays[0] : F.concat(...arrays);
}

export function vectorColumn(frame: DataFrame, { name, type }: Field): Column {
  const column = frame.col(name);
  if (!isMlVector(type)) return column.cast(T.array(T.double));
  return F.when(column.isNotNull(), F.call("vector_to_array", column, F.lit("float64")));
}

function ofLength(vector: Column, { name }: Feature, length: number): Column {
  const message = F.concat(
    F.lit(`Arrays in column ${quote(name)} must all have ${length} numbers, but one has `),
    F.size(vector).cast(T.string),
  );
  const checked = F.when(vector.isNull().or(F.size(vector).eq(length)), vector);
  return orMissing(checked.otherwise(refusal(message)), length);
}

function orMissing(vector: Column, length: number): Column {
  return F.coalesce(vector, F.array_repeat(F.lit(null, T.double), length));
}
