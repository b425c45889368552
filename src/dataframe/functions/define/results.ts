import type { AnyColumn, Column, TypeOf } from "../../column/index.js";
import type {
  ArrayType,
  CommonType,
  DataType,
  Kind,
  Known,
  MapType,
  Nullable,
  ReferenceType,
  ScalarType,
  StructType,
  TypeOfKind,
  UnknownType,
  WithNullability,
} from "../../types/index.js";
import type { StringsAre } from "./inputs.js";

// Most functions have one of these three signatures. `R` is a kind, or a whole type.

/** A function whose result is never null. */
export type NeverNull<Params extends unknown[], R extends Kind | DataType> = (
  ...args: Params
) => Result<R, false>;

/** A function that Spark allows to give null whatever its arguments are. */
export type MaybeNull<Params extends unknown[], R extends Kind | DataType> = (
  ...args: Params
) => Result<R>;

/** A function that gives null only when an argument is null. */
export type NullIfNull<Params extends unknown[], R extends Kind | DataType> = <Args extends Params>(
  ...args: Args
) => Result<R, NullIn<Args, Params>>;

/** A function that gives the type of its first argument, and null only when an argument is null. */
export type KeepsType<Params extends unknown[]> = <Args extends Params>(
  ...args: Args
) => Result<InputType<Args[0]>, NullIn<Args, Params>>;

/** A function that gives the type of its first argument, or null. */
export type KeepsTypeOrNull<Params extends unknown[]> = <Args extends Params>(
  ...args: Args
) => Result<InputType<Args[0]>>;

/** A column of a kind or type, which is never null when `N` is `false`. */
export type Result<R extends Kind | DataType, N extends boolean = boolean> = Column<
  R extends DataType ? WithNullability<R, N> : TypeOfKind<R & Kind, N>
>;

/** The type of an argument for which a string is a column's name. */
export type InputType<A> = [A] extends [string]
  ? string extends A
    ? UnknownType
    : ReferenceType<A, "self">
  : [Extract<A, string>] extends [never]
    ? TypeOf<A>
    : UnknownType;

export type InputKind<A> = InputType<A>["kind"];

/** `false` when the argument is never null, and otherwise `boolean`. */
export type NullOf<A, Param = never> = A extends AnyColumn
  ? A["~types"]["type"]["nullable"] | NullFromParsing<A["~types"]["type"], Param>
  : A extends string
    ? StringsAre<"literals"> extends Param
      ? false
      : boolean
    : A extends null
      ? boolean
      : false;

type NullFromParsing<D extends DataType, Param> =
  StringsAre<"parsed"> extends Param ? ("string" extends D["kind"] ? boolean : false) : false;

/** `false` when no argument is ever null, and otherwise `boolean`. */
export type NullIn<Args extends readonly unknown[], Params = []> =
  false | { [I in keyof Args]: NullOf<Args[I], Params[I & keyof Params]> }[number];

/** `false` when some argument is never null, and otherwise `boolean`. */
export type NullInAll<Args extends readonly unknown[]> = Args extends readonly [
  infer First,
  ...infer Rest,
]
  ? NullOf<First> extends false
    ? false
    : NullInAll<Rest>
  : Args extends readonly [...infer Rest, infer Last]
    ? NullInAll<[Last, ...Rest]>
    : boolean;

/** The type that Spark converts all the arguments to. */
export type CommonInput<
  Args extends readonly unknown[],
  Seen extends DataType = ScalarType<"null", false>,
> = Args extends readonly [infer First, ...infer Rest]
  ? CommonInput<Rest, CommonType<Seen, InputType<First>>>
  : Args extends readonly []
    ? Seen
    : CommonType<Seen, InputType<Args[number]>>;

export type ElementOf<A> = ElementType<InputType<A>>;
export type KeyOf<A> = InputType<A> extends MapType<infer Key> ? Known<Key> : UnknownType;
export type ValueOf<A> =
  InputType<A> extends MapType<DataType, infer Value> ? Known<Value> : UnknownType;

export type ElementType<D> = D extends ArrayType ? Known<D["element"]> : UnknownType;

/** `D` with null allowed at every depth, except in the keys of maps. */
export type DeepNullable<D extends DataType> = D extends ArrayType
  ? ArrayType<DeepNullable<Known<D["element"]>>>
  : D extends MapType
    ? MapType<
        WithNullability<DeepNullable<Known<D["key"]>>, false>,
        DeepNullable<Known<D["value"]>>
      >
    : D extends StructType
      ? StructType<{ [Name in keyof D["byName"]]: DeepNullable<Known<D["byName"][Name]>> }>
      : Nullable<D>;

/** "binary" for bytes, "string" for other known kinds. */
export type TextKind<K extends Kind> = K extends "binary" | "unknown" ? K : "string";

/** "timestampNtz" for itself, "timestamp" for other known kinds. */
export type TimestampKind<K extends Kind> = K extends "timestampNtz" | "unknown" ? K : "timestamp";

/** An array of `D` when the argument is an array, and otherwise `D`. */
export type OneOrMany<A, D extends DataType> = A extends readonly unknown[] | AnyColumn<ArrayType>
  ? ArrayType<WithNullability<D, false>>
  : "unknown" extends InputKind<A>
    ? UnknownType
    : D;

/** What joining values of these kinds gives: bytes when all are bytes, and otherwise text. */
export type JoinedKind<K extends Kind> = [K] extends ["binary" | "unknown"]
  ? "unknown" extends K
    ? "unknown"
    : "binary"
  : "string";

/** `false` when neither the array nor any of its elements is ever null. */
export type NullWithin<A> = NullOf<A> | ElementOf<A>["nullable"];
