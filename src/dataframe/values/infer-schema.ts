import { isDate, isMap, isTypedArray, isUint8Array } from "node:util/types";
import { InputError } from "../../common/input-error.js";
import { T } from "../types/index.js";
import type { DataType, StructType } from "../types/index.js";
import { checkRows } from "./encode-rows.js";
import { cellError, isRecord, show } from "./value-error.js";

/** Also what stops a value that contains itself. */
const MAX_DEPTH = 100;

type InferredKind =
  | "null"
  | "boolean"
  | "long"
  | "double"
  | "string"
  | "binary"
  | "timestamp"
  | "array"
  | "map"
  | "struct";

/** What the values seen so far at one place in the rows have in common. */
class Shape {
  #kind: InferredKind = "null";
  readonly #children = new Map<string, Shape>();

  constructor(
    readonly path: string,
    readonly depth: number,
  ) {}

  add(value: unknown, row: number): void {
    if (value === null || value === undefined) return;
    const kind = kindOf(value);
    if (kind === undefined) {
      throw cellError(this.path, row, `holds a value that has no Spark type: ${show(value)}`);
    }
    if (this.#kind !== kind && this.#kind !== "null") {
      const problem = `must be of type ${this.#kind} like the values before it, got ${show(value)}`;
      throw cellError(this.path, row, problem);
    }
    this.#kind = kind;
    if (this.depth > MAX_DEPTH) {
      throw new InputError(`Row ${row + 1} is nested more than ${MAX_DEPTH} levels deep`);
    }
    this.#addChildren(value, row);
  }

  toType(): DataType {
    switch (this.#kind) {
      case "array":
        return T.array(this.#child("element").toType());
      case "map":
        return T.map(this.#child("key").toType(), this.#child("value").toType());
      case "struct":
        return this.toStruct();
      default:
        return T[this.#kind];
    }
  }

  toStruct(): StructType {
    return T.struct([...this.#children].map(([name, shape]) => ({ name, type: shape.toType() })));
  }

  #addChildren(value: unknown, row: number): void {
    if (this.#kind === "array") {
      const element = this.#child("element");
      for (const item of value as Iterable<unknown>) element.add(item, row);
    } else if (this.#kind === "map") {
      for (const [key, item] of value as Map<unknown, unknown>) {
        this.#child("key").add(key, row);
        this.#child("value").add(item, row);
      }
    } else if (this.#kind === "struct") {
      const struct = value as Record<string, unknown>;
      for (const name of Object.keys(struct)) this.#child(name).add(struct[name], row);
    }
  }

  #child(name: string): Shape {
    let child = this.#children.get(name);
    if (!child) {
      const step = this.#kind === "array" ? "[]" : `.${name}`;
      child = new Shape(this.depth === 0 ? name : this.path + step, this.depth + 1);
      this.#children.set(name, child);
    }
    return child;
  }
}

/**
 * The schema of rows, from all of them. A type follows from a value's JavaScript type and never
 * from its size, so every `number` is a double. Everything is nullable.
 */
export function inferSchema(rows: readonly unknown[]): StructType {
  if (rows.length === 0) throw new InputError("With no rows, a schema must be given");
  const shape = new Shape("", 0);
  checkRows(rows).forEach((row, index) => shape.add(row, index));
  return shape.toStruct();
}

function kindOf(value: unknown): InferredKind | undefined {
  if (typeof value === "number") return "double";
  if (typeof value === "string") return "string";
  if (typeof value === "bigint") return "long";
  if (typeof value === "boolean") return "boolean";
  if (isRecord(value)) return "struct";
  if (isUint8Array(value)) return "binary";
  if (Array.isArray(value) || isTypedArray(value)) return "array";
  if (isDate(value)) return "timestamp";
  return isMap(value) ? "map" : undefined;
}
