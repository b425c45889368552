import { isSet } from "node:util/types";
import { InputError } from "../../common/input-error.js";
import { callNode, OUTER_PREFIX, type Expression } from "../plan/expression.js";
import {
  MAX_PRECISION,
  T,
  toDdl,
  type DataType,
  type DifferenceKind,
  type Expect,
  type IntegralKind,
  type Known,
  type Metadata,
  type NumericKind,
  type ProductKind,
  type QuotientKind,
  type ScalarType,
  type SumKind,
  type TypeOfKind,
  type WiderKind,
} from "../types/index.js";
import { noteBuilt, runCallback } from "./callback.js";
import { arithmetic, comparison, longIn, membership } from "./exact.js";
import { updateField } from "./field-path.js";
import { isPlainObject, literalNode, typedLiteralNode } from "./literal.js";
import type * as O from "./operand.js";
import type { FieldPath, WithField, WithoutFields } from "./struct-edits.js";
import type { WindowSpec } from "./window.js";

type Flag = Column<ScalarType<"boolean", false>>;
type Test<D extends DataType, V> = Column<O.Predicate<D, V>>;
// `N` is inferred from the variable that takes the result, so that `p = p.and(q)` compiles.
type Combined<N extends boolean> = Column<ScalarType<"boolean", N>>;
type Comparand<D extends DataType> = O.Comparable<D["kind"]>;
type Bits<D extends DataType, V> = Column<
  O.Strict<WiderKind<Known<D>["kind"], O.MaskKind<V>>, D, V>
>;

type Addable<D extends DataType> = Expect<D, O.AddableKind, "Expected a number, date or interval">;
type Scalable<D extends DataType> = Expect<D, O.ScalableKind, "Expected a number or an interval">;
type Numeric<D extends DataType> = Expect<D, NumericKind, "Expected a number">;
type Integral<D extends DataType> = Expect<D, IntegralKind, "Expected a whole number">;
type Logical<D extends DataType> = Expect<D, "boolean", "Expected a boolean">;
type Textual<D extends DataType> = Expect<D, "string" | "binary", "Expected a string">;
type Indexed<D extends DataType> = Expect<D, "array" | "map", "Expected an array or a map">;
type Structured<D extends DataType> = Expect<D, "struct" | "array", "Expected a struct">;

let outerCount = 0;

/**
 * An expression over the rows of a frame. `D` is its Spark type, and `Name` the name that it has in
 * a `select`. A plain `Column` is one of unknown type, on which every operator is allowed.
 */
export class Column<
  /** @ts-expect-error The compiler cannot prove variance through conditional types. */
  out D extends DataType = DataType,
  Name extends string = string,
