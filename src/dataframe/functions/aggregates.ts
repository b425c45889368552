import type { Column } from "../column/index.js";
import type {
  ArrayType,
  AverageType,
  Expect,
  IntervalKind,
  NotNull,
  Nullable,
  NumericKind,
  SumType,
} from "../types/index.js";
import { builtin } from "./define/builtin.js";
import type {
  Anything,
  ArrayInput,
  Atomic,
  Bool,
  Numeric,
  Orderable,
  TextOrBinaryValue,
} from "./define/inputs.js";
import type {
  ElementOf,
  InputKind,
  InputType,
  KeepsTypeOrNull,
  MaybeNull,
  NeverNull,
  Result,
  TextKind,
} from "./define/results.js";

type Summable<A> = A &
  Expect<InputType<A>, NumericKind | IntervalKind, "Expected a number or an interval">;
type Sum = <A extends Anything>(col: Summable<A>) => Column<SumType<InputType<A>>>;
type Average = <A extends Anything>(col: Summable<A>) => Column<AverageType<InputType<A>>>;

/** The number of rows where the column is not null. `count("*")` and `count()` count them all. */
export const count: NeverNull<[col?: Anything], "long"> = builtin("count", {
  adapt: (args) => (args.length === 0 ? ["*"] : args),
});
/** The number of distinct combinations that hold no null. */
export const count_distinct: NeverNull<[col: Orderable, ...cols: Orderable[]], "long"> = builtin(
  "count",
  { distinct: true },
);
export const countDistinct: typeof count_distinct = count_distinct;
export const count_if: NeverNull<[condition: Bool], "long"> = builtin("count_if");
/** `rsd` is the relative standard deviation allowed, 0.05 by default. */
export const approx_count_distinct: NeverNull<[col: Anything, rsd?: number], "long"> =
  builtin("approx_count_distinct");

/** Whole numbers sum to a long, floats to a double and decimals to a decimal. */
export const sum: Sum = builtin("sum");
export const sum_distinct: Sum = builtin("sum", { distinct: true });
/** The sum, or null on overflow. */
export const try_sum: Sum = builtin("try_sum");
/** A double, except that decimals and intervals keep their kind. */
export const avg: Average = builtin("avg");
export const mean: Average = avg;
/** The average, or null on overflow. */
export const try_avg: Average = builtin("try_avg");
export const product: MaybeNull<[col: Numeric], "double"> = builtin("product");

export const min: KeepsTypeOrNull<[col: Orderable]> = builtin("min");
export const max: KeepsTypeOrNull<[col: Orderable]> = builtin("max");

interface Extreme {
  <A extends Anything>(col: A, order: Orderable): Result<InputType<A>>;
  <A extends Anything>(
    col: A,
    order: Orderable,
    k: number,
  ): Result<ArrayType<Nullable<InputType<A>>>>;
}

/** The value in the row where `order` is smallest. With `k`, an array of the first k. */
export const min_by: Extreme = builtin("min_by", { formsSince: { 3: "4.2" } });
/** The value in the row where `order` is largest. With `k`, an array of the first k. */
export const max_by: Extreme = builtin("max_by", { formsSince: { 3: "4.2" } });

type OneValue = KeepsTypeOrNull<[col: Anything, ignoreNulls?: Bool]>;

/** The first value met. Outside an ordered window, which one that is may vary. */
export const first: OneValue = builtin("first");
export const first_value: OneValue = builtin("first_value");
/** The last value met. Outside an ordered window, which one that is may vary. */
export const last: OneValue = builtin("last");
export const last_value: OneValue = builtin("last_value");
export const any_value: OneValue = builtin("any_value");
/** The most frequent value. With `deterministic`, the lowest of those that tie. */
export const mode: KeepsTypeOrNull<[col: Anything, deterministic?: boolean]> = builtin("mode");

/** Whether every value is true. Nulls are skipped. */
export const bool_and: MaybeNull<[col: Bool], "boolean"> = builtin("bool_and");
export const every: typeof bool_and = builtin("every");
/** Whether any value is true. Nulls are skipped. */
export const bool_or: MaybeNull<[col: Bool], "boolean"> = builtin("bool_or");
export const some: typeof bool_or = builtin("some");

type Collect = <A extends Anything>(col: A) => Result<ArrayType<NotNull<InputType<A>>>, false>;

/** The values that are not null, in no fixed order. */
export const collect_list: Collect = builtin("collect_list");
export const array_agg: Collect = builtin("array_agg");
/** The distinct values that are not null, in no fixed order. */
export const collect_set: Collect = builtin("collect_set");
/** The distinct elements of all the arrays. */
export const collect_union: <A extends ArrayInput>(
  col: A,
) => Result<ArrayType<NotNull<ElementOf<A>>>, false> = builtin("collect_union", { since: "4.3" });

type Join = <A extends Atomic>(
  col: A,
  delimiter?: TextOrBinaryValue,
) => Result<TextKind<InputKind<A>>>;

/** The values that are not null, joined in no fixed order. */
export const listagg: Join = builtin("listagg", { literals: [1] });
export const listagg_distinct: Join = builtin("listagg", { literals: [1], distinct: true });
export const string_agg: Join = builtin("string_agg", { literals: [1] });
export const string_agg_distinct: Join = builtin("string_agg", { literals: [1], distinct: true });

/** In a rollup or cube, 1 where the column is summed over and 0 where it is grouped by. */
export const grouping: NeverNull<[col: Anything], "byte"> = builtin("grouping");
/** The `grouping` of every key, as the bits of one number. */
export const grouping_id: NeverNull<Anything[], "long"> = builtin("grouping_id");
