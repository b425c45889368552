import { InputError } from "../../common/input-error.js";
import type { Expression } from "../plan/expression.js";
import { noteSite } from "../plan/sites.js";
import {
  quoteName,
  type DataType,
  type InputValue,
  type ReferenceType,
  type UnknownType,
  type WithNullability,
} from "../types/index.js";
import { runCallback } from "./callback.js";
import { Column, toExpression } from "./column.js";
import { typedLiteralNode } from "./literal.js";
import type { AnyColumn, Operand, TypeOf } from "./operand.js";

/** A call to a function by its SQL name. Arguments that are not columns become literals. */
export function call<D extends DataType = UnknownType>(
  name: string,
  args: readonly Operand[],
  options: { distinct?: boolean } = {},
): Column<D> {
  return new Column({ kind: "call", name, args: args.map(toExpression), ...options });
}

/** A literal. With a type, the value is read as that type: `lit("1.50", T.decimal(3, 2))`. */
export function lit<V extends Operand>(value: V): Column<TypeOf<V>>;
export function lit<D extends DataType, V extends InputValue<D>>(
  value: V,
  type: D,
): Column<WithNullability<D, null extends V ? boolean : false>>;
export function lit(value: unknown, type?: DataType): AnyColumn {
  return new Column(type ? typedLiteralNode(value, type) : toExpression(value));
}

/** An expression in SQL. */
export function expr<D extends DataType = UnknownType>(text: string): Column<D> {
  return new Column({ kind: "sql", text });
}

/** Every column of the frame. */
export function star(): Column<UnknownType, "*"> {
  return new Column({ kind: "star" });
}

/** The column with exactly this name, whatever characters it holds. */
export function named<Name extends string>(name: Name): Column<NamedType<Name>, Name> {
  return new Column(attribute(name));
}

/**
 * The column at a path, read as PySpark reads it: a dot steps into a struct or a frame's alias,
 * backticks quote, and `*` is every column.
 */
export function col<Path extends string>(path: Path): ColumnAt<Path>;
export function col(path: string): AnyColumn {
  if (path === "*") return star();
  if (path.endsWith(".*")) return new Column({ kind: "star", target: path });
  return new Column({ kind: "attribute", path });
}

type NamedType<Name extends string> = string extends Name
  ? UnknownType
  : ReferenceType<Name, "self">;

type ColumnAt<Path extends string> = Path extends `\`${infer Name}\``
  ? Name extends `${string}\`${string}`
    ? Column<UnknownType>
    : Column<NamedType<Name>, Name>
  : Path extends `${string}.${string}`
    ? Column<UnknownType, LastStep<Path>>
    : Column<Path extends "*" ? UnknownType : NamedType<Path>, Path>;

type LastStep<Path extends string> = Path extends `${string}\`${string}` | `${string}*`
  ? string
  : Path extends `${string}.${infer Rest}`
    ? LastStep<Rest>
    : Path;

let lambdaCount = 0;

/** A lambda for a higher-order function. `body` gets `arity` variables and is called once. */
export function lambda(
  body: (...variables: Column<never>[]) => Operand,
  arity = body.length,
): Column<UnknownType> {
  if (arity < 1 || arity > 3) {
    throw new InputError(`A lambda takes 1 to 3 parameters, got ${arity}`);
  }
  // An inner variable would hide an outer one of the same name, so no name is used twice.
  lambdaCount += 1;
  const variables = ["x", "y", "z"].slice(0, arity).map((letter) => `${letter}_${lambdaCount}`);
  const result = runCallback(
    body,
    variables.map((name) => new Column({ kind: "variable", name })),
  );
  return new Column({ kind: "lambda", variables, body: toExpression(result) });
}

export function attribute(name: string, planId?: number): Expression {
  const node = { kind: "attribute", path: quoteName(name), planId } as const;
  noteSite(node);
  return node;
}

/** The node for an argument where a string is a column's exact name, or `*` for all. */
export function columnNode(column: string | AnyColumn): Expression {
  if (typeof column !== "string") return toExpression(column);
  return column === "*" ? { kind: "star" } : attribute(column);
}
