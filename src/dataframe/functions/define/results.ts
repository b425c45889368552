import type { AnyColumn, Column, TypeOf } from "../../column/index.js";
import type {
  ArrayType,
  AsKind,
  AsType,
  CommonType,
  DataType,
  Kind,
  Known,
  MapType,
  NotNull,
  Nullable,
  ReferenceType,
  ScalarType,
  StructType,
  TypeOfKind,
  UnknownType,
  WithNullability,
} from "../../types/index.js";
import type { NullFrom, TakesText } from "./inputs.js";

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
export type Result<R, N = boolean> = Column<
  AsType<Typed<R, [N] extends [false] ? false : boolean>>
>;

type Typed<R, N extends boolean> = R extends Kind
  ? TypeOfKind<R, N>
  : R extends DataType
    ? WithNullability<R, N>
    : never;

/** The type of an argument for which a string is a column's name. */
export type InputType<A> = AsType<NamedOrGiven<A>>;

type NamedOrGiven<A> = [A] extends [string]
  ? string extends A
    ? UnknownType
    : ReferenceType<A, "self">
  : [Extract<A, string>] extends [never]
    ? TypeOf<A>
    : UnknownType;

export type KindsIn<Args extends unknown[]> = AsKind<
  { [I in keyof Args]: InputKind<Args[I]> }[number]
>;
export type InputKind<A> = AsKind<InputType<A>["kind"]>;

/** `false` when the argument is never null, and otherwise `boolean`. */
export type NullOf<A, Param = never> = A extends AnyColumn | number | bigint | null
  ? TypeOf<A>["nullable"] | NullOnConversion<TypeOf<A>["kind"], Param>
  : A extends string
    ? TakesText extends Param
      ? false
      : boolean
    : false;

type NullOnConversion<K, Param> = K extends unknown
  ? NullFrom<K> extends Param
    ? boolean
    : false
  : never;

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
export type CommonInput<Args> = Common<{ [I in keyof Args]: InputType<Args[I]> }>;

/** The type that Spark converts a list of types to. */
export type Common<Types> = AsType<Folded<Types, ScalarType<"null", false>>>;

type Folded<Types, Seen> = Types extends readonly [infer First, ...infer Rest]
  ? Folded<Rest, CommonType<AsType<Seen>, AsType<First>>>
  : Types extends readonly []
    ? Seen
    : Types extends readonly (infer Each)[]
      ? CommonType<AsType<Seen>, AsType<Each>>
      : never;

export type ElementOf<A> = AsType<ElementType<InputType<A>>>;
export type KeyOf<A> = AsType<MapPart<InputType<A>, "key">>;
export type ValueOf<A> = AsType<MapPart<InputType<A>, "value">>;

type MapPart<D, Part extends "key" | "value"> = D extends MapType ? Known<D[Part]> : UnknownType;

export type ElementType<D> = D extends ArrayType ? Known<D["element"]> : UnknownType;

/** `D` with null allowed at every depth, except in the keys of maps. */
export type DeepNullable<D> = AsType<Loosened<Known<AsType<D>>>>;

type Loosened<D> = D extends ArrayType
  ? ArrayType<DeepNullable<D["element"]>>
  : D extends MapType
    ? MapType<NotNull<DeepNullable<D["key"]>>, DeepNullable<D["value"]>>
    : D extends StructType
      ? StructType<{ [Name in keyof D["byName"]]: DeepNullable<D["byName"][Name]> }>
      : Nullable<AsType<D>>;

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
