import type { Column, ColumnOf } from "../column/index.js";
import type {
  ArrayType,
  AverageType,
  DatetimeKind,
  IntervalKind,
  Nullable,
  ScalarType,
  StructType,
  TypeOfKind,
} from "../types/index.js";
import { builtin } from "./define/builtin.js";
import type { Fractions, Integral, Numeric, NumericOrInterval } from "./define/inputs.js";
import type {
  InputKind,
  InputType,
  MaybeNull,
  NeverNull,
  OneOrMany,
  Result,
} from "./define/results.js";

type Statistic = MaybeNull<[col: Numeric], "double">;
type PairStatistic = MaybeNull<[y: Numeric, x: Numeric], "double">;

/** The standard deviation of a sample, which divides by n - 1. */
export const stddev_samp: Statistic = builtin("stddev_samp");
export const stddev: Statistic = builtin("stddev");
export const std: Statistic = builtin("std");
/** The standard deviation of a population, which divides by n. */
export const stddev_pop: Statistic = builtin("stddev_pop");
/** The variance of a sample, which divides by n - 1. */
export const var_samp: Statistic = builtin("var_samp");
export const variance: Statistic = builtin("variance");
/** The variance of a population, which divides by n. */
export const var_pop: Statistic = builtin("var_pop");
export const skewness: Statistic = builtin("skewness");
/** The excess kurtosis, which is 0 for a normal distribution. */
export const kurtosis: Statistic = builtin("kurtosis");

/** Pearson's correlation. */
export const corr: PairStatistic = builtin("corr");
export const covar_samp: PairStatistic = builtin("covar_samp");
export const covar_pop: PairStatistic = builtin("covar_pop");

// A least-squares line of y on x, over the rows where neither is null.
export const regr_slope: PairStatistic = builtin("regr_slope");
export const regr_intercept: PairStatistic = builtin("regr_intercept");
export const regr_r2: PairStatistic = builtin("regr_r2");
export const regr_sxx: PairStatistic = builtin("regr_sxx");
export const regr_sxy: PairStatistic = builtin("regr_sxy");
export const regr_syy: PairStatistic = builtin("regr_syy");
export const regr_count: NeverNull<[y: Numeric, x: Numeric], "long"> = builtin("regr_count");
export const regr_avgx: <X extends Numeric>(y: Numeric, x: X) => Column<AverageType<InputType<X>>> =
  builtin("regr_avgx");
export const regr_avgy: <Y extends Numeric>(y: Y, x: Numeric) => Column<AverageType<InputType<Y>>> =
  builtin("regr_avgy");

type InterpolatedKind<K> = K extends IntervalKind | "unknown" ? K : "double";
type Interpolated<A> = TypeOfKind<InterpolatedKind<InputKind<A>>>;

export const median: <A extends NumericOrInterval>(col: A) => Column<Interpolated<A>> =
  builtin("median");
/** The exact percentile at a fraction from 0 to 1, or an array of them for an array. */
export const percentile: <A extends NumericOrInterval, P extends Fractions>(
  col: A,
  fraction: P,
  frequency?: Integral,
) => Result<OneOrMany<P, Interpolated<A>>> = builtin("percentile");
/** A value of the column near the percentile. The error in rank is at most 1 / `accuracy`. */
export const percentile_approx: <A extends Measured, P extends Fractions>(
  col: A,
  fraction: P,
  accuracy?: Integral,
) => Result<OneOrMany<P, InputType<A>>> = builtin("percentile_approx");
export const approx_percentile: typeof percentile_approx = builtin("approx_percentile");

type Measured = NumericOrInterval | ColumnOf<DatetimeKind>;
type Bin<A> = StructType<{ x: Nullable<InputType<A>>; y: ScalarType<"double"> }>;

/** Bins of uneven width, each with its centre `x` and its height `y`. */
export const histogram_numeric: <A extends Measured>(
  col: A,
  bins: Integral,
) => Result<ArrayType<Bin<A>>> = builtin("histogram_numeric");
