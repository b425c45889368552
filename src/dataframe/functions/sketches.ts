import { seededAt } from "./define/adapters.js";
import { builtin, type Definition } from "./define/builtin.js";
import type { ArrayInput, Binary, Bool, Integral, Numeric, TextOrBinary } from "./define/inputs.js";
import type { NeverNull, NullIfNull } from "./define/results.js";

// A sketch is a small summary, in bytes, that can be stored and merged. `lg` sizes are powers of 2.

type Estimate = NullIfNull<[sketch: Binary], "long">;
type Pair<Extra extends unknown[] = []> = NullIfNull<
  [left: Binary, right: Binary, ...Extra],
  "binary"
>;

/** A sketch of how often each value occurs. `eps` is the relative error allowed. */
export const count_min_sketch: NeverNull<
  [col: Integral | TextOrBinary, eps: Numeric, confidence: Numeric, seed?: Integral],
  "binary"
> = builtin("count_min_sketch", { adapt: seededAt(3) });

// HyperLogLog sketches count distinct values.
export const hll_sketch_agg: NeverNull<
  [col: Integral | TextOrBinary, lgConfigK?: Integral],
  "binary"
> = builtin("hll_sketch_agg");
export const hll_union_agg: NeverNull<[sketch: Binary, allowDifferentLgConfigK?: Bool], "binary"> =
  builtin("hll_union_agg");
export const hll_union: Pair<[allowDifferentLgConfigK?: Bool]> = builtin("hll_union");
export const hll_sketch_estimate: Estimate = builtin("hll_sketch_estimate");

const THETA: Definition = { since: "4.1" };

// Theta sketches count distinct values too, and can be intersected and subtracted.
export const theta_sketch_agg: NeverNull<
  [col: Numeric | TextOrBinary | ArrayInput, lgNomEntries?: Integral],
  "binary"
> = builtin("theta_sketch_agg", THETA);
export const theta_union_agg: NeverNull<[sketch: Binary, lgNomEntries?: Integral], "binary"> =
  builtin("theta_union_agg", THETA);
export const theta_intersection_agg: NeverNull<[sketch: Binary], "binary"> = builtin(
  "theta_intersection_agg",
  THETA,
);
export const theta_union: Pair<[lgNomEntries?: Integral]> = builtin("theta_union", THETA);
export const theta_intersection: Pair = builtin("theta_intersection", THETA);
export const theta_difference: Pair = builtin("theta_difference", THETA);
export const theta_sketch_estimate: Estimate = builtin("theta_sketch_estimate", THETA);
