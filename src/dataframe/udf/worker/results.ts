import { isDate, isMap, isTypedArray, isUint8Array } from "node:util/types";
import { InputError } from "../../../common/input-error.js";
import type { DataType, StructType } from "../../types/index.js";
import { writeStream, type EncodedColumn } from "../../values/arrow/ipc.js";
import { toArrowFields } from "../../values/arrow/types.js";
import { encodeColumn } from "../../values/encode-rows.js";
import { uniqueNames } from "../../values/field-names.js";
import { Timestamp } from "../../values/timestamp.js";
import { isRecord } from "../../values/value-error.js";
import { send } from "./channel.js";

const FIRST_ROWS = 64;
const MOST_ROWS = 10_000;
const MOST_GROWTH = 8;
const TARGET_BYTES = 2 ** 22;

/** Checks and sends one task's results. */
export class Results {
  /** How many rows to gather next. It starts small, since nothing says how large a row will be. */
  batchRows = FIRST_ROWS;
  #sentRows = 0;
  readonly #fields;

  constructor(private readonly schema: StructType) {
    this.#fields = toArrowFields(schema);
  }

  encode(values: readonly unknown[], column: number): EncodedColumn {
    const { name, type } = this.schema.fields[column];
    try {
      return encodeColumn(values, type, { path: name, rowOf: (index) => this.#sentRows + index });
    } catch (error) {
      throw error instanceof InputError ? misfit(error.message) : error;
    }
  }

  sendValues(length: number, columns: readonly (readonly unknown[])[]): void {
    this.send(
      length,
      columns.map((values, column) => this.encode(values, column)),
    );
  }

  send(length: number, columns: EncodedColumn[]): void {
    if (length === 0) return;
    const stream = writeStream(this.#fields, length, columns);
    send("hasRows", stream);
    this.#sentRows += length;
    const fitting = Math.ceil((TARGET_BYTES * length) / stream.length);
    this.batchRows = Math.min(fitting, MOST_GROWTH * this.batchRows, MOST_ROWS);
  }
}

export function misfit(problem: string): TypeError {
  return new TypeError(`Its result does not fit the declared type. ${problem}`);
}

/** A copy of a result, which waits for its batch while the function may fill the same object anew. */
export function snapshot(value: unknown, type?: DataType): unknown {
  if (typeof value !== "object" || value === null) return value;
  const element = type?.kind === "array" ? type.element : undefined;
  if (Array.isArray(value)) return Array.from(value, (item) => snapshot(item, element));
  // A Buffer's own `slice` gives a view.
  if (isUint8Array(value)) return new Uint8Array(value);
  if (isTypedArray(value)) return value.slice();
  // A module may have its own copy of `Timestamp`.
  if (isDate(value))
    return "epochMicroseconds" in value
      ? new Timestamp(value.epochMicroseconds as bigint)
      : new Date(value);
  const held = type?.kind === "map" ? type.value : undefined;
  if (isMap(value))
    return new Map(Array.from(value, ([key, item]) => [snapshot(key), snapshot(item, held)]));
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    type?.kind === "struct"
      ? uniqueNames(type.fields).map((name, field) => [
          name,
          snapshot(fieldOf(value, name), type.fields[field].type),
        ])
      : Object.entries(value).map(([key, item]) => [key, snapshot(item, held)]),
  );
}

/** A missing "constructor" is null, and not the function that every object inherits. */
export function fieldOf(record: Readonly<Record<string, unknown>>, name: string): unknown {
  const value = record[name];
  const isInherited = typeof value === "function" || value === Object.prototype;
  return isInherited && name in Object.prototype ? undefined : value;
}
