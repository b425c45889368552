import type { PlainKind, PlainScalar } from "../column/literal-type.js";
import type {
  ArrayType,
  DataType,
  MapType,
  ScalarType,
  StructType,
  UnknownType,
} from "../types/index.js";
import type { Settled } from "./schema.js";

/**
 * The schema that `createDataFrame` infers from rows of type `R`. Every number is a double. Rows
 * that are written out differ in type wherever one holds a null, so a union gives one schema.
 */
export type InferredSchema<R> = Settled<{
  [K in KeyOfAny<R>]: string extends K ? DataType : InferredType<ValueAt<R, K>>;
}>;

type KeyOfAny<R> = R extends unknown ? keyof R : never;
type ValueAt<R, K> = R extends unknown ? (K extends keyof R ? R[K] : undefined) : never;

/** A row as an array. The `[]` makes the compiler keep each position's type. */
export type Tuple = readonly unknown[] | [];

/** The object for a row that is an array. */
export type Zipped<Names extends readonly string[], R> = number extends Names["length"]
  ? Record<string, unknown>
  : {
      [I in keyof Names & `${number}` as Names[I] & string]: R extends unknown
        ? I extends keyof R
          ? R[I]
          : unknown
        : never;
    };

type InferredType<V> = unknown extends V
  ? UnknownType
  : [V] extends [null | undefined]
    ? ScalarType<"null">
    : PresentType<NonNullable<V>, [V] extends [NonNullable<V>] ? false : boolean>;

type PresentType<V, N extends boolean> = [V] extends [number]
  ? ScalarType<"double", N>
  : [V] extends [PlainScalar]
    ? ScalarType<PlainKind<V>, N>
    : NestedType<V, N>;

type NestedType<V, N extends boolean> = [V] extends [readonly (infer Item)[]]
  ? ArrayType<InferredType<Item>, N>
  : [V] extends [ReadonlyMap<infer Key, infer Item>]
    ? MapType<InferredType<Key>, InferredType<Item>, N>
    : [Extract<V, ArrayBufferView | PlainScalar | number>] extends [never]
      ? StructType<InferredSchema<V>, N>
      : UnknownType;
