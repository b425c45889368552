import type { ColumnOf } from "../column/index.js";
import type { Kind, TypeOfKind } from "../types/index.js";
import { builtin, type Definition } from "./define/builtin.js";
import type { ArrayInput, Binary, Integral, Numeric } from "./define/inputs.js";
import type { NeverNull, NullIfNull, NullIn, OneOrMany, Result } from "./define/results.js";

// KLL sketches estimate quantiles. Each function has a form for longs, floats and doubles.

type Build<Input> = NeverNull<[col: Input, k?: Integral], "binary">;
type Merge = NullIfNull<[left: Binary, right: Binary], "binary">;
type Read<K extends Kind> = NullIfNull<[sketch: Binary], K>;
type Query<K extends Kind> = <A extends Binary, Q extends Numeric | ArrayInput>(
  sketch: A,
  at: Q,
) => Result<OneOrMany<Q, TypeOfKind<K>>, NullIn<[A, Q]>>;

const KLL: Definition = { since: "4.1" };
const MERGE_AGG: Definition = { since: "4.1.2" };

/** A sketch of a group. A larger `k` is more accurate; the default is 200. */
export const kll_sketch_agg_bigint: Build<Integral> = builtin("kll_sketch_agg_bigint", KLL);
export const kll_sketch_agg_float: Build<ColumnOf<"float"> | string> = builtin(
  "kll_sketch_agg_float",
  KLL,
);
export const kll_sketch_agg_double: Build<ColumnOf<"float" | "double"> | string> = builtin(
  "kll_sketch_agg_double",
  KLL,
);

/** Merges the sketches of a group. */
export const kll_merge_agg_bigint: Build<Binary> = builtin("kll_merge_agg_bigint", MERGE_AGG);
export const kll_merge_agg_float: Build<Binary> = builtin("kll_merge_agg_float", MERGE_AGG);
export const kll_merge_agg_double: Build<Binary> = builtin("kll_merge_agg_double", MERGE_AGG);

/** Merges two sketches. */
export const kll_sketch_merge_bigint: Merge = builtin("kll_sketch_merge_bigint", KLL);
export const kll_sketch_merge_float: Merge = builtin("kll_sketch_merge_float", KLL);
export const kll_sketch_merge_double: Merge = builtin("kll_sketch_merge_double", KLL);

/** How many values the sketch has seen. */
export const kll_sketch_get_n_bigint: Read<"long"> = builtin("kll_sketch_get_n_bigint", KLL);
export const kll_sketch_get_n_float: Read<"long"> = builtin("kll_sketch_get_n_float", KLL);
export const kll_sketch_get_n_double: Read<"long"> = builtin("kll_sketch_get_n_double", KLL);

/** A description, for people. */
export const kll_sketch_to_string_bigint: Read<"string"> = builtin(
  "kll_sketch_to_string_bigint",
  KLL,
);
export const kll_sketch_to_string_float: Read<"string"> = builtin(
  "kll_sketch_to_string_float",
  KLL,
);
export const kll_sketch_to_string_double: Read<"string"> = builtin(
  "kll_sketch_to_string_double",
  KLL,
);

/** The value at a rank from 0 to 1, or an array of them for an array. */
export const kll_sketch_get_quantile_bigint: Query<"long"> = builtin(
  "kll_sketch_get_quantile_bigint",
  KLL,
);
export const kll_sketch_get_quantile_float: Query<"float"> = builtin(
  "kll_sketch_get_quantile_float",
  KLL,
);
export const kll_sketch_get_quantile_double: Query<"double"> = builtin(
  "kll_sketch_get_quantile_double",
  KLL,
);

/** The rank of a value, from 0 to 1, or an array of them for an array. */
export const kll_sketch_get_rank_bigint: Query<"double"> = builtin(
  "kll_sketch_get_rank_bigint",
  KLL,
);
export const kll_sketch_get_rank_float: Query<"double"> = builtin("kll_sketch_get_rank_float", KLL);
export const kll_sketch_get_rank_double: Query<"double"> = builtin(
  "kll_sketch_get_rank_double",
  KLL,
);
