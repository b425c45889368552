import type { ServerLiteral } from "../compiler/messages.js";
import type { DataType, StructType } from "../types/index.js";
import type { NodeFunction } from "../udf/node-function.js";
import type { Plan } from "./plan.js";

/**
 * A scalar, or an array of scalars that are not null. A timestamp is held as microseconds, a date
 * as days, and a decimal as text.
 */
export interface LiteralNode {
  readonly kind: "literal";
  readonly type: DataType;
  readonly value: unknown;
}

export interface SortNode {
  readonly kind: "sort";
  readonly child: Expression;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

export interface AliasNode {
  readonly kind: "alias";
  readonly child: Expression;
  readonly names: readonly string[];
  /** An object in JSON. */
  readonly metadata?: string;
}

/** A call of the user's own function. `schema` has its parameters, or the columns of its rows. */
export interface NodeCall {
  readonly kind: "nodeCall";
  readonly code: NodeFunction;
  readonly schema: StructType;
  readonly args: readonly Expression[];
}

/** Bounds are offsets from the current row, infinite where the frame has no bound. */
export interface WindowFrame {
  readonly unit: "rows" | "range";
  readonly start: number;
  readonly end: number;
}

export interface WindowDefinition {
  readonly partitionBy: readonly Expression[];
  readonly orderBy: readonly SortNode[];
  readonly frame?: WindowFrame;
}

export type Expression =
  | LiteralNode
  | SortNode
  | AliasNode
  | NodeCall
  | Readonly<
      // `path` is in Spark's syntax, with backticks where needed. `planId` ties it to one frame.
      | { kind: "attribute"; path: string; planId?: number; hidden?: boolean }
      | { kind: "star"; target?: string; planId?: number }
      | { kind: "regex"; pattern: string; planId: number }
      | { kind: "sql"; text: string }
      | { kind: "call"; name: string; args: readonly Expression[]; distinct?: boolean }
      | { kind: "cast"; child: Expression; type: DataType | string; orNull: boolean }
      | { kind: "extract"; child: Expression; key: Expression }
      // `name` is as the caller wrote it, until the struct's type shows which `path` it means.
      | { kind: "updateField"; child: Expression; path: string; name?: string; to?: Expression }
      // `child` with the fields of its structs in the order that `like` has, once the types are known.
      | { kind: "reordered"; child: Expression; like: Expression }
      | { kind: "lambda"; variables: readonly string[]; body: Expression }
      | { kind: "variable"; name: string }
      | { kind: "window"; child: Expression; window: WindowDefinition }
      | { kind: "partitionId"; child: Expression }
      | {
          kind: "subquery";
          use: "scalar" | "exists" | "in";
          plan: Plan;
          sought: readonly Expression[];
        }
      // The frame around a subquery works out `child`, and offers it as the column `name`.
      | { kind: "outer"; child: Expression; name: string }
      | { kind: "fromServer"; message: ServerLiteral }
    >;

/** How the name of each `outer` node starts. */
export const OUTER_PREFIX = "_outer_column_";

/** An expression as a sort key: ascending with nulls first, unless it already has an order. */
export function toSortNode(node: Expression): SortNode {
  return node.kind === "sort"
    ? node
    : { kind: "sort", child: node, descending: false, nullsFirst: true };
}

export function callNode(name: string, ...args: Expression[]): Expression {
  return { kind: "call", name, args };
}

/** The last step of a column's path, with or without backticks. */
const LAST_STEP = /(?:^|\.)(?:`((?:[^`]|``)*)`|([^.`]+))$/;

/** A cast or outer column under the name of its source. Spark keeps that name only in some places. */
export function withSourceName(node: Expression): Expression {
  const name = node.kind === "cast" || node.kind === "outer" ? sourceName(node) : undefined;
  return name === undefined ? node : { kind: "alias", child: node, names: [name] };
}

/** The name that a column keeps from its source, if it has one. */
export function sourceName(node: Expression): string | undefined {
  if (node.kind === "cast" || node.kind === "outer" || node.kind === "reordered")
    return sourceName(node.child);
  if (node.kind === "alias") return node.names[0];
  if (node.kind !== "attribute") return undefined;
  const match = LAST_STEP.exec(node.path);
  return match?.at(1)?.replaceAll("``", "`") ?? match?.at(2);
}
