import type { AnySchema, AsType, DataType, Schema, UnknownType } from "./data-type.js";
import type { Known, Nullable } from "./nullability.js";
import type { AverageType, SumType } from "./promotion.js";

type Derivation = "self" | "nullable" | "sum" | "average";

/**
 * The type of a column given by name, as in `F.col("a")` or `F.sum("a")`. It is unknown until the
 * column meets a frame, which then looks the name up. It exists at compile time only.
 */
export interface ReferenceType<
  Name extends string = string,
  Via extends Derivation = Derivation,
> extends UnknownType {
  /** Optional, so that a variable that starts as `F.col("a")` can take a sum of such columns. */
  readonly refersTo?: Referent<Name, Via>;
}

export interface Referent<Name extends string = string, Via extends Derivation = Derivation> {
  readonly column: Name;
  readonly via: Via;
}

/** What a reference refers to, and `undefined` for any other type. */
export type ReferentOf<D> = "refersTo" extends keyof D ? NonNullable<D["refersTo"]> : undefined;

interface Derived<D extends DataType> {
  self: D;
  nullable: Nullable<D>;
  sum: SumType<D>;
  average: AverageType<D>;
}

/** `D` as seen from a frame with schema `S`. */
export type Resolve<S extends AnySchema, D extends DataType> = AsType<
  D extends unknown
    ? ReferentOf<D> extends Referent<infer Name, infer Via>
      ? Name extends keyof S
        ? Derived<Known<S[Name]>>[Via]
        : UnknownType
      : D
    : never
>;

/**
 * The type of an expression that gives several columns, such as `posexplode`. `Order` has their
 * types by position, for `alias`. It exists at compile time only.
 */
export interface GeneratorType<
  S extends AnySchema = Schema,
  Order extends readonly DataType[] = readonly DataType[],
> extends UnknownType {
  readonly columns: S;
  readonly order: Order;
}
