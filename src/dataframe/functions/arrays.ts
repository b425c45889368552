import type { ColumnOf, TypeOf } from "../column/index.js";
import type {
  ArrayType,
  AsKind,
  AsType,
  CommonType,
  DatetimeKind,
  IntervalKind,
  NotNull,
  TypeOfKind,
} from "../types/index.js";
import { builtin } from "./define/builtin.js";
import type {
  AnyValue,
  Anything,
  ArrayInput,
  Atomic,
  Integral,
  MapInput,
  Text,
  TextValue,
} from "./define/inputs.js";
import type {
  Common,
  CommonInput,
  ElementOf,
  ElementType,
  InputKind,
  InputType,
  JoinedKind,
  KeepsType,
  KindsIn,
  NullIfNull,
  NullIn,
  NullOf,
  NullWithin,
  Result,
  ValueOf,
} from "./define/results.js";

type Size = NullIfNull<[col: ArrayInput | MapInput], "int">;

/** An array of the arguments, converted to their common type. */
export const array: <Args extends Anything[]>(
  ...cols: Args
) => Result<ArrayType<CommonInput<Args>>, false> = builtin("array");
export const array_repeat: <A extends Anything, N extends Integral>(
  col: A,
  count: N,
) => Result<ArrayType<InputType<A>>, NullOf<N>> = builtin("array_repeat");

type Bound = Integral | ColumnOf<DatetimeKind> | Date;
type Step = Integral | ColumnOf<IntervalKind>;
type StepKind<Args extends unknown[]> = CommonInput<
  InputKind<Args[0]> extends DatetimeKind ? [Args[0], Args[1]] : Args
>["kind"];

/** Numbers, dates or timestamps from `start` to `stop`, both included. */
export const sequence: <Args extends [start: Bound, stop: Bound, step?: Step]>(
  ...args: Args
) => Result<ArrayType<AsType<TypeOfKind<AsKind<StepKind<Args>>, false>>>, NullIn<Args>> =
  builtin("sequence");

/** The number of elements or entries. */
export const size: Size = builtin("size");
export const cardinality: Size = builtin("cardinality");
export const array_size: NullIfNull<[col: ArrayInput], "int"> = builtin("array_size");

type Lookup = <A extends ArrayInput | MapInput>(
  col: A,
  key: AnyValue,
) => Result<InputKind<A> extends "map" ? ValueOf<A> : ElementOf<A>>;

/** An array's element, counted from 1 or back from -1, or a map's value. Fails past the end. */
export const element_at: Lookup = builtin("element_at", { literals: [1] });
/** Like `element_at`, but gives null past the end. */
export const try_element_at: Lookup = builtin("try_element_at", { literals: [1] });
/** An element counted from 0, or null past the end. */
export const get: <A extends ArrayInput>(col: A, index: Integral) => Result<ElementOf<A>> =
  builtin("get");
/** The smallest element. Nulls are skipped. */
export const array_min: <A extends ArrayInput>(col: A) => Result<ElementOf<A>> =
  builtin("array_min");
/** The largest element. Nulls are skipped. */
export const array_max: typeof array_min = builtin("array_max");

/** Null, and not false, when the value is absent and the array holds a null. */
export const array_contains: <A extends ArrayInput, V extends AnyValue>(
  col: A,
  value: V,
) => Result<"boolean", NullWithin<A> | NullOf<V, AnyValue>> = builtin("array_contains", {
  literals: [1],
});
/** Whether the two share an element that is not null. */
export const arrays_overlap: <A extends ArrayInput, B extends ArrayInput>(
  left: A,
  right: B,
) => Result<"boolean", NullWithin<A> | NullWithin<B>> = builtin("arrays_overlap");
/** Where the value first is, from 1, or 0 when it is absent. */
export const array_position: NullIfNull<[col: ArrayInput, value: AnyValue], "long"> = builtin(
  "array_position",
  { literals: [1] },
);

/** `length` elements from `start`, counted from 1 or back from -1. */
export const slice: KeepsType<[col: ArrayInput, start: Integral, length: Integral]> =
  builtin("slice");
/** Sorts ascending with nulls first, or descending with nulls last. */
export const sort_array: KeepsType<[col: ArrayInput, ascending?: boolean]> = builtin("sort_array");
/** Reverses an array or text. */
export const reverse: KeepsType<[col: ArrayInput | Text]> = builtin("reverse");
export const array_distinct: KeepsType<[col: ArrayInput]> = builtin("array_distinct");
/** Removes the nulls. */
export const array_compact: <A extends ArrayInput>(
  col: A,
) => Result<ArrayType<NotNull<ElementOf<A>>>, NullOf<A>> = builtin("array_compact");
/** Joins an array of arrays into one. */
export const flatten: <A extends ArrayInput>(
  col: A,
) => Result<ArrayType<ElementType<ElementOf<A>>>, NullWithin<A>> = builtin("flatten");

type Widened<A, Other, N extends boolean> = ArrayType<
  AsType<CommonType<ElementOf<A>, AsType<Other>, N>>
>;
type Grow = <A extends ArrayInput, V extends AnyValue>(
  col: A,
  value: V,
) => Result<Widened<A, TypeOf<V>, boolean>, NullOf<A>>;

export const array_append: Grow = builtin("array_append", { literals: [1] });
export const array_prepend: Grow = builtin("array_prepend", { literals: [1] });
/** Inserts at a position, counted from 1 or back from -1. A gap is filled with nulls. */
export const array_insert: <A extends ArrayInput, P extends Integral, V extends AnyValue>(
  col: A,
  position: P,
  value: V,
) => Result<Widened<A, TypeOf<V>, boolean>, NullIn<[A, P]>> = builtin("array_insert", {
  literals: [2],
});
/** Removes every element that equals the value. */
export const array_remove: <A extends ArrayInput, V extends AnyValue>(
  col: A,
  value: V,
) => Result<Widened<A, TypeOf<V>, ElementOf<A>["nullable"]>, NullOf<A> | NullOf<V, AnyValue>> =
  builtin("array_remove", { literals: [1] });

// The set operations drop repeated elements.
export const array_union: <A extends ArrayInput, B extends ArrayInput>(
  left: A,
  right: B,
) => Result<Widened<A, ElementOf<B>, (ElementOf<A> | ElementOf<B>)["nullable"]>, NullIn<[A, B]>> =
  builtin("array_union");
export const array_except: <A extends ArrayInput, B extends ArrayInput>(
  left: A,
  right: B,
) => Result<Widened<A, ElementOf<B>, ElementOf<A>["nullable"]>, NullIn<[A, B]>> =
  builtin("array_except");
export const array_intersect: typeof array_except = builtin("array_intersect");

type Concatenated<Args extends unknown[]> =
  "array" extends KindsIn<Args>
    ? ArrayType<Common<{ [I in keyof Args]: ElementOf<Args[I]> }>>
    : JoinedKind<KindsIn<Args>>;

/** Joins strings, bytes or arrays. Null if any is null. */
export const concat: <Args extends (Atomic | ArrayInput)[]>(
  ...cols: Args
) => Result<Concatenated<Args>, NullIn<Args>> = builtin("concat");
/** Joins an array of strings. Nulls are skipped, unless they have a replacement. */
export const array_join: NullIfNull<
  [col: ArrayInput, delimiter: TextValue, nullReplacement?: TextValue],
  "string"
> = builtin("array_join", { literals: [1, 2] });