> {
  declare readonly "~types": O.ColumnTypes<D, Name>;
  readonly node: Expression;

  constructor(node: Expression) {
    this.node = Object.freeze(node);
    noteBuilt(node);
  }

  /**
   * Adds a number, days or an interval. A decimal also takes a string, exactly.
   * @example
   * sales.withColumn("gross", (c) => c.price.plus("0.50"));
   */
  plus<V extends O.Addend | O.DecimalText<D>, Into = never>(
    this: Addable<D>,
    other: V,
  ): O.Folded<Column<O.Strict<SumKind<Known<D>["kind"], O.TermKind<V>>, D, V>>, Into> {
    return compute("+", this, other) as never;
  }

  /**
   * Subtracts a number, days or an interval. Two dates give an interval.
   * @example
   * sales.withColumn("eve", (c) => c.day.minus(1));
   */
  minus<V extends O.Addend | O.DecimalText<D>>(
    this: Addable<D>,
    other: V,
  ): Column<O.Strict<DifferenceKind<Known<D>["kind"], O.TermKind<V>>, D, V>> {
    return compute("-", this, other);
  }

  /**
   * Multiplies a number or an interval.
   * @example
   * sales.withColumn("total", (c) => c.price.multiply(c.visits));
   */
  multiply<V extends O.ColumnOf<O.ScalableKind> | number | bigint | O.DecimalText<D>, Into = never>(
    this: Scalable<D>,
    other: V,
  ): O.Folded<Column<O.Strict<ProductKind<Known<D>["kind"], O.TermKind<V>>, D, V>>, Into> {
    return compute("*", this, other) as never;
  }

  /**
   * Divides a number or an interval. Whole numbers divide to a double.
   * @example
   * sales.withColumn("each", (c) => c.spend.divide(c.visits));
   */
  divide<V extends O.NumberOperand | O.DecimalText<D>>(
    this: Scalable<D>,
    other: V,
  ): Column<TypeOfKind<QuotientKind<Known<D>["kind"], O.TermKind<V>>>> {
    return compute("/", this, other);
  }

  /**
   * The remainder, which has the sign of this column.
   * @example
   * sales.where((c) => c.id.mod(10).eq(0));
   */
  mod<V extends O.NumberOperand | O.DecimalText<D>>(
    this: Numeric<D>,
    other: V,
  ): Column<TypeOfKind<WiderKind<Known<D>["kind"], O.TermKind<V>>>> {
    return compute("%", this, other);
  }

  /**
   * The same number with the other sign.
   * @example
   * sales.withColumn("refund", (c) => c.spend.negate());
   */
  negate(this: Scalable<D>): Column<D> {
    return apply("negative", this);
  }

  /**
   * Whether the two are equal, or null if either is null.
   * @example
   * sales.where((c) => c.region.eq("north"));
   */
  eq<V extends Comparand<D>>(other: V): Test<D, V> {
    return compare("==", this, other);
  }

  /**
   * Whether the two differ, or null if either is null.
   * @example
   * sales.where((c) => c.region.neq("north"));
   */
  neq<V extends Comparand<D>>(other: V): Test<D, V> {
    return apply("not", this.eq(other));
  }

  /**
   * Whether this is greater than the other.
   * @example
   * sales.where((c) => c.spend.gt(100));
   */
  gt<V extends Comparand<D>>(other: V): Test<D, V> {
    return compare(">", this, other);
  }

  /**
   * Whether this is greater than the other, or equal to it.
   * @example
   * sales.where((c) => c.day.gte("2024-01-01"));
   */
  gte<V extends Comparand<D>>(other: V): Test<D, V> {
    return compare(">=", this, other);
  }

  /**
   * Whether this is less than the other.
   * @example
   * sales.where((c) => c.price.lt("9.99"));
   */
  lt<V extends Comparand<D>>(other: V): Test<D, V> {
    return compare("<", this, other);
  }

  /**
   * Whether this is less than the other, or equal to it.
   * @example
   * sales.where((c) => c.visits.lte(c.spend));
   */
  lte<V extends Comparand<D>>(other: V): Test<D, V> {
    return compare("<=", this, other);
  }

  /**
   * Equality under which null equals null.
   * @example
   * sales.where((c) => c.region.eqNullSafe(null));
   */
  eqNullSafe(other: Comparand<D>): Flag {
    return compare("<=>", this, other);
  }

  /**
   * Whether this lies between two bounds, both included.
   * @example
   * sales.where((c) => c.visits.between(2, 5));
   */
  between(lower: Comparand<D>, upper: Comparand<D>): Column<ScalarType<"boolean">> {
    return apply("and", this.gte(lower), this.lte(upper));
  }

  /**
   * Whether this is among some values, an array, a set, or from Spark 4.1 a frame's rows.
   * @example
   * sales.where((c) => c.region.isin("north", "south"));
   * sales.where((c) => c.region.isin(regions.select("region")));
   */
  isin(
    ...values: Comparand<D>[] | [readonly Comparand<D>[] | ReadonlySet<Comparand<D>> | O.AnyFrame]
  ): Column<ScalarType<"boolean">> {
    const only: unknown = values.length === 1 ? values[0] : undefined;
    if (isFrame(only)) return new Column(only.holds(this.node));
    const candidates = values.flatMap((value: unknown) => (isSet(value) ? [...value] : value));
    return new Column(
      membership(
        this.node,
        candidates.map((value) => comparandNode(value, this.node)),
      ),
    );
  }

  /**
   * Whether this is null.
   * @example
   * sales.where((c) => c.region.isNull());
   */
  isNull(): Flag {
    return apply("isnull", this);
  }

  /**
   * Whether this has a value.
   * @example
   * sales.where((c) => c.region.isNotNull());
   */
  isNotNull(): Flag {
    return apply("isnotnull", this);
  }

  /**
   * Whether this is NaN, which null is not.
   * @example
   * sales.where((c) => c.spend.isNaN());
   */
  isNaN(this: Numeric<D>): Flag {
    return apply("isnan", this);
  }

  /**
   * Whether both hold. JavaScript's `&&` would drop the first condition.
   * @example
   * sales.where((c) => c.visits.gt(1).and(c.visits.lt(4)));
   */
  and<V extends O.Condition | boolean, N extends boolean = O.Predicate<D, V>["nullable"]>(
    this: Logical<D>,
    other: V,
  ): Combined<N> {
    return apply("and", this, other);
  }

  /**
   * Whether either holds. JavaScript's `||` would drop the second condition.
   * @example
   * sales.where((c) => c.region.isNull().or(c.spend.eq(0)));
   */
  or<V extends O.Condition | boolean, N extends boolean = O.Predicate<D, V>["nullable"]>(
    this: Logical<D>,
    other: V,
  ): Combined<N> {
    return apply("or", this, other);
  }

  /**
   * The opposite of a condition. Null stays null.
   * @example
   * sales.where((c) => c.region.startswith("n").not());
   */
  not(this: Logical<D>): Column<ScalarType<"boolean", D["nullable"]>> {
    return apply("not", this);
  }

  /**
   * The bits that are set in both whole numbers.
   * @example
   * sales.withColumn("low", (c) => c.id.bitwiseAND(0xff));
   */
  bitwiseAND<V extends O.NumberOperand>(this: Integral<D>, other: V): Bits<D, V> {
    return combineBits("&", this, other);
  }

  /**
   * The bits that are set in either whole number.
   * @example
   * sales.withColumn("odd", (c) => c.id.bitwiseOR(1));
   */
  bitwiseOR<V extends O.NumberOperand>(this: Integral<D>, other: V): Bits<D, V> {
    return combineBits("|", this, other);
  }

  /**
   * The bits that are set in just one of two whole numbers.
   * @example
   * sales.withColumn("twin", (c) => c.id.bitwiseXOR(1));
   */
  bitwiseXOR<V extends O.NumberOperand>(this: Integral<D>, other: V): Bits<D, V> {
    return combineBits("^", this, other);
  }

  /**
   * Whether the text holds a part.
   * @example
   * sales.where((c) => c.region.contains("th"));
   */
  contains<V extends O.StringOperand>(this: Textual<D>, part: V): Test<D, V> {
    return apply("contains", this, part);
  }

  /**
   * Whether the text starts with a prefix.
   * @example
   * sales.where((c) => c.region.startswith("north"));
   */
  startswith<V extends O.StringOperand>(this: Textual<D>, prefix: V): Test<D, V> {
    return apply("startswith", this, prefix);
  }

  /**
   * Whether the text ends with a suffix.
   * @example
   * sales.where((c) => c.region.endswith("east"));
   */
  endswith<V extends O.StringOperand>(this: Textual<D>, suffix: V): Test<D, V> {
    return apply("endswith", this, suffix);
  }

  /**
   * Matches a SQL pattern, with `%` and `_`.
   * @example
   * sales.where((c) => c.region.like("n%"));
   */
  like<V extends O.StringOperand>(this: Textual<D>, pattern: V): Test<D, V> {
    return apply("like", this, pattern);
  }

  /**
   * Matches a SQL pattern, whatever the case.
   * @example
   * sales.where((c) => c.region.ilike("N%"));
   */
  ilike<V extends O.StringOperand>(this: Textual<D>, pattern: V): Test<D, V> {
    return apply("ilike", this, pattern);
  }

  /**
   * Whether a Java regular expression matches any part.
   * @example
   * sales.where((c) => c.region.rlike("^(north|south)"));
   */
  rlike<V extends O.StringOperand>(this: Textual<D>, pattern: V): Test<D, V> {
    return apply("rlike", this, pattern);
  }

  /**
   * A part of the text. `start` counts from 1.
   * @example
   * sales.withColumn("initial", (c) => c.region.substr(1, 1));
   */
  substr(
    this: Textual<D>,
    start: O.NumberOperand,
    length: O.NumberOperand,
  ): Column<TypeOfKind<Known<D>["kind"]>> {
    return apply("substr", this, start, length);
  }

  /**
   * An array's element, counted from 0, or a map's value.
   * @example
   * people.withColumn("first", (c) => c.tags.getItem(0));
   */
  getItem(this: Indexed<D>, key: O.ItemKey<D>): Column<O.ItemType<Known<D>>> {
    return new Column({ kind: "extract", child: toExpression(this), key: toExpression(key) });
  }

  /**
   * The field of exactly this name in a struct, or in each struct of an array.
   * @example
   * people.withColumn("city", (c) => c.address.getField("city"));
   */
  getField<K extends O.FieldName<D>>(
    this: Structured<D>,
    name: K,
  ): Column<O.FieldType<Known<D>, K>> {
    return new Column({ kind: "extract", child: toExpression(this), key: literalNode(name) });
  }

  /**
   * Adds or replaces a field of a struct. A dot steps into a struct inside, unless a field has
   * exactly that name. Backticks quote a name.
   * @example
   * people.withColumn("address", (c) => c.address.withField("point.x", 0));
   */
  withField<K extends string, V extends O.Operand>(
    this: Structured<D>,
    name: K,
    value: V,
  ): Column<WithField<Known<D>, K, O.TypeOf<V>>> {
    return new Column(updateField(toExpression(this), name, toExpression(value)));
  }

  /**
   * Drops fields of a struct, by name or by path, as `withField` reads them.
   * @example
   * people.withColumn("address", (c) => c.address.dropFields("city", "point.y"));
   */
  dropFields<K extends FieldPath<D>>(
    this: Structured<D>,
    ...names: K[]
  ): Column<WithoutFields<Known<D>, K>> {
    return new Column(names.reduce((node, name) => updateField(node, name), toExpression(this)));
  }

  /**
   * Converts to a type from `T`, or one in SQL such as "decimal(10,2)". Fields match as in `union`.
   * @example
   * sales.select((c) => [c.visits.cast(T.long), c.spend.cast("decimal(10,2)")]);
   */
  cast<Target extends DataType | string>(type: Target): Column<O.CastType<Target>, Name> {
    return new Column(castNode(this.node, type, false));
  }

  /**
   * Like `cast`, but gives null for a value that cannot be converted.
   * @example
   * sales.withColumn("code", (c) => c.region.try_cast(T.int));
   */
  try_cast<Target extends DataType | string>(type: Target): Column<O.CastType<Target>, Name> {
    return new Column(castNode(this.node, type, true));
  }

  /**
   * Names the column. A generator such as `posexplode` takes a name for each of its columns.
   * @example
   * sales.select((c) => c.spend.alias("euros", { metadata: { comment: "Before tax" } }));
   */
  alias<K extends string>(name: K, options?: { metadata?: Metadata }): Column<D, K>;
  alias<const Names extends readonly [string, string, ...string[]]>(
    ...names: Names
  ): Column<O.RenamedGenerator<D, Names>>;
  alias(...args: (string | { metadata?: Metadata } | undefined)[]): O.AnyColumn {
    const names = args.filter((arg) => typeof arg === "string");
    const { metadata } = args.find((arg) => typeof arg === "object") ?? {};
    return new Column({
      kind: "alias",
      child: this.node,
      names,
      metadata: metadata && JSON.stringify(metadata),
    });
  }

  /**
   * Another name for `alias`.
   * @example
   * sales.select((c) => c.spend.name("euros"));
   */
  name<K extends string>(name: K): Column<D, K> {
    return this.alias(name);
  }

  /**
   * Another name for `cast`.
   * @example
   * sales.select((c) => c.visits.astype(T.long));
   */
  astype<Target extends DataType | string>(type: Target): Column<O.CastType<Target>, Name> {
    return this.cast(type);
  }

  /**
   * Inside a subquery or a lateral join, reads this column from the frame around it.
   * @example
   * regions.where((r) => sales.where((c) => c.region.eq(r.region.outer())).exists());
   */
  outer(): Column<D, Name> {
    outerCount += 1;
    return new Column({ kind: "outer", child: this.node, name: `${OUTER_PREFIX}${outerCount}` });
  }

  /**
   * Applies a function to the column, so that steps of your own fit into a chain.
   * @example
   * sales.withColumn("code", (c) => c.region.transform(F.trim).transform(F.upper));
   */
  transform<Result>(step: (column: this) => Result): Result {
    return runCallback(step, [this]) as Result;
  }

  /**
   * Sorts ascending, with nulls first.
   * @example
   * sales.orderBy((c) => c.spend.asc());
   */
  asc(): Column<D> {
    return this.sorted({ descending: false, nullsFirst: true });
  }

  /**
   * Sorts ascending, with nulls first.
   * @example
   * sales.orderBy((c) => c.spend.asc_nulls_first());
   */
  asc_nulls_first(): Column<D> {
    return this.asc();
  }

  /**
   * Sorts ascending, with nulls last.
   * @example
   * sales.orderBy((c) => c.spend.asc_nulls_last());
   */
  asc_nulls_last(): Column<D> {
    return this.sorted({ descending: false, nullsFirst: false });
  }

  /**
   * Sorts descending, with nulls last.
   * @example
   * sales.orderBy((c) => c.spend.desc());
   */
  desc(): Column<D> {
    return this.sorted({ descending: true, nullsFirst: false });
  }

  /**
   * Sorts descending, with nulls first.
   * @example
   * sales.orderBy((c) => c.spend.desc_nulls_first());
   */
  desc_nulls_first(): Column<D> {
    return this.sorted({ descending: true, nullsFirst: true });
  }

  /**
   * Sorts descending, with nulls last.
   * @example
   * sales.orderBy((c) => c.spend.desc_nulls_last());
   */
  desc_nulls_last(): Column<D> {
    return this.desc();
  }

  /**
   * Evaluates an aggregate or ranking function over a window: by default, all rows.
   * @example
   * sales.withColumn("total", (c) => F.sum(c.spend).over(Window.partitionBy(c.region)));
   */
  over(window?: WindowSpec): Column<D> {
    const definition = window?.definition ?? { partitionBy: [], orderBy: [] };
    return new Column({ kind: "window", child: this.node, window: definition });
  }

  /**
   * Stops `a + b` and `a > b` in plain JavaScript, which would otherwise give nonsense quietly.
   * @example
   * sales.where((c) => c.spend.gt(1)); // Not c.spend > 1
   */
  valueOf(): never {
    throw new InputError(
      "JavaScript operators do not work on columns: use plus, gt, F.concat and the like",
    );
  }

  /**
   * Stops a column in a template string, which would otherwise become "[object Object]".
   * @example
   * sales.withColumn("label", (c) => F.format_string("Sold in %s", c.region));
   */
  toString(): never {
    throw new InputError(
      "A column cannot be part of a JavaScript string: use F.concat or F.format_string",
    );
  }

  private sorted(order: { descending: boolean; nullsFirst: boolean }): Column<D> {
    return new Column({ kind: "sort", child: this.node, ...order });
  }
}

