import type { Kind } from "../types/index.js";
import { builtin, type Definition } from "./define/builtin.js";
import type {
  ArrayInput,
  Binary,
  Integral,
  Numeric,
  TextOrBinary,
  TextValue,
} from "./define/inputs.js";
import type { NeverNull, NullIfNull } from "./define/results.js";

// Tuple sketches count distinct keys, and keep a summary for each: a double or an integer.
// `mode` says how summaries combine: "sum" (the default), "min", "max" or "alwaysone".

type Mode = [mode?: TextValue];
type Sized = [lgNomEntries?: Integral, ...Mode];
type Aggregate<Params extends unknown[]> = NeverNull<Params, "binary">;
type Build = Aggregate<[key: Numeric | TextOrBinary | ArrayInput, summary: Numeric, ...Sized]>;
type Pair<Extra extends unknown[] = []> = NullIfNull<
  [left: Binary, right: Binary, ...Extra],
  "binary"
>;
type Read<K extends Kind, Extra extends unknown[] = []> = NullIfNull<[sketch: Binary, ...Extra], K>;

const DEFAULT_LG_NOM_ENTRIES = 12;
const PLAIN: Definition = { since: "4.2" };

function modeAt(position: number): Definition {
  return { ...PLAIN, literals: [position] };
}

function sizedAt(position: number): Definition {
  return { ...modeAt(position + 1), defaults: { [position]: DEFAULT_LG_NOM_ENTRIES } };
}

/** A sketch of a group. */
export const tuple_sketch_agg_double: Build = builtin("tuple_sketch_agg_double", sizedAt(2));
export const tuple_sketch_agg_integer: Build = builtin("tuple_sketch_agg_integer", sizedAt(2));

/** The union of the sketches of a group. */
export const tuple_union_agg_double: Aggregate<[sketch: Binary, ...Sized]> = builtin(
  "tuple_union_agg_double",
  sizedAt(1),
);
export const tuple_union_agg_integer: Aggregate<[sketch: Binary, ...Sized]> = builtin(
  "tuple_union_agg_integer",
  sizedAt(1),
);

/** The intersection of the sketches of a group. */
export const tuple_intersection_agg_double: Aggregate<[sketch: Binary, ...Mode]> = builtin(
  "tuple_intersection_agg_double",
  modeAt(1),
);
export const tuple_intersection_agg_integer: Aggregate<[sketch: Binary, ...Mode]> = builtin(
  "tuple_intersection_agg_integer",
  modeAt(1),
);

export const tuple_union_double: Pair<Sized> = builtin("tuple_union_double", sizedAt(2));
export const tuple_union_integer: Pair<Sized> = builtin("tuple_union_integer", sizedAt(2));
export const tuple_intersection_double: Pair<Mode> = builtin(
  "tuple_intersection_double",
  modeAt(2),
);
export const tuple_intersection_integer: Pair<Mode> = builtin(
  "tuple_intersection_integer",
  modeAt(2),
);
export const tuple_difference_double: Pair = builtin("tuple_difference_double", PLAIN);
export const tuple_difference_integer: Pair = builtin("tuple_difference_integer", PLAIN);

/** In the `theta` forms, the right side is a Theta sketch. */
export const tuple_union_theta_double: Pair<Sized> = builtin(
  "tuple_union_theta_double",
  sizedAt(2),
);
export const tuple_union_theta_integer: Pair<Sized> = builtin(
  "tuple_union_theta_integer",
  sizedAt(2),
);
export const tuple_intersection_theta_double: Pair<Mode> = builtin(
  "tuple_intersection_theta_double",
  modeAt(2),
);
export const tuple_intersection_theta_integer: Pair<Mode> = builtin(
  "tuple_intersection_theta_integer",
  modeAt(2),
);
export const tuple_difference_theta_double: Pair = builtin("tuple_difference_theta_double", PLAIN);
export const tuple_difference_theta_integer: Pair = builtin(
  "tuple_difference_theta_integer",
  PLAIN,
);

/** The number of distinct keys. */
export const tuple_sketch_estimate_double: Read<"double"> = builtin(
  "tuple_sketch_estimate_double",
  PLAIN,
);
export const tuple_sketch_estimate_integer: Read<"double"> = builtin(
  "tuple_sketch_estimate_integer",
  PLAIN,
);

/** The share of keys that the sketch keeps. */
export const tuple_sketch_theta_double: Read<"double"> = builtin(
  "tuple_sketch_theta_double",
  PLAIN,
);
export const tuple_sketch_theta_integer: Read<"double"> = builtin(
  "tuple_sketch_theta_integer",
  PLAIN,
);

/** All the summaries, combined. */
export const tuple_sketch_summary_double: Read<"double", Mode> = builtin(
  "tuple_sketch_summary_double",
  modeAt(1),
);
export const tuple_sketch_summary_integer: Read<"long", Mode> = builtin(
  "tuple_sketch_summary_integer",
  modeAt(1),
);
