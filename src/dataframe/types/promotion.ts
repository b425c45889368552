import type {
  AsKind,
  AsType,
  DataType,
  DatetimeKind,
  DecimalType,
  IntegralKind,
  IntervalKind,
  Kind,
  NumericKind,
  ScalarKind,
  ScalarType,
  UnknownType,
} from "./data-type.js";
import type { Nullable, WithNullability } from "./nullability.js";
import type { ReferenceType, Referent, ReferentOf } from "./reference.js";

// Spark's rules for result types, under ANSI mode, which is the default from 4.0.

/** The type of a kind, with `UnknownType` for kinds that need more than a name. */
export type TypeOfKind<K extends Kind, N extends boolean = boolean> = AsType<
  K extends ScalarKind ? ScalarType<K, N> : K extends "decimal" ? DecimalType<N> : UnknownType
>;

/** The kind that two kinds are both converted to. */
export type WiderKind<A extends Kind, B extends Kind> = AsKind<
  A extends "null"
    ? B
    : B extends A | "null"
      ? A
      : [A | B] extends [NumericKind]
        ? WiderNumber<A | B>
        : [A | B] extends [DatetimeKind]
          ? Widest<A | B, ["timestamp", "timestampNtz"]>
          : "unknown"
>;

type WiderNumber<Pair> = "float" extends Pair
  ? "double"
  : Widest<Pair, ["double", "decimal", "long", "int", "short"]>;

type Widest<Pair, Order> = Order extends [infer First extends Kind, ...infer Rest]
  ? First extends Pair
    ? First
    : Widest<Pair, Rest>
  : "unknown";

/** The type of an expression that yields either an `A` or a `B`, such as CASE or coalesce. */
export type CommonType<
  A extends DataType,
  B extends DataType,
  N extends boolean = A["nullable"] | B["nullable"],
> = AsType<
  A["kind"] extends "null"
    ? WithNullability<B, N>
    : B["kind"] extends "null"
      ? WithNullability<A, N>
      : [A["kind"] | B["kind"]] extends ["array"] | ["map"] | ["struct"]
        ? Nullable<B> extends Nullable<A>
          ? WithNullability<A, N>
          : Nullable<A> extends Nullable<B>
            ? WithNullability<B, N>
            : UnknownType
        : TypeOfKind<WiderKind<A["kind"], B["kind"]>, N>
>;

/** The kind of `a + b`. */
export type SumKind<A extends Kind, B extends Kind> = A extends DatetimeKind | "time"
  ? ShiftedKind<A, B>
  : B extends DatetimeKind | "time"
    ? ShiftedKind<B, A>
    : WiderKind<A, B>;

// A date plus a day-time interval is a date or a timestamp, by the interval's last field.
type ShiftedKind<Moment extends Kind, Shift extends Kind> = Moment extends "date"
  ? Shift extends "dayTimeInterval" | "unknown"
    ? "unknown"
    : "date"
  : Moment;

/** The kind of `a - b`. */
export type DifferenceKind<A extends Kind, B extends Kind> = B extends DatetimeKind | "time"
  ? "dayTimeInterval"
  : B extends "unknown"
    ? "unknown"
    : SumKind<A, B>;

/** The kind of `a * b`. */
export type ProductKind<A extends Kind, B extends Kind> = A extends IntervalKind
  ? A
  : B extends IntervalKind
    ? B
    : WiderKind<A, B>;

/** The kind of `a / b`. */
export type QuotientKind<A extends Kind, B extends Kind> = FractionalKind<ProductKind<A, B>>;

type FractionalKind<K extends Kind> = K extends IntegralKind | "float" ? "double" : K;

/** The type of `sum(column)`. */
export type SumType<D extends DataType> = D extends UnknownType
  ? ReferenceVia<D, "sum">
  : TypeOfKind<D["kind"] extends IntegralKind ? "long" : FractionalKind<D["kind"]>>;

/** The type of `avg(column)`. */
export type AverageType<D extends DataType> = D extends UnknownType
  ? ReferenceVia<D, "average">
  : TypeOfKind<FractionalKind<D["kind"]>>;

type ReferenceVia<D, Via extends "sum" | "average"> =
  ReferentOf<D> extends Referent<infer Name, "self" | "nullable">
    ? ReferenceType<Name, Via>
    : UnknownType;
