import type { CommonType, DataType, Known, Misuse, Nullable, Schema } from "../types/index.js";
import type { Settled } from "./schema.js";

/** The schema of rows taken from either of two frames, matched by name. */
export type Merged<A extends Schema, B extends Schema> = Settled<{
  [K in keyof (A & B)]: K extends keyof A
    ? K extends keyof B
      ? Either<A[K], B[K]>
      : Nullable<A[K]>
    : Nullable<B[K & keyof B]>;
}>;

type Either<A extends DataType, B extends DataType> = [B] extends [A]
  ? A
  : [A] extends [B]
    ? B
    : CommonType<Known<A>, Known<B>>;

type Unmatched<A, B> = string extends keyof A | keyof B
  ? never
  : Exclude<keyof A, keyof B> | Exclude<keyof B, keyof A>;

/** `unknown` when two frames may have the same column names, and otherwise a sentence. */
export type SameColumns<A extends Schema, B extends Schema> = [Unmatched<A, B>] extends [never]
  ? unknown
  : Misuse<`Only one of the two frames has the column ${Unmatched<A, B> & string}`>;
