import type { Expression } from "../plan/expression.js";
import type {
  ArrayType,
  AsKind,
  AsType,
  DataType,
  DatetimeKind,
  GeneratorType,
  IntervalKind,
  Kind,
  Known,
  MapType,
  Nullable,
  NumericKind,
  ScalarType,
  StructType,
  TypeOfKind,
  UnknownType,
  WithNullability,
} from "../types/index.js";
import type { IsUnion } from "../typing/certainty.js";
import type { Literal, LiteralType } from "./literal-type.js";

/** What the compiler knows of a column. None of it exists at run time. */
export interface ColumnTypes<D extends DataType, Name extends string> {
  readonly type: D;
  /** A parameter is compared both ways, so a variable that starts as `c.a` can take `c.a.plus(1)`. */
  named(name: Name): void;
  mayBe(kind: D["kind"]): void;
}

/** Any column. Matching against this is much cheaper for the compiler than against the class. */
export interface AnyColumn<D extends DataType = DataType> {
  readonly node: Expression;
  readonly "~types": { readonly type: D };
}

/** The name that a column has in a `select`. */
export type NameOf<C> = C extends { "~types": { named(name: infer Name extends string): void } }
  ? Name
  : string;

/**
 * A column that may be of one of the kinds. Method parameters are compared both ways, so this
 * accepts a narrower column, and also a plain `Column` about which nothing is known.
 */
export interface ColumnOf<K extends Kind> {
  readonly node: Expression;
  readonly "~types": {
    readonly type: DataType;
    mayBe(kind: K | "unknown" | "null"): void;
  };
}

export type Condition = ColumnOf<"boolean">;

/** A column, or a value that becomes a literal. */
export type Operand = AnyColumn | Literal;

/** The Spark type of a column or a literal. */
export type TypeOf<V> = AsType<
  [V] extends [AnyColumn]
    ? Known<V["~types"]["type"]>
    : [Extract<V, AnyColumn>] extends [never]
      ? LiteralType<V>
      : UnknownType
>;

export type KindOf<V> = TypeOf<V>["kind"];

/** The kind of an operand in arithmetic, where a string is a decimal. */
export type TermKind<V> = AsKind<V extends string ? "decimal" : KindOf<V>>;

/** The kind of an operand of a bitwise operator, where a number past an int is a long. */
export type MaskKind<V> = AsKind<
  V extends number
    ? "double" extends KindOf<V>
      ? Exclude<KindOf<V>, "double"> | "long"
      : "int"
    : KindOf<V>
>;

/** Decimals are read as strings, so a column that may be a decimal takes strings in arithmetic. */
export type DecimalText<D extends DataType> = D["kind"] & ("decimal" | "unknown") extends never
  ? never
  : string;

/** A result of kind `K` that is null when `D` or the operand `V` is. */
export type Strict<K extends Kind, D extends DataType, V> = TypeOfKind<
  K,
  K extends "decimal" ? boolean : D["nullable"] | TypeOf<V>["nullable"]
>;

export type Predicate<D extends DataType, V> = ScalarType<
  "boolean",
  D["nullable"] | TypeOf<V>["nullable"]
>;

/**
 * `Result`, unless it goes where a union of columns is expected that has each of its kinds, as when
 * `reduce` adds up ints and doubles. `Into` is inferred from that place.
 */
export type Folded<Result extends AnyColumn, Into> = [Into] extends [never]
  ? Result
  : [Into] extends [AnyColumn & { valueOf(): never }]
    ? [true, KindOf<Result>] extends [IsUnion<KindOf<Into>>, KindOf<Into>]
      ? Into
      : Result
    : Result;

export type NumberOperand = ColumnOf<NumericKind> | number | bigint;
export type StringOperand = ColumnOf<"string" | "binary"> | string | Uint8Array;
export type ScalableKind = NumericKind | IntervalKind;
export type AddableKind = ScalableKind | DatetimeKind | "time";
export type Addend = ColumnOf<AddableKind> | number | bigint | Date;

/** What a column of kind `K` can be compared with. */
export type Comparable<K extends Kind> = K extends NumericKind
  ? NumberOperand | (K extends "decimal" ? string : never) | null
  : K extends DatetimeKind | "string"
    ? ColumnOf<DatetimeKind | "string"> | string | (K extends "string" ? never : Date) | null
    : K extends "boolean"
      ? Condition | boolean | null
      : K extends "unknown" | "null"
        ? Operand
        : ColumnOf<K> | Literal;

/** Any frame. Columns lie below frames, so here one is known by a method of its own. */
export interface AnyFrame {
  exists(): AnyColumn;
}

export type ItemKey<D extends DataType> = D extends ArrayType
  ? NumberOperand
  : D extends MapType
    ? Comparable<D["key"]["kind"]>
    : Operand;

export type ItemType<D extends DataType> = D extends ArrayType
  ? Nullable<Known<D["element"]>>
  : D extends MapType
    ? Nullable<Known<D["value"]>>
    : UnknownType;

export type FieldName<D extends DataType> = D extends
  StructType<infer S> | ArrayType<StructType<infer S>>
  ? keyof S & string
  : string;

/** A field of a struct, or of each struct in an array. */
export type FieldType<D extends DataType, Name extends string> = D extends StructType
  ? Member<D, Name>
  : D extends ArrayType<infer Element extends StructType>
    ? ArrayType<Member<Element, Name>, D["nullable"]>
    : UnknownType;

export type Member<D extends StructType, Name extends string> = WithNullability<
  Known<D["byName"][Name]>,
  D["nullable"] | D["byName"][Name]["nullable"]
>;

/** The columns of a generator under new names. */
export type RenamedGenerator<D extends DataType, Names extends readonly string[]> = GeneratorType<{
  [I in keyof Names & `${number}` as Names[I]]: D extends GeneratorType
    ? I extends keyof D["order"]
      ? Extract<D["order"][I], DataType>
      : UnknownType
    : UnknownType;
}>;

interface NamedTypes {
  boolean: "boolean";
  byte: "byte";
  tinyint: "byte";
  short: "short";
  smallint: "short";
  int: "int";
  integer: "int";
  long: "long";
  bigint: "long";
  float: "float";
  double: "double";
  string: "string";
  binary: "binary";
  date: "date";
  timestamp: "timestamp";
  timestamp_ntz: "timestampNtz";
  variant: "variant";
  [decimal: `decimal${string}`]: "decimal";
}

/** The type that a cast gives, for a target from `T` or in SQL. A cast may yield null. */
export type CastType<Target> = Target extends DataType
  ? Nullable<Known<Target>>
  : Target extends keyof NamedTypes
    ? TypeOfKind<NamedTypes[Target]>
    : UnknownType;
