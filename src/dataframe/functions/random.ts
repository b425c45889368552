import type { Column } from "../column/index.js";
import { seededAt } from "./define/adapters.js";
import { builtin } from "./define/builtin.js";
import type { ArrayInput, Integral, Numeric } from "./define/inputs.js";
import type { CommonInput, KeepsType, NeverNull } from "./define/results.js";

// Without a seed, one is drawn when the column is made, so a frame keeps its values.

/** Uniform from 0 up to 1. */
export const rand: NeverNull<[seed?: Integral], "double"> = builtin("rand", { adapt: seededAt(0) });
export const random: typeof rand = rand;
/** Normal, with mean 0 and deviation 1. */
export const randn: typeof rand = builtin("randn", { adapt: seededAt(0) });
/** Uniform between two constants. The values are whole when both bounds are. */
export const uniform: <A extends Numeric, B extends Numeric>(
  min: A,
  max: B,
  seed?: Integral,
) => Column<CommonInput<[A, B]>> = builtin("uniform", { adapt: seededAt(2) });
/** Random letters and digits. */
export const randstr: NeverNull<[length: Integral, seed?: Integral], "string"> = builtin(
  "randstr",
  { adapt: seededAt(1) },
);
/** The elements in random order. */
export const shuffle: KeepsType<[col: ArrayInput, seed?: Integral]> = builtin("shuffle", {
  adapt: seededAt(1),
});
/** A random UUID. Without a seed, every action gives new ones. */
export const uuid: NeverNull<[seed?: Integral], "string"> = builtin("uuid");
