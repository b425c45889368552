import type { ArrayType, ScalarType } from "../types/index.js";
import { converting, toFloat, toFloatVector } from "./define/adapters.js";
import { builtin, type Definition } from "./define/builtin.js";
import type { ArrayInput, Numeric } from "./define/inputs.js";
import type { MaybeNull } from "./define/results.js";

// A column must be an array of floats. An array of numbers is sent as one.

type FloatVector = ArrayType<ScalarType<"float">>;
type Pairwise = MaybeNull<[left: ArrayInput, right: ArrayInput], "float">;

const PAIRWISE: Definition = { adapt: (args) => args.map(toFloatVector), since: "4.2" };
const NORM: Definition = { adapt: converting({ 0: toFloatVector, 1: toFloat }), since: "4.2" };

export const vector_l2_distance: Pairwise = builtin("vector_l2_distance", PAIRWISE);
export const vector_inner_product: Pairwise = builtin("vector_inner_product", PAIRWISE);
export const vector_cosine_similarity: Pairwise = builtin("vector_cosine_similarity", PAIRWISE);
/** `degree` is 1, 2 (the default) or `Infinity`. */
export const vector_norm: MaybeNull<[col: ArrayInput, degree?: Numeric], "float"> = builtin(
  "vector_norm",
  NORM,
);
/** Scales to a norm of 1. */
export const vector_normalize: MaybeNull<[col: ArrayInput, degree?: Numeric], FloatVector> =
  builtin("vector_normalize", NORM);

type Summary = MaybeNull<[col: ArrayInput], ArrayType<ScalarType<"float", false>>>;

/** The sum of a group's vectors. It is kept in floats, so a large group loses precision. */
export const vector_sum: Summary = builtin("vector_sum", { since: "4.2" });
export const vector_avg: Summary = builtin("vector_avg", { since: "4.2" });
