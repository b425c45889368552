import type { DataType, IntegralKind, Kind, NumericKind } from "./data-type.js";

const INTEGRAL: readonly IntegralKind[] = ["byte", "short", "int", "long"];
const NUMERIC: readonly NumericKind[] = [...INTEGRAL, "float", "double", "decimal"];

function isOneOf(kinds: readonly Kind[]): (type: DataType) => boolean {
  return ({ kind }) => kinds.includes(kind);
}

export const isIntegral = isOneOf(INTEGRAL);
export const isNumeric = isOneOf(NUMERIC);
export const isNested = isOneOf(["array", "map", "struct"]);
