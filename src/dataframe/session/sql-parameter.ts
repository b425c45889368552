import { InputError } from "../../common/input-error.js";
import { toExpression } from "../column/index.js";
import type { Expression } from "../plan/expression.js";
import type { DataType } from "../types/index.js";
import { formatDecimal, toEpochDays, toLocalMicros, toUnscaled } from "../values/index.js";

/** The node for a value that is bound to a marker of a SQL statement. */
export function parameterNode(value: unknown): Expression {
  return bindable(toExpression(value));
}

function bindable(node: Expression): Expression {
  if (node.kind === "call") {
    fieldNamesOf(node.name, node.args).forEach(checkFieldName);
    return { ...node, args: node.args.map(bindable) };
  }
  if (node.kind === "alias") {
    node.names.forEach(checkFieldName);
    return { ...node, child: bindable(node.child) };
  }
  if (node.kind === "cast" && typeof node.type !== "string" && node.child.kind === "literal") {
    // Spark binds no cast, which is how `F.lit(value, type)` travels elsewhere.
    const value = node.orNull ? undefined : heldAs(node.type, node.child.value);
    if (value !== undefined) return { kind: "literal", type: node.type, value };
  }
  return node;
}

function fieldNamesOf(functionName: string, args: readonly Expression[]): unknown[] {
  if (functionName !== "named_struct") return [];
  return args.flatMap((arg, index) => (index % 2 === 0 && arg.kind === "literal" ? arg.value : []));
}

/** Spark writes a bound struct into the statement's text, and does not escape its field names. */
function checkFieldName(name: unknown): void {
  if (typeof name !== "string" || !/['\\]/.test(name)) return;
  throw new InputError(
    `A key of an object bound in SQL cannot hold ' or \\, got ${JSON.stringify(name)}: use a Map`,
  );
}

/** What a literal node of the type holds for a value, or undefined if it has no such form. */
function heldAs(type: DataType, value: unknown): unknown {
  if (value === null) return null;
  switch (type.kind) {
    case "date":
      return toEpochDays(value);
    case "timestampNtz":
      return toLocalMicros(value);
    case "decimal":
      return formatDecimal(toUnscaled(value, type.precision, type.scale), type.scale);
    case "long":
      return Number.isSafeInteger(value) ? BigInt(value as number) : undefined;
    default:
      return undefined;
  }
}
