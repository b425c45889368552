import type { AnySchema, CommonType, DataType, Known, Nullable } from "../types/index.js";
import type { Settled } from "./schema.js";

/** The schema of rows taken from either of two frames, matched by name. */
export type Merged<A extends AnySchema, B extends AnySchema> = Settled<{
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

/** Two types side by side. Unlike a tuple, it can be compared while they are still generic. */
interface Pair<A, B> {
  readonly first: A;
  readonly second: B;
}

/** `Frame` when the two schemas may have the same names, and otherwise a sentence. */
export type SameColumns<A extends AnySchema, B extends AnySchema, Frame> =
  Pair<A, B> extends Pair<B, A>
    ? Frame
    : [Unmatched<A, B>] extends [never]
      ? Frame
      : `Only one of the two frames has the column ${OneOf<Unmatched<A, B>> & string}`;

/** One member of a union, so that the compiler prints one sentence and not one for each. */
type OneOf<U> = (U extends unknown ? (take: () => U) => void : never) extends (
  take: infer Overloads,
) => void
  ? Overloads extends () => infer Last
    ? Last
    : never
  : never;

/** The schema of rows taken from either of two frames that have the same names. */
export type Stacked<A extends AnySchema, B extends AnySchema> =
  Pair<A, B> extends Pair<B, A> ? A : A extends unknown ? Merged<A, B> : never;
