import { InputError } from "../../common/input-error.js";
import { noteInferred } from "../frame/typeless-columns.js";
import { deferredPlan } from "../plan/deferred.js";
import type { Plan } from "../plan/plan.js";
import { T, toStruct, type SchemaInput, type StructType } from "../types/index.js";
import { inferSchema, uniqueNames } from "../values/index.js";
import { localPlan } from "./local-data.js";
import type { SparkSession } from "./spark-session.js";

/** What may be said of rows: a schema, a schema in SQL, or only the columns' names. */
export type RowLayout = SchemaInput | string | readonly string[];

/** The plan for rows that are objects, or arrays of values in the columns' order. */
export function rowsPlan(
  { runner, analyzer }: SparkSession,
  rows: readonly unknown[],
  layout: RowLayout | undefined,
): Plan {
  if (layout === undefined) {
    const inferred = inferSchema(rows);
    return noteInferred(localPlan(runner, rows, inferred), inferred);
  }
  if (typeof layout === "string") {
    // Only the server parses SQL, so these rows are encoded by the first action.
    const held = [...rows];
    return deferredPlan(async (options) => {
      const schema = await analyzer.parseSchema(layout, options);
      return localPlan(runner, toObjects(held, schema), schema);
    });
  }
  if (isNameList(layout)) {
    const untyped = T.struct(layout.map((name) => ({ name, type: T.unknown })));
    const objects = toObjects(rows, untyped);
    const inferred = withInferredTypes(untyped, inferSchema(objects));
    return noteInferred(localPlan(runner, objects, inferred), inferred);
  }
  const schema = toStruct(layout);
  return localPlan(runner, toObjects(rows, schema), schema);
}

function isNameList(layout: RowLayout): layout is readonly string[] {
  return Array.isArray(layout) && layout.every((name) => typeof name === "string");
}

function toObjects(rows: readonly unknown[], { fields }: StructType): readonly unknown[] {
  if (!Array.isArray(rows[0])) return rows;
  const keys = uniqueNames(fields);
  return rows.map((row, index) => {
    if (!Array.isArray(row) || row.length !== keys.length) {
      throw new InputError(`Row ${index + 1} must be an array of ${keys.length} values`);
    }
    return Object.fromEntries(keys.map((key, column) => [key, row[column]]));
  });
}

/** Keeps the names and their order, which the keys of an object may not. */
function withInferredTypes({ fields }: StructType, { byName }: StructType): StructType {
  const keys = uniqueNames(fields);
  return T.struct(fields.map(({ name }, index) => ({ name, type: byName[keys[index]] })));
}
