import type { DataType } from "../types/index.js";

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
  | Readonly<
      // `path` is in Spark's syntax, with backticks where needed. `planId` ties it to one frame.
      | { kind: "attribute"; path: string; planId?: number }
      | { kind: "star"; target?: string; planId?: number }
      | { kind: "regex"; pattern: string; planId: number }
      | { kind: "sql"; text: string }
      | { kind: "call"; name: string; args: readonly Expression[]; distinct?: boolean }
      | { kind: "cast"; child: Expression; type: DataType | string; orNull: boolean }
      | { kind: "extract"; child: Expression; key: Expression }
      | { kind: "updateField"; child: Expression; path: string; value?: Expression }
      | { kind: "lambda"; variables: readonly string[]; body: Expression }
      | { kind: "variable"; name: string }
      | { kind: "window"; child: Expression; window: WindowDefinition }
      | { kind: "partitionId"; child: Expression }
    >;

/** An expression as a sort key: ascending with nulls first, unless it already has an order. */
export function toSortNode(node: Expression): SortNode {
  return node.kind === "sort"
    ? node
    : { kind: "sort", child: node, descending: false, nullsFirst: true };
}
