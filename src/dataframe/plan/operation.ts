import type { CatalogRequest, ServerRelation } from "../compiler/messages.js";
import type { StructType } from "../types/index.js";
import type { Deferred } from "./deferred.js";
import type { AliasNode, Expression, LiteralNode, NodeCall, SortNode } from "./expression.js";
import type { MlPin, MlQuery } from "./ml.js";

export type JoinKind = "inner" | "left" | "right" | "full" | "semi" | "anti" | "cross";
export type SetKind = "union" | "intersect" | "except";
export type GroupKind = "groupBy" | "rollup" | "cube" | "groupingSets";
export type TextFormat = "csv" | "json" | "xml";
export type StringOptions = Readonly<Record<string, string>>;

type Names = readonly string[];
type Expressions = readonly Expression[];

export interface Grouping {
  readonly by: GroupKind;
  readonly keys: Expressions;
  readonly sets?: readonly Expressions[];
  readonly pivot?: { readonly column: Expression; readonly values: readonly LiteralNode[] };
}

/** Operations that take no input. */
export type Source = Readonly<
  | { kind: "range"; start: bigint; end: bigint; step: bigint; partitions?: number }
  | { kind: "sql"; text: string; positional: Expressions; named: Record<string, Expression> }
  | { kind: "table" | "changes"; name: string; options: StringOptions; isStreaming?: boolean }
  | { kind: "tableFunction"; name: string; args: Expressions }
  | {
      kind: "read";
      format?: string;
      schema?: string;
      options: StringOptions;
      paths: Names;
      predicates?: Names;
      isStreaming?: boolean;
      sourceName?: string;
    }
  | { kind: "local"; arrow: Uint8Array }
  | { kind: "cachedLocal"; hash: string }
  | { kind: "chunkedLocal"; hashes: Names }
  | { kind: "checkpoint"; id: string }
  | { kind: "catalog"; request: CatalogRequest }
  | { kind: "fromServer"; relation: ServerRelation }
>;

/** Operations on one input. */
export type Transformation = Readonly<
  | { kind: "project"; columns: Expressions }
  | { kind: "withColumns"; columns: readonly AliasNode[] }
  | { kind: "rename"; renames: readonly (readonly [from: string, to: string])[] }
  | { kind: "toDF"; names: Names }
  | { kind: "toSchema"; schema: StructType }
  | { kind: "drop"; names: Names; columns: Expressions }
  | { kind: "filter"; condition: Expression }
  | { kind: "aggregate"; grouping: Grouping; aggregates: Expressions }
  | { kind: "sort"; order: readonly SortNode[]; global: boolean }
  | { kind: "limit" | "offset" | "tail"; count: number }
  | { kind: "deduplicate"; names?: Names; withinWatermark?: boolean }
  | { kind: "watermark"; eventTime: string; delay: string }
  | { kind: "sample"; from: number; to: number; seed: bigint; replace: boolean; ordered: boolean }
  | { kind: "repartition"; partitions: number; shuffle: boolean }
  | { kind: "repartitionBy"; partitions?: number; keys: Expressions }
  | { kind: "mapPartitions"; name: string; packet: Uint8Array }
  | { kind: "mapInNode"; call: NodeCall }
  | { kind: "hint"; name: string; parameters: Expressions }
  | { kind: "alias"; name: string }
  | { kind: "unpivot"; ids: Expressions; values?: Expressions; variable: string; value: string }
  | { kind: "transpose"; index: Expressions }
  | { kind: "observe"; name: string; metrics: Expressions }
  | { kind: "parse"; format: TextFormat; schema?: StructType; options: StringOptions }
  | { kind: "showString"; rows: number; truncate: number; vertical: boolean }
  | { kind: "htmlString"; rows: number; truncate: number }
>;

/** The operations of `na` and `stat`, on one input. */
export type Statistic = Readonly<
  | { kind: "fillNa"; names: Names; values: readonly LiteralNode[] }
  | { kind: "dropNa"; names: Names; minPresent?: number }
  | { kind: "replace"; names: Names; pairs: readonly (readonly [LiteralNode, LiteralNode])[] }
  | { kind: "summary"; statistics: Names }
  | { kind: "cov" | "corr" | "crosstab"; first: string; second: string }
  | { kind: "approxQuantile"; names: Names; probabilities: readonly number[]; error: number }
  | { kind: "freqItems"; names: Names; support: number }
  | {
      kind: "sampleBy";
      column: Expression;
      fractions: readonly (readonly [stratum: LiteralNode, fraction: number])[];
      seed: bigint;
    }
>;

/** Operations on several inputs. */
export type Combination = Readonly<
  | { kind: "join"; how: JoinKind; using: Names; condition?: Expression }
  | { kind: "set"; set: SetKind; all: boolean; byName?: boolean; allowMissing?: boolean }
  | { kind: "lateralJoin"; how: JoinKind; condition?: Expression }
  | {
      kind: "nearestByJoin";
      how: string;
      ranking: Expression;
      count: number;
      mode: string;
      direction: string;
    }
  | { kind: "zip" }
  | { kind: "ml"; query: MlQuery; pin: MlPin }
  // The first input is a SQL statement or has subqueries, and the others are the frames that it names.
  | { kind: "withReferences" }
>;

export type Operation =
  | Source
  | Transformation
  | Statistic
  | Combination
  | Readonly<{ kind: "deferred"; deferred: Deferred }>;