/** The node of a column, or the literal for any other value. */
export function toExpression(operand: unknown): Expression {
  return operand instanceof Column ? operand.node : literalNode(operand);
}

/** Frames lie above columns, so one is known here by the method that `isin` needs. */
function isFrame(value: unknown): value is { holds(sought: Expression): Expression } {
  return typeof (value as { holds?: unknown } | null | undefined)?.holds === "function";
}

function apply<D extends DataType>(name: string, ...operands: unknown[]): Column<D> {
  return new Column({ kind: "call", name, args: operands.map(toExpression) });
}

function compute<D extends DataType>(operator: string, left: unknown, right: unknown): Column<D> {
  return new Column(arithmetic(operator, toExpression(left), toExpression(right)));
}

function compare<D extends DataType>(operator: string, left: unknown, right: unknown): Column<D> {
  return new Column(
    comparison(operator, toExpression(left), comparandNode(right, toExpression(left))),
  );
}

function combineBits<D extends DataType>(name: string, left: unknown, right: unknown): Column<D> {
  const mask = toExpression(right);
  return new Column(callNode(name, toExpression(left), longIn(mask) ?? mask));
}

/** Spark casts a struct by position, so its fields first take the order of their names in the type. */
function castNode(node: Expression, type: DataType | string, orNull: boolean): Expression {
  const hasStruct = /\bstruct\s*</i.test(typeof type === "string" ? type : toDdl(type));
  const like = { kind: "cast", child: literalNode(null), type, orNull } as const;
  return { ...like, child: hasStruct ? { kind: "reordered", child: node, like } : node };
}

/** A comparison gives a boolean whatever it compares, so a bigint past a long can be a decimal. */
function comparandNode(value: unknown, like: Expression): Expression {
  // An object's keys have no order, and Spark compares structs by position.
  if ([value].flat(Infinity).some(isPlainObject)) {
    return { kind: "reordered", child: literalNode(value), like };
  }
  const isPastLong = typeof value === "bigint" && BigInt.asIntN(64, value) !== value;
  return isPastLong
    ? typedLiteralNode(String(value), T.decimal(MAX_PRECISION))
    : toExpression(value);
}
