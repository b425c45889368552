import type { Column, ColumnOf, Condition, Operand, TypeOf } from "../column/index.js";
import type { KindOf } from "../column/operand.js";
import type {
  ArrayType,
  AsType,
  CommonType,
  MapType,
  Misuse,
  NotNull,
  ScalarType,
} from "../types/index.js";
import { converting, toLambda } from "./define/adapters.js";
import { builtin, type Definition } from "./define/builtin.js";
import type { ArrayInput, MapInput } from "./define/inputs.js";
import type {
  DeepNullable,
  ElementOf,
  InputType,
  KeyOf,
  NullIn,
  NullOf,
  Result,
  ValueOf,
} from "./define/results.js";

// A callback runs once, in the client, to describe an expression. A string that it returns is text.

type Index = Column<ScalarType<"int", false>>;
type Element<A> = Column<ElementOf<A>>;
type Verdict = Condition | boolean;

const WITH_INDEX: Definition = { adapt: converting({ 1: toLambda(1, 2) }) };
const UNARY: Definition = { adapt: converting({ 1: toLambda(1) }) };
const BINARY: Definition = { adapt: converting({ 1: toLambda(2) }) };

/** Maps each element. The index counts from 0. */
export const transform: <A extends ArrayInput, R extends Operand>(
  col: A,
  f: (element: Element<A>, index: Index) => R,
) => Result<ArrayType<TypeOf<R>>, NullOf<A>> = builtin("transform", WITH_INDEX);
/** Keeps the elements that pass. The index counts from 0. */
export const filter: <A extends ArrayInput>(
  col: A,
  test: (element: Element<A>, index: Index) => Verdict,
) => Column<InputType<A>> = builtin("filter", WITH_INDEX);

type Quantifier = <A extends ArrayInput, R extends Verdict>(
  col: A,
  test: (element: Element<A>) => R,
) => Result<"boolean", NullIn<[A, R]>>;

/** Whether any element passes. */
export const exists: Quantifier = builtin("exists", UNARY);
/** Whether every element passes. */
export const forall: Quantifier = builtin("forall", UNARY);

/** Combines two arrays by position. The shorter one is filled with nulls. */
export const zip_with: <A extends ArrayInput, B extends ArrayInput, R extends Operand>(
  left: A,
  right: B,
  f: (left: Result<ElementOf<A>>, right: Result<ElementOf<B>>) => R,
) => Result<ArrayType<TypeOf<R>>, NullIn<[A, B]>> = builtin("zip_with", {
  adapt: converting({ 2: toLambda(2) }),
});
/** Sorts ascending with nulls last, or by a comparison that gives an int below, at or above 0. */
export const array_sort: <A extends ArrayInput>(
  col: A,
  compare?: (left: Element<A>, right: Element<A>) => ColumnOf<"int">,
) => Column<InputType<A>> = builtin("array_sort", BINARY);

type State<Initial> = Column<DeepNullable<TypeOf<Initial>>>;

// Spark does not widen the initial value, and 0 is an int, so this is an easy mistake to make.
type KeepsKind<Initial, R> = "unknown" extends KindOf<Initial> | KindOf<R>
  ? unknown
  : [KindOf<Initial> & KindOf<R>] extends [never]
    ? Misuse<`This gives ${KindOf<R>}, but the initial value is ${KindOf<Initial>}: give it a type, as in F.lit(0, T.double)`>
    : unknown;

type Merge<A, Initial, R> = (
  state: State<Initial>,
  element: Element<A>,
) => R & KeepsKind<Initial, R>;

interface Fold {
  <A extends ArrayInput, Initial extends Operand, R extends Operand>(
    col: A,
    initial: Initial,
    merge: Merge<A, Initial, R>,
  ): State<Initial>;
  <A extends ArrayInput, Initial extends Operand, R extends Operand, Final extends Operand>(
    col: A,
    initial: Initial,
    merge: Merge<A, Initial, R>,
    finish: (state: State<Initial>) => Final,
  ): Result<TypeOf<Final>, NullOf<A> | TypeOf<Final>["nullable"]>;
}

const FOLD: Definition = { literals: [1], adapt: converting({ 2: toLambda(2), 3: toLambda(1) }) };

/** Folds an array from the left. `merge` must give the type of `initial`. */
export const aggregate: Fold = builtin("aggregate", FOLD);
export const reduce: Fold = builtin("reduce", FOLD);

type OfEntry<A, R> = (key: Column<KeyOf<A>>, value: Column<ValueOf<A>>) => R;

export const transform_keys: <A extends MapInput, R extends Operand>(
  col: A,
  f: OfEntry<A, R>,
) => Result<MapType<NotNull<TypeOf<R>>, ValueOf<A>>, NullOf<A>> = builtin("transform_keys", BINARY);
export const transform_values: <A extends MapInput, R extends Operand>(
  col: A,
  f: OfEntry<A, R>,
) => Result<MapType<KeyOf<A>, TypeOf<R>>, NullOf<A>> = builtin("transform_values", BINARY);
/** Keeps the entries that pass. */
export const map_filter: <A extends MapInput>(
  col: A,
  test: OfEntry<A, Verdict>,
) => Column<InputType<A>> = builtin("map_filter", BINARY);

type CommonKey<A, B> = AsType<CommonType<KeyOf<A>, KeyOf<B>>>;

/** Combines two maps by key. A key that one of them lacks has null there. */
export const map_zip_with: <A extends MapInput, B extends MapInput, R extends Operand>(
  left: A,
  right: B,
  f: (key: Column<CommonKey<A, B>>, left: Result<ValueOf<A>>, right: Result<ValueOf<B>>) => R,
) => Result<MapType<CommonKey<A, B>, TypeOf<R>>, NullIn<[A, B]>> = builtin("map_zip_with", {
  adapt: converting({ 2: toLambda(3) }),
});
