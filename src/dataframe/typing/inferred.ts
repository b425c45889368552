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

/** The schema that `createDataFrame` infers from rows of type `R`. Every number is a double. */
export type InferredSchema<R> = Settled<{
  -readonly [K in keyof R]-?: string extends K ? DataType : InferredType<R[K]>;
}>;

type InferredType<V> = unknown extends V
  ? UnknownType
  : [V] extends [null | undefined]
    ? ScalarType<"null">
    : PresentType<NonNullable<V>, [V] extends [NonNullable<V>] ? false : boolean>;

type PresentType<V, N extends boolean> = V extends number
  ? ScalarType<"double", N>
  : V extends PlainScalar
    ? ScalarType<PlainKind<V>, N>
    : NestedType<V, N>;

type NestedType<V, N extends boolean> = V extends readonly (infer Item)[]
  ? ArrayType<InferredType<Item>, N>
  : V extends ReadonlyMap<infer Key, infer Item>
    ? MapType<InferredType<Key>, InferredType<Item>, N>
    : V extends ArrayBufferView
      ? UnknownType
      : StructType<InferredSchema<V>, N>;
