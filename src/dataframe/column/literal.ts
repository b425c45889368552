import { types } from "node:util";
import { InputError } from "../../common/input-error.js";
import type { Expression, LiteralNode } from "../plan/expression.js";
import { isIntegral, isNumeric, T, type DataType } from "../types/index.js";
import { toUnscaled } from "../values/decimal.js";
import { toEpochMicros } from "../values/timestamp.js";
import { show, ValueError } from "../values/value-error.js";

/** The expression for a JavaScript value. Mutable values are copied, as plans never change. */
export function literalNode(value: unknown): Expression {
  if (types.isFloat64Array(value)) return arrayLiteral(value, T.double);
  if (types.isFloat32Array(value)) return arrayLiteral(value, T.float);
  if (types.isInt32Array(value)) return arrayLiteral(value, T.int);
  if (types.isBigInt64Array(value)) return arrayLiteral(value, T.long);
  if (Array.isArray(value)) {
    if (isVector(value)) return arrayLiteral(value, value.every(isInt) ? T.int : T.double);
    return callWith("array", value);
  }
  if (types.isMap(value)) return callWith("map", [...value].flat());
  if (isPlainObject(value)) return callWith("named_struct", Object.entries(value).flat());
  return scalarLiteral(value);
}

/** The expression for a value as a given type, such as "519.5" as a decimal or 3 as a double. */
export function typedLiteralNode(value: unknown, type: DataType): Expression {
  const isCarriedAsIs =
    value === null ||
    (typeof value === "number" && (type.kind === "double" || type.kind === "float")) ||
    (type.kind === "yearMonthInterval" && isInt(value)) ||
    (type.kind === "dayTimeInterval" && typeof value === "bigint");
  if (isCarriedAsIs) return { kind: "literal", type, value };
  refuseRounding(value, type);
  const child = nestedNode(value, type) ?? literalNode(value);
  if (child.kind === "literal" && child.type === type) return child;
  return { kind: "cast", child, type, orNull: false };
}

/** A cast fails on a value that is out of range, but drops surplus decimals without a word. */
function refuseRounding(value: unknown, type: DataType): void {
  if (type.kind === "decimal") {
    toUnscaled(value, type.precision, type.scale);
  } else if (isIntegral(type) && typeof value === "number") {
    if (!Number.isInteger(value)) throw new ValueError("a whole number", value);
  }
}

/** Types a nested value part by part. A cast alone would match a struct's fields by position. */
function nestedNode(value: unknown, type: DataType): Expression | undefined {
  if (type.kind === "struct" && isPlainObject(value)) {
    const args = type.fields.flatMap((field) => {
      const member = Object.hasOwn(value, field.name) ? value[field.name] : null;
      return [scalarLiteral(field.name), typedLiteralNode(member ?? null, field.type)];
    });
    return { kind: "call", name: "named_struct", args };
  }
  if (type.kind === "map" && types.isMap(value)) {
    const args = [...value].flatMap(([key, item]) => [
      typedLiteralNode(key, type.key),
      typedLiteralNode(item, type.value),
    ]);
    return { kind: "call", name: "map", args };
  }
  if (type.kind !== "array" || !Array.isArray(value)) return undefined;
  if (isNumeric(type.element) && isVector(value)) {
    for (const item of value) refuseRounding(item, type.element);
    return undefined;
  }
  const args = value.map((item) => typedLiteralNode(item, type.element));
  return { kind: "call", name: "array", args };
}

/** A literal for the places where the protocol takes a single value and no expression. */
export function scalarLiteral(value: unknown): LiteralNode {
  const type = scalarType(value);
  if (types.isUint8Array(value)) return { kind: "literal", type, value: new Uint8Array(value) };
  return { kind: "literal", type, value: types.isDate(value) ? toEpochMicros(value) : value };
}

function scalarType(value: unknown): DataType {
  if (value === null) return T.null;
  if (typeof value === "boolean") return T.boolean;
  if (typeof value === "string") return T.string;
  if (typeof value === "number") return isInt(value) ? T.int : T.double;
  if (typeof value === "bigint") {
    if (BigInt.asIntN(64, value) === value) return T.long;
    throw new InputError(`${value} does not fit a long: pass it as a string and cast to a decimal`);
  }
  if (types.isUint8Array(value)) return T.binary;
  if (types.isDate(value) && !Number.isNaN(value.getTime())) return T.timestamp;
  throw new InputError(`Expected a column or a value that Spark can hold, got ${show(value)}`);
}

function arrayLiteral(items: Iterable<unknown>, element: DataType): LiteralNode {
  return { kind: "literal", type: T.array(element), value: [...items] };
}

function callWith(name: string, values: readonly unknown[]): Expression {
  return { kind: "call", name, args: values.map(literalNode) };
}

/** Numbers go as one literal, which the server analyses far faster than a call with many arguments. */
function isVector(items: readonly unknown[]): boolean {
  return items.length > 0 && items.every((item) => typeof item === "number");
}

function isInt(value: unknown): boolean {
  return typeof value === "number" && Object.is(value, value | 0);
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  // Compared by depth and not by identity, so that objects from another realm pass.
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}
