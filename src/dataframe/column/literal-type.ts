import type { ArrayType, MapType, ScalarType, StructType, UnknownType } from "../types/index.js";

export type ScalarLiteral = null | boolean | number | bigint | string | Date | Uint8Array;

/** A JavaScript value that can stand in a plan. */
export type Literal =
  | ScalarLiteral
  | Float64Array
  | Float32Array
  | Int32Array
  | BigInt64Array
  | readonly Literal[]
  | ReadonlyMap<Literal, Literal>
  | { readonly [field: string]: Literal };

/** The Spark type of a literal. A number is an int when it is whole and fits, else a double. */
export type LiteralType<V> = [V] extends [null]
  ? ScalarType<"null">
  : PresentType<NonNullable<V>, null extends V ? boolean : false>;

type PresentType<V, N extends boolean> = V extends number
  ? ScalarType<NumberKind<V>, N>
  : V extends PlainScalar
    ? ScalarType<PlainKind<V>, N>
    : Literal[] extends V
      ? UnknownType
      : NestedType<V, N>;

/** The values whose Spark type follows from their JavaScript type alone. */
export type PlainScalar = Exclude<ScalarLiteral, number | null>;

export type PlainKind<V extends PlainScalar> = V extends string
  ? "string"
  : V extends boolean
    ? "boolean"
    : V extends bigint
      ? "long"
      : V extends Date
        ? "timestamp"
        : "binary";

type NestedType<V, N extends boolean> = V extends readonly (infer Item)[]
  ? ArrayType<LiteralType<Item>, N>
  : V extends ReadonlyMap<infer Key, infer Item>
    ? Literal extends Item
      ? UnknownType
      : MapType<LiteralType<Key>, LiteralType<Item>, N>
    : V extends { [Symbol.toStringTag]: infer Tag extends keyof VectorKinds }
      ? ArrayType<ScalarType<VectorKinds[Tag]>, N>
      : string extends keyof V
        ? UnknownType
        : StructType<{ -readonly [K in keyof V]: LiteralType<V[K]> }, N>;

interface VectorKinds {
  Float64Array: "double";
  Float32Array: "float";
  Int32Array: "int";
  BigInt64Array: "long";
}

/** Whether the text has ten characters or more, and so may be past the range of an int. */
type IsLong<Text, Seen extends 0[] = []> = Seen["length"] extends 10
  ? true
  : Text extends `${string}${infer Rest}`
    ? IsLong<Rest, [...Seen, 0]>
    : false;

type NumberKind<V extends number> = number extends V
  ? "int" | "double"
  : `${V}` extends `${bigint}`
    ? IsLong<`${V}`> extends true
      ? "int" | "double"
      : "int"
    : "double";
