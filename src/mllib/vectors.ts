import { F, T } from "../dataframe/index.js";
import type { ArrayType, Column, ScalarType, StructType, UnknownType } from "../dataframe/index.js";
import type { ArrayInput } from "../dataframe/functions/define/inputs.js";
import { denseValues, VECTOR_CLASS, type StoredVector } from "../dataframe/plan/ml.js";

const STORED = T.struct({
  type: T.notNull(T.byte),
  size: T.int,
  indices: T.array(T.notNull(T.int)),
  values: T.notNull(T.array(T.notNull(T.double))),
});

/** The type of a column of MLlib's vectors. */
export interface VectorType extends UnknownType {
  readonly name: typeof VECTOR_CLASS;
  readonly storedAs: StructType<typeof STORED.byName>;
}

/** A vector as a row holds it, dense or sparse, or plainly its numbers. */
export type Vector = StoredVector | readonly number[];

/** For a schema that is given to `as`. */
export const vectorType: VectorType = Object.freeze({
  ...T.unknown,
  name: VECTOR_CLASS,
  storedAs: STORED,
});

/** All the numbers of a vector in a row, with a sparse one's zeros filled in. */
export function toArray(vector: Vector): number[] {
  return "values" in vector && "indices" in vector ? denseValues(vector) : [...vector];
}

/** A column of dense vectors, from one of arrays of numbers. */
export function array_to_vector(column: ArrayInput): Column<VectorType> {
  return F.call<VectorType>("array_to_vector", column);
}

/** A column of arrays of doubles, from one of vectors. */
export function vector_to_array(
  column: string | Column<UnknownType>,
): Column<ArrayType<ScalarType<"double", false>>> {
  return F.call("vector_to_array", column, F.lit("float64"));
}
