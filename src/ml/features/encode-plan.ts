import { quote } from "../../common/wording.js";
import { named } from "../../dataframe/column/index.js";
import { F, isNumeric, T, type Column, type DataFrame, type Field } from "../../dataframe/index.js";
import { refusal } from "../run/refusal.js";
import { finiteOrNull } from "./expressions.js";
import { matchesByNumber, UNSEEN, type Feature, type RowLayout } from "./feature.js";
import { checkFits, findField, isMlVector } from "./fields.js";
import { tfidfColumn } from "./text.js";

/** Up to this size, searching a dictionary is faster than a join with it. */
const LONGEST_SEARCHED = 48;

/** One feature as an expression: a double, or an array of them. Null is a missing value. */
export interface Part {
  readonly column: Column;
  readonly isArray: boolean;
}

/**
 * Each feature's numbers, in row order, and the frame to select them from. That is `frame` itself,
 * joined with each long dictionary, so it keeps every row but may have more columns.
 */
export function encodeFeatures(
  frame: DataFrame,
  fields: readonly Field[],
  layout: RowLayout,
  { joins }: { readonly joins: boolean },
): { source: DataFrame; parts: Part[] } {
  let source = frame;
  const parts = layout.slots.map(({ feature, width }, index): Part => {
    const field = findField(fields, feature.name);
    checkFits(feature.kind, field);
    // Spark finds a column faster by its name alone than in a given frame.
    const column = named(field.name);
    switch (feature.kind) {
      case "number":
        return { column: column.cast(T.double), isArray: false };
      case "vector":
        return { column: ofLength(vectorColumn(frame, field), feature, width), isArray: true };
      case "text":
        return { column: orMissing(tfidfColumn(column, feature), width), isArray: true };
      case "category": {
        const byNumber = matchesByNumber(feature, isNumeric(field.type));
        const key = byNumber ? numberKey(column) : column.cast(T.string);
        const keys = byNumber ? feature.values.map(Number) : feature.values.map(String);
        if (!joins || keys.length <= LONGEST_SEARCHED) {
          return { column: searchedCode(key, keys), isArray: false };
        }
        const [keyName, codeName] = ["key", "code"].map((role) => `sparkwright_${role}${index}`);
        const table = dictionaryFrame(frame, keys).toDF(keyName, codeName).hint("broadcast");
        source = source.join(table, key.eq(table.col(keyName)), "left");
        return {
          column: F.when(key.isNotNull(), F.coalesce(codeName, F.lit(UNSEEN, T.double))),
          isArray: false,
        };
      }
    }
  });
  return { source, parts };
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

/** Text that is no number is an unseen category, which NaN stands for, and not a missing one. */
function numberKey(column: Column): Column {
  const number = column.try_cast(T.double);
  const isWord = column.isNotNull().and(number.isNull());
  return F.when(isWord, F.lit(NaN)).otherwise(finiteOrNull(number));
}

function searchedCode(key: Column, keys: number[] | string[]): Column {
  const keyType = typeof keys[0] === "number" ? T.double : T.string;
  // A position counts from 1, and is 0 for a value that is not there.
  const position = F.array_position(F.lit(keys, T.array(keyType)), key);
  return position.plus(UNSEEN).cast(T.double);
}

function dictionaryFrame(frame: DataFrame, keys: number[] | string[]): DataFrame {
  return frame.sparkSession.createDataFrame(keys.map((key, code) => ({ key, code })));
}
