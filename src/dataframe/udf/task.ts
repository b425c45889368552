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
  /** `sparkwright/model` as one module, if the values hold a model. */
  readonly scorerFile?: string;
  /** The parameters, or the columns of a row. For groups: the key, and then the row. */
  readonly input: StructType;
  readonly returns: DataType;
  readonly concurrency: number;
}

/**
 * What a file of values holds. A model arrives as an empty object, under which `models` has its JSON,
 * and a `Timestamp` as a `Date`, under which `timestamps` has its microseconds.
 */
export interface SentValues {
  readonly values: unknown;
  readonly models: ReadonlyMap<unknown, string>;
  readonly timestamps: ReadonlyMap<unknown, bigint>;
}
