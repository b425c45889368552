import { builtin } from "./define/builtin.js";
import type { Integral, Numeric, NumericOrInterval } from "./define/inputs.js";
import type {
  InputKind,
  KeepsType,
  KeepsTypeOrNull,
  MaybeNull,
  NeverNull,
  NullIfNull,
  Result,
} from "./define/results.js";

type OfNumber = MaybeNull<[col: Numeric], "double">;
type OfTwoNumbers = NullIfNull<[left: Numeric, right: Numeric], "double">;

export const e: NeverNull<[], "double"> = builtin("e");
export const pi: NeverNull<[], "double"> = builtin("pi");

export const abs: KeepsType<[col: NumericOrInterval]> = builtin("abs");
export const negative: KeepsType<[col: NumericOrInterval]> = builtin("negative");
export const negate: typeof negative = negative;
export const positive: KeepsType<[col: NumericOrInterval]> = builtin("positive");
/** -1, 0 or 1. */
export const signum: MaybeNull<[col: NumericOrInterval], "double"> = builtin("signum");
export const sign: typeof signum = builtin("sign");

export const sqrt: OfNumber = builtin("sqrt");
export const cbrt: OfNumber = builtin("cbrt");
export const pow: NullIfNull<[base: Numeric, exponent: Numeric], "double"> = builtin("power");
export const power: typeof pow = pow;
export const hypot: OfTwoNumbers = builtin("hypot");
export const exp: OfNumber = builtin("exp");
/** `exp(x) - 1`, accurate near 0. */
export const expm1: OfNumber = builtin("expm1");
/** Null outside 0 to 20. */
export const factorial: MaybeNull<[col: Integral], "long"> = builtin("factorial");

/** The natural logarithm. Like every logarithm here, it is null for 0 and below. */
export const ln: OfNumber = builtin("ln");
export const log2: OfNumber = builtin("log2");
export const log10: OfNumber = builtin("log10");
/** `ln(1 + x)`, accurate near 0. */
export const log1p: OfNumber = builtin("log1p");
/** `log(x)` is the natural logarithm. With two arguments the base comes first. */
export const log: MaybeNull<[col: Numeric] | [base: Numeric, col: Numeric], "double"> =
  builtin("log");

export const sin: OfNumber = builtin("sin");
export const cos: OfNumber = builtin("cos");
export const tan: OfNumber = builtin("tan");
export const cot: OfNumber = builtin("cot");
export const sec: OfNumber = builtin("sec");
export const csc: OfNumber = builtin("csc");
export const asin: OfNumber = builtin("asin");
export const acos: OfNumber = builtin("acos");
export const atan: OfNumber = builtin("atan");
/** The angle of the point (x, y), in radians. */
export const atan2: NullIfNull<[y: Numeric, x: Numeric], "double"> = builtin("atan2");
export const sinh: OfNumber = builtin("sinh");
export const cosh: OfNumber = builtin("cosh");
export const tanh: OfNumber = builtin("tanh");
export const asinh: OfNumber = builtin("asinh");
export const acosh: OfNumber = builtin("acosh");
export const atanh: OfNumber = builtin("atanh");
export const degrees: OfNumber = builtin("degrees");
export const radians: OfNumber = builtin("radians");

interface ToWhole {
  <A extends Numeric>(col: A): Result<WholeKind<InputKind<A>>>;
  (col: Numeric, scale: Integral): Result<"decimal">;
}

type WholeKind<K> = K extends "decimal" | "unknown" ? K : "long";

/** Rounds up, to a whole number or to `scale` decimal places. */
export const ceil: ToWhole = builtin("ceil");
export const ceiling: ToWhole = builtin("ceiling");
/** Rounds down, to a whole number or to `scale` decimal places. */
export const floor: ToWhole = builtin("floor");
/** Rounds halves away from zero. */
export const round: KeepsTypeOrNull<[col: Numeric, scale?: Integral]> = builtin("round");
/** Rounds halves to the even neighbour. */
export const bround: typeof round = builtin("bround");
/** The nearest whole number, as a double. Halves go to the even neighbour. */
export const rint: OfNumber = builtin("rint");
/** Which of `count` equal buckets holds the value, from 1. Outside the range, 0 or `count + 1`. */
export const width_bucket: MaybeNull<
  [col: NumericOrInterval, min: NumericOrInterval, max: NumericOrInterval, count: Integral],
  "long"
> = builtin("width_bucket");
