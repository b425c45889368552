import { InputError } from "../../common/input-error.js";
import type { Expression } from "../plan/expression.js";
import {
  quoteName,
  type DataType,
  type DifferenceKind,
  type Expect,
  type IntegralKind,
  type Known,
  type NumericKind,
  type ProductKind,
  type QuotientKind,
  type ScalarType,
  type SumKind,
  type TypeOfKind,
  type WiderKind,
} from "../types/index.js";
import { literalNode } from "./literal.js";
import type * as O from "./operand.js";
import type { WindowSpec } from "./window.js";

type Flag = Column<ScalarType<"boolean", false>>;
type Test<D extends DataType, V> = Column<O.Predicate<D, V>>;
type Comparand<D extends DataType> = O.Comparable<D["kind"]>;
type Bits<D extends DataType, V> = Column<O.Strict<WiderKind<Known<D>["kind"], O.KindOf<V>>, D, V>>;

type Addable<D extends DataType> = Expect<D, O.AddableKind, "Expected a number, date or interval">;
type Scalable<D extends DataType> = Expect<D, O.ScalableKind, "Expected a number or an interval">;
type Numeric<D extends DataType> = Expect<D, NumericKind, "Expected a number">;
type Integral<D extends DataType> = Expect<D, IntegralKind, "Expected a whole number">;
type Logical<D extends DataType> = Expect<D, "boolean", "Expected a boolean">;
type Textual<D extends DataType> = Expect<D, "string" | "binary", "Expected a string">;
type Indexed<D extends DataType> = Expect<D, "array" | "map", "Expected an array or a map">;
type Structured<D extends DataType> = Expect<D, "struct" | "array", "Expected a struct">;

/**
 * An expression over the rows of a frame. `D` is its Spark type, and `Name` the name that it has in
 * a `select`. A plain `Column` is one of unknown type, on which every operator is allowed.
 */
export class Column<
  /** @ts-expect-error The compiler cannot prove variance through conditional types. */
  out D extends DataType = DataType,
  out Name extends string = string,
