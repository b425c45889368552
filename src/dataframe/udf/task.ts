import type { DataType, StructType } from "../types/index.js";

/** What a function is given: one row's values, or a partition's rows, batches or groups. */
export type Form = "scalar" | "rows" | "batches" | "groups";

/** What a worker is told about one function. Files are named within the worker's folder. */
export interface Call {
  readonly form: Form;
  readonly name: string;
  readonly file: string;
  readonly exportName: string;
  readonly valuesFile?: string;
  /** The parameters, or the columns of a row. For groups: the key, and then the row. */
  readonly input: StructType;
  readonly returns: DataType;
  readonly concurrency: number;
}
