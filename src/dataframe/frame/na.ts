import { InputError } from "../../common/input-error.js";
import { checkChoice, checkCount, listOf } from "../checks.js";
import { scalarLiteral } from "../column/literal.js";
import type { LiteralNode } from "../plan/expression.js";
import { createPlan } from "../plan/plan.js";
import { T, type Kind, type NumericKind, type AnySchema, type Schema } from "../types/index.js";
import type { IsUnion, SureName } from "../typing/certainty.js";
import type {
  AllNullable,
  ColumnName,
  HasSchema,
  KnownName,
  NameOfKind,
  NotNullIn,
  SchemaHolder,
} from "../typing/schema.js";
import type { ListOf } from "../typing/selection.js";
import type { DataFrame } from "./dataframe.js";
import { fillPlan } from "./typeless-columns.js";
import { unrounded } from "./unrounded.js";

type Filler = number | bigint | string | boolean;

type KindFilledBy<V> = V extends string ? "string" : V extends boolean ? "boolean" : NumericKind;

type FillerFor<K extends Kind> = K extends NumericKind
  ? number | bigint | (K extends "decimal" ? string : never)
  : K extends "string"
    ? string
    : K extends "boolean"
      ? boolean
      : K extends "unknown"
        ? Filler
        : never;

type Fillers<S extends AnySchema> = { readonly [K in keyof S]?: FillerFor<S[K]["kind"]> };

type Complete<S extends AnySchema> = S extends unknown ? NotNullIn<S, KnownName<S>> : never;

/** `S` after a fill with `V`. A value that may be of several kinds promises nothing. */
type Filled<S extends AnySchema, V, Names> =
  true extends IsUnion<V extends number | bigint ? "number" : KindFilledBy<V>>
    ? S
    : S extends unknown
      ? NotNullIn<S, [Names] extends [undefined] ? NameOfKind<S, KindFilledBy<V>> : SureName<Names>>
      : never;

export interface DropOptions<Name extends string> {
  /** Drop a row when "any" of its values is missing, the default, or only when "all" are. */
  how?: "any" | "all";
  /** Keep the rows with at least this many values present. It overrides `how`. */
  thresh?: number;
  /** The columns to look at, by default all. */
  subset?: readonly Name[];
}

/** Handles missing values: nulls, and NaN in floating-point columns. */
export class DataFrameNaFunctions<S extends AnySchema = AnySchema> {
  declare readonly "~schema": SchemaHolder<S>;

  /** @internal Use `DataFrame.na`. */
  constructor(private readonly frame: DataFrame) {}

  /**
   * Drops rows with missing values. Columns that are left with none become non-null.
   * @example
   * sales.na.drop({ subset: ["spend"] });
   */
  drop(
    options?: "any" | { how?: "any"; subset?: undefined; thresh?: undefined },
  ): DataFrame<Complete<S>>;
  drop<K extends ColumnName<S>, const Names extends readonly K[] = K[]>(options: {
    how?: "any";
    subset: Names;
    thresh?: undefined;
  }): DataFrame<NotNullIn<S, SureName<Names>>>;
  drop(options: "all" | DropOptions<ColumnName<S>>): DataFrame<S>;
  drop(options: "any" | "all" | DropOptions<string> = {}): DataFrame {
    const {
      how = "any",
      thresh,
      subset,
    } = typeof options === "string" ? { how: options } : options;
    if (subset?.length === 0) return this.frame.untyped();
    const minPresent =
      thresh === undefined
        ? checkChoice("how", how, { any: undefined, all: 1 })
        : checkCount("thresh", thresh);
    return this.frame.derive({ kind: "dropNa", names: [...(subset ?? [])], minPresent });
  }

  /**
   * Fills the columns of the value's own kind, or each named column with its own value.
   * @example
   * sales.na.fill(0).na.fill({ region: "unknown" });
   */
  fill<
    V extends Filler,
    const Names extends ListOf<NameOfKind<S, KindFilledBy<V>>> | undefined = undefined,
  >(value: V, subset?: Names): DataFrame<Filled<S, V, Names>>;
  fill<Values extends Fillers<Seen>, Seen extends AnySchema = S>(
    this: HasSchema<Seen>,
    values: Values & Record<Exclude<keyof Values, keyof Seen>, never>,
  ): DataFrame<NotNullIn<S, SureName<Values>>>;
  fill(value: Filler | Record<string, Filler>, subset?: string | readonly string[]): DataFrame {
    const byColumn = typeof value === "object";
    const names = byColumn ? Object.keys(value) : [...listOf(subset ?? [])];
    // To the server, no names means all columns.
    if (names.length === 0 && (byColumn || subset)) return this.frame.untyped();
    const values = (byColumn ? Object.values(value) : [value]).map(widestLiteral);
    if (byColumn && names.length === 1) {
      // The server skips a column of another kind when it gets one value, and casts when it gets more.
      names.push(names[0]);
      values.push(values[0]);
    }
    const fill = { kind: "fillNa", names, values } as const;
    return this.frame.on(unrounded(this.frame, fill, fillPlan(this.frame, fill)));
  }

  /**
   * Replaces a value, or each key of a `Map`, in the columns of its kind.
   * @example
   * sales.na.replace("n/a", null, "region");
   */
  replace<V extends Filler>(from: V, to: Widened<V>, subset?: Subset<S>): DataFrame<S>;
  replace<V extends Filler>(pairs: ReadonlyMap<V, Widened<V>>, subset?: Subset<S>): DataFrame<S>;
  replace(from: Filler, to: null, subset?: Subset<S>): DataFrame<AllNullable<S>>;
  replace<V extends Filler>(
    pairs: ReadonlyMap<V, Widened<V> | null>,
    subset?: Subset<S>,
  ): DataFrame<AllNullable<S>>;
  replace(first: Filler | ReadonlyMap<Filler, unknown>, ...rest: unknown[]): DataFrame {
    const [entries, subset] =
      typeof first === "object" ? [[...first], rest[0]] : [[[first, rest[0]]], rest[1]];
    const names = [...listOf((subset ?? []) as Subset<Schema>)];
    if (entries.length === 0 || (subset && names.length === 0)) return this.frame.untyped();
    entries.flat().forEach(checkReplaceable);
    const pairs = entries.map(([from, to]) => [widestLiteral(from), widestLiteral(to)] as const);
    const replace = { kind: "replace", names, pairs } as const;
    return this.frame.on(unrounded(this.frame, replace, createPlan(replace, this.frame.plan)));
  }
}

type Subset<S extends AnySchema> = ColumnName<S> | readonly ColumnName<S>[];
type Widened<V> = FillerFor<Exclude<KindFilledBy<V>, "decimal">>;

/** Spark compares and replaces numbers as doubles, which would round a large long. */
function checkReplaceable(value: unknown): void {
  if (typeof value !== "bigint" || Number.isSafeInteger(Number(value))) return;
  throw new InputError(`replace would round ${value} to a double: use F.when instead`);
}

/** These operations take doubles and longs, but no ints. */
function widestLiteral(value: unknown): LiteralNode {
  if (typeof value === "number") return { kind: "literal", type: T.double, value };
  if (typeof value !== "object" || value === null) return scalarLiteral(value);
  throw new InputError("Only numbers, strings and booleans can be filled in or replaced");
}
