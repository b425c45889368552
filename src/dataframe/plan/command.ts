import type { ManagerRequest, QueryRequest, StreamTrigger } from "../compiler/messages.js";
import type { DataType } from "../types/index.js";
import type { Expression, NodeCall } from "./expression.js";
import type { MlRequest } from "./ml.js";
import type { StringOptions } from "./operation.js";
import type { Plan } from "./plan.js";
import type { StorageLevel } from "./storage-level.js";

export type WriteMode = "append" | "overwrite" | "error" | "ignore";
export type TableWriteMode =
  "create" | "replace" | "createOrReplace" | "append" | "overwrite" | "overwritePartitions";

export interface WriteSettings {
  readonly format?: string;
  readonly mode?: WriteMode;
  readonly options: StringOptions;
  readonly partitionBy?: string[];
  readonly clusterBy?: string[];
  readonly sortBy?: string[];
  readonly bucketBy?: { readonly count: number; readonly names: string[] };
}

export type WriteTarget = { path?: string } | { table: string; insert: boolean };

export interface TableWriteSettings {
  readonly table: string;
  readonly provider?: string;
  readonly options: StringOptions;
  readonly properties: StringOptions;
  readonly partitionBy?: readonly Expression[];
  readonly clusterBy?: string[];
}

/** The rows that a clause of a merge applies to. */
export type MergeCase = "matched" | "notMatched" | "notMatchedBySource";

export interface MergeClause {
  readonly rows: MergeCase;
  readonly action: "update" | "updateAll" | "insert" | "insertAll" | "delete";
  readonly condition?: Expression;
  readonly assignments: readonly (readonly [column: Expression, value: Expression])[];
}

export interface MergeSettings {
  readonly table: string;
  readonly condition: Expression;
  readonly clauses: readonly MergeClause[];
  readonly evolveSchema: boolean;
}

export type TriggerKind = NonNullable<StreamTrigger["case"]>;

export interface StreamSettings {
  readonly format?: string;
  readonly outputMode?: string;
  readonly options: StringOptions;
  readonly partitionBy?: string[];
  readonly clusterBy?: string[];
  readonly queryName?: string;
  readonly trigger?: StreamTrigger;
  /** The Java serialisation of the function that takes each batch, in place of a sink. */
  readonly batchPacket?: Uint8Array;
}

export type StreamTarget = { path?: string } | { table: string };

/** A request with effects on the server. */
export type Command = Readonly<
  | { kind: "sql"; input: Plan }
  | { kind: "createView"; input: Plan; name: string; global: boolean; replace: boolean }
  | { kind: "checkpoint"; input: Plan; local: boolean; eager: boolean; level?: StorageLevel }
  | { kind: "write"; input: Plan; settings: WriteSettings; target: WriteTarget }
  | {
      kind: "writeTo";
      input: Plan;
      settings: TableWriteSettings;
      mode: TableWriteMode;
      condition?: Expression;
    }
  | { kind: "merge"; input: Plan; settings: MergeSettings }
  | { kind: "writeStream"; input: Plan; settings: StreamSettings; target: StreamTarget }
  | { kind: "streamingQuery"; id: string; runId: string; request: QueryRequest }
  | { kind: "streamingQueries"; request: ManagerRequest }
  | { kind: "ml"; request: MlRequest }
  | { kind: "mlOnFrame"; input: Plan; request: MlRequest }
  | { kind: "registerNodeFunction"; name: string; call: NodeCall }
  | { kind: "registerJavaFunction"; name: string; className: string; returns: DataType }
>;
