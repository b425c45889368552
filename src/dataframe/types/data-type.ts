/*
 * A data type is a frozen plain object, and its TypeScript type doubles as the compile-time type
 * of a column. `nullable: false` means never null and `nullable: boolean` means maybe null, so a
 * non-null type is a subtype of its nullable form, and nullabilities combine with a plain `|`.
 */

export type IntegralKind = "byte" | "short" | "int" | "long";
export type NumericKind = IntegralKind | "float" | "double" | "decimal";
export type DatetimeKind = "date" | "timestamp" | "timestampNtz";
export type IntervalKind = "yearMonthInterval" | "dayTimeInterval" | "calendarInterval";

/** The kinds that take no parameters. */
export type ScalarKind =
  | Exclude<NumericKind, "decimal">
  | DatetimeKind
  | IntervalKind
  | "boolean"
  | "string"
  | "binary"
  | "time"
  | "variant"
  | "null";

export interface ScalarType<K extends ScalarKind = ScalarKind, N extends boolean = boolean> {
  readonly kind: K;
  readonly nullable: N;
}

export interface DecimalType<N extends boolean = boolean> {
  readonly kind: "decimal";
  readonly nullable: N;
  readonly precision: number;
  readonly scale: number;
}

export interface ArrayType<E extends DataType = DataType, N extends boolean = boolean> {
  readonly kind: "array";
  readonly nullable: N;
  readonly element: E;
}

export interface MapType<
  K extends DataType = DataType,
  V extends DataType = DataType,
  N extends boolean = boolean,
> {
  readonly kind: "map";
  readonly nullable: N;
  readonly key: K;
  readonly value: V;
}

/** Notes on a column, such as its `comment`. Spark keeps them, and stores them in Parquet and ORC. */
export interface Metadata {
  readonly [key: string]: MetadataValue | readonly MetadataValue[] | null;
}

type MetadataValue = string | number | boolean | Metadata;

export interface Field {
  readonly name: string;
  readonly type: DataType;
  readonly metadata?: Metadata;
}

export interface StructType<S extends AnySchema = Schema, N extends boolean = boolean> {
  readonly kind: "struct";
  readonly nullable: N;
  /** In Spark's order, repeated names included. An object would move names like "2024" first. */
  readonly fields: readonly Field[];
  readonly byName: S;
}

/** A type that only the server knows. Every operation accepts it, and its values are `unknown`. */
export interface UnknownType {
  readonly kind: "unknown";
  readonly nullable: boolean;
  /** What the server calls it: "geometry", or the Java class of a user-defined type. */
  readonly name?: string;
  /** How a user-defined type is stored. */
  readonly storedAs?: DataType;
}

export type DataType = ScalarType | DecimalType | ArrayType | MapType | StructType | UnknownType;
export type Kind = DataType["kind"];

/**
 * Declares that a computed type is a `DataType`. Otherwise the compiler proves it by walking every
 * branch, which takes seconds for a nested conditional type and forever for a recursive one.
 */
export type AsType<Computed> = Computed extends infer D extends DataType ? D : never;
export type AsKind<Computed> = Computed extends infer K extends Kind ? K : never;

/** Column types by name. `Schema` itself is the schema of a frame of unknown shape. */
export interface Schema {
  readonly [name: string]: DataType;
}

/**
 * What every schema extends, one written as an `interface` too. TypeScript lets an interface stand
 * for an index signature only if that holds `any`. No value or column takes its type from here.
 */
export interface AnySchema {
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- See above.
  readonly [name: string]: any;
}

/** The constraint on a schema `S` that a caller gives, as a type or as an `interface`. */
export type SchemaLike<S> = Schema | (AnySchema & { readonly [K in keyof S]: DataType });

/** Marks a column that a frame may lack, as its name was one of several. Compile time only. */
export interface MayBeAbsent {
  readonly mayBeAbsent: true;
}