> {
  declare readonly "~types": O.ColumnTypes<D, Name>;
  readonly node: Expression;

  constructor(node: Expression) {
    this.node = Object.freeze(node);
  }

  plus<V extends O.Addend>(
    this: Addable<D>,
    other: V,
  ): Column<O.Strict<SumKind<Known<D>["kind"], O.KindOf<V>>, D, V>> {
    return apply("+", this, other);
  }

  minus<V extends O.Addend>(
    this: Addable<D>,
    other: V,
  ): Column<O.Strict<DifferenceKind<Known<D>["kind"], O.KindOf<V>>, D, V>> {
    return apply("-", this, other);
  }

  multiply<V extends O.ColumnOf<O.ScalableKind> | number | bigint>(
    this: Scalable<D>,
    other: V,
  ): Column<O.Strict<ProductKind<Known<D>["kind"], O.KindOf<V>>, D, V>> {
    return apply("*", this, other);
  }

  /** Whole numbers divide to a double. */
  divide<V extends O.NumberOperand>(
    this: Scalable<D>,
    other: V,
  ): Column<TypeOfKind<QuotientKind<Known<D>["kind"], O.KindOf<V>>>> {
    return apply("/", this, other);
  }

  /** The remainder, which has the sign of this column. */
  mod<V extends O.NumberOperand>(
    this: Numeric<D>,
    other: V,
  ): Column<TypeOfKind<WiderKind<Known<D>["kind"], O.KindOf<V>>>> {
    return apply("%", this, other);
  }

  negate(this: Scalable<D>): Column<D> {
    return apply("negative", this);
  }

  eq<V extends Comparand<D>>(other: V): Test<D, V> {
    return apply("==", this, other);
  }

  neq<V extends Comparand<D>>(other: V): Test<D, V> {
    return apply("not", this.eq(other));
  }

  gt<V extends Comparand<D>>(other: V): Test<D, V> {
    return apply(">", this, other);
  }

  gte<V extends Comparand<D>>(other: V): Test<D, V> {
    return apply(">=", this, other);
  }

  lt<V extends Comparand<D>>(other: V): Test<D, V> {
    return apply("<", this, other);
  }

  lte<V extends Comparand<D>>(other: V): Test<D, V> {
    return apply("<=", this, other);
  }

  /** Equality under which null equals null. */
  eqNullSafe(other: Comparand<D>): Flag {
    return apply("<=>", this, other);
  }

  /** Both bounds are included. */
  between(lower: Comparand<D>, upper: Comparand<D>): Column<ScalarType<"boolean">> {
    return apply("and", this.gte(lower), this.lte(upper));
  }

  /** Takes the values one by one, or as one array. */
  isin(...values: Comparand<D>[] | [readonly Comparand<D>[]]): Column<ScalarType<"boolean">> {
    const args = [this.node, ...values.flat().map(toExpression)];
    return new Column({ kind: "call", name: "in", args });
  }

  isNull(): Flag {
    return apply("isnull", this);
  }

  isNotNull(): Flag {
    return apply("isnotnull", this);
  }

  isNaN(this: Numeric<D>): Flag {
    return apply("isnan", this);
  }

  and<V extends O.Condition | boolean>(this: Logical<D>, other: V): Test<D, V> {
    return apply("and", this, other);
  }

  or<V extends O.Condition | boolean>(this: Logical<D>, other: V): Test<D, V> {
    return apply("or", this, other);
  }

  not(this: Logical<D>): Column<ScalarType<"boolean", D["nullable"]>> {
    return apply("not", this);
  }

  bitwiseAND<V extends O.NumberOperand>(this: Integral<D>, other: V): Bits<D, V> {
    return apply("&", this, other);
  }

  bitwiseOR<V extends O.NumberOperand>(this: Integral<D>, other: V): Bits<D, V> {
    return apply("|", this, other);
  }

  bitwiseXOR<V extends O.NumberOperand>(this: Integral<D>, other: V): Bits<D, V> {
    return apply("^", this, other);
  }

  contains<V extends O.StringOperand>(this: Textual<D>, part: V): Test<D, V> {
    return apply("contains", this, part);
  }

  startswith<V extends O.StringOperand>(this: Textual<D>, prefix: V): Test<D, V> {
    return apply("startswith", this, prefix);
  }

  endswith<V extends O.StringOperand>(this: Textual<D>, suffix: V): Test<D, V> {
    return apply("endswith", this, suffix);
  }

  /** Matches a SQL pattern, with `%` and `_`. */
  like<V extends O.StringOperand>(this: Textual<D>, pattern: V): Test<D, V> {
    return apply("like", this, pattern);
  }

  ilike<V extends O.StringOperand>(this: Textual<D>, pattern: V): Test<D, V> {
    return apply("ilike", this, pattern);
  }

  /** Whether a Java regular expression matches any part. */
  rlike<V extends O.StringOperand>(this: Textual<D>, pattern: V): Test<D, V> {
    return apply("rlike", this, pattern);
  }

  /** `start` counts from 1. */
  substr(
    this: Textual<D>,
    start: O.NumberOperand,
    length: O.NumberOperand,
  ): Column<TypeOfKind<Known<D>["kind"]>> {
    return apply("substr", this, start, length);
  }

  /** An array's element, counted from 0, or a map's value. */
  getItem(this: Indexed<D>, key: O.ItemKey<D>): Column<O.ItemType<Known<D>>> {
    return new Column({ kind: "extract", child: toExpression(this), key: toExpression(key) });
  }

  getField<K extends O.FieldName<D>>(
    this: Structured<D>,
    name: K,
  ): Column<O.FieldType<Known<D>, K>> {
    return new Column({ kind: "extract", child: toExpression(this), key: literalNode(name) });
  }

  /** Adds or replaces a field of a struct. */
  withField<K extends string, V extends O.Operand>(
    this: Structured<D>,
    name: K,
    value: V,
  ): Column<O.EditedStruct<Known<D>, K, Record<K, O.TypeOf<V>>>> {
    return new Column(updateField(toExpression(this), name, toExpression(value)));
  }

  dropFields<K extends O.FieldName<D>>(
    this: Structured<D>,
    ...names: K[]
  ): Column<O.EditedStruct<Known<D>, K>> {
    return new Column(names.reduce((node, name) => updateField(node, name), toExpression(this)));
  }

  /** Converts to a type from `T`, or one in SQL such as "decimal(10,2)". */
  cast<Target extends DataType | string>(type: Target): Column<O.CastType<Target>, Name> {
    return new Column({ kind: "cast", child: this.node, type, orNull: false });
  }

  /** Like `cast`, but gives null for a value that cannot be converted. */
  try_cast<Target extends DataType | string>(type: Target): Column<O.CastType<Target>, Name> {
    return new Column({ kind: "cast", child: this.node, type, orNull: true });
  }

  /** Names the column. A generator such as `posexplode` takes a name for each of its columns. */
  alias<K extends string>(name: K): Column<D, K>;
  alias<const Names extends readonly [string, string, ...string[]]>(
    ...names: Names
  ): Column<O.RenamedGenerator<D, Names>>;
  alias(...names: string[]): O.AnyColumn {
    return new Column({ kind: "alias", child: this.node, names });
  }

  /** Ascending, nulls first. */
  asc(): Column<D> {
    return this.sorted({ descending: false, nullsFirst: true });
  }

  asc_nulls_first(): Column<D> {
    return this.asc();
  }

  asc_nulls_last(): Column<D> {
    return this.sorted({ descending: false, nullsFirst: false });
  }

  /** Descending, nulls last. */
  desc(): Column<D> {
    return this.sorted({ descending: true, nullsFirst: false });
  }

  desc_nulls_first(): Column<D> {
    return this.sorted({ descending: true, nullsFirst: true });
  }

  desc_nulls_last(): Column<D> {
    return this.desc();
  }

  /** Evaluates an aggregate or ranking function over a window: by default, all rows. */
  over(window?: WindowSpec): Column<D> {
    const definition = window?.definition ?? { partitionBy: [], orderBy: [] };
    return new Column({ kind: "window", child: this.node, window: definition });
  }

  /** Stops `a + b` and `a > b` in plain JavaScript, which would otherwise give nonsense quietly. */
  valueOf(): never {
    throw new InputError("JavaScript operators do not work on columns: use plus, gt and the like");
  }

  private sorted(order: { descending: boolean; nullsFirst: boolean }): Column<D> {
    return new Column({ kind: "sort", child: this.node, ...order });
  }
}

/** The node of a column, or the literal for any other value. */
export function toExpression(operand: unknown): Expression {
  return operand instanceof Column ? operand.node : literalNode(operand);
}

function apply<D extends DataType>(name: string, ...operands: unknown[]): Column<D> {
  return new Column({ kind: "call", name, args: operands.map(toExpression) });
}

function updateField(child: Expression, name: string, value?: Expression): Expression {
  return { kind: "updateField", child, path: quoteName(name), value };
}
