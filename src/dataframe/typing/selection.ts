import type { AnyColumn, Condition } from "../column/index.js";
import type { Expression } from "../plan/expression.js";
import type {
  DataType,
  GeneratorType,
  IntervalKind,
  Kind,
  NumericKind,
  Resolve,
  Schema,
} from "../types/index.js";
import type { ColumnName, Columns, KnownName, NameOfKind, Settled } from "./schema.js";

/**
 * A column for a frame with schema `S`. One given by name must name a column of `S`, and one that
 * is summed or averaged by name must name a column that can be.
 */
export interface FrameColumn<S extends Schema> {
  readonly node: Expression;
  readonly "~types": {
    readonly type:
      | { readonly kind: Kind; readonly column?: ColumnName<S>; readonly via?: "self" | "nullable" }
      | { readonly column: NameOfKind<S, NumericKind | IntervalKind> };
    readonly name: string;
  };
}

/** A value, or a callback that makes it from the frame's columns. */
export type Given<S extends Schema, V> = V | ((c: Columns<S>) => V);

export type ColumnOrName<S extends Schema> = ColumnName<S> | FrameColumn<S>;
export type NamedColumns<S extends Schema> = Readonly<Record<string, FrameColumn<S>>>;

/** One or more columns, each by name or as an expression. */
export type ColumnList<S extends Schema> = Given<S, ColumnOrName<S> | readonly ColumnOrName<S>[]>;

/** An argument of `select`: a name, `*`, a column, a list of those, or columns by their new names. */
export type Selection<S extends Schema> = Given<
  S,
  ColumnOrName<S> | "*" | readonly (ColumnOrName<S> | "*")[] | NamedColumns<S>
>;

/** A boolean column, or a condition in SQL. */
export type Filter<S extends Schema> = Given<S, Condition | string>;

/** The type that a column has in a frame with schema `S`. */
export type TypeIn<S extends Schema, C> = C extends AnyColumn
  ? Resolve<S, C["~types"]["type"]>
  : never;

/** The schema that a union of selections gives. */
export type Selected<S extends Schema, Item> = FromEntries<Entries<S, Unwrapped<Item>>>;

/** The names that a union of selections gives. */
export type SelectedName<S extends Schema, Item> = Entries<S, Unwrapped<Item>>[0];

export type Unwrapped<Item> = Item extends (c: never) => infer Result
  ? Listed<Result>
  : Listed<Item>;

type Listed<Item> = Item extends readonly (infer Member)[] ? Member : Item;

type Entry = [name: string, type: unknown];

/** Stands for the columns whose names are known only at run time. */
type Unnamed = [string, DataType];

export type FromEntries<E extends Entry> = Settled<{
  [Pair in E as Pair[0]]: string extends Pair[0] ? DataType : Pair[1];
}>;

type Entries<S extends Schema, Item> = Item extends string
  ? NameEntries<S, Item, S[Item]>
  : Item extends AnyColumn
    ? ColumnEntries<S, Item["~types"]["name"], TypeIn<S, Item>>
    : RecordEntries<S, Item, keyof Item>;

type NameEntries<S extends Schema, Name extends string, D> = Name extends "*"
  ? SchemaEntries<S>
  : [Name, D];

type ColumnEntries<S extends Schema, Name extends string, D> = [D] extends [GeneratorType]
  ? GeneratorEntries<Name, D>
  : NameEntries<S, Name, D>;

// A single alias fits only a generator of one column.
type GeneratorEntries<Name extends string, D extends GeneratorType> = string extends Name
  ? SchemaEntries<D["columns"]>
  : [Name, D["columns"][keyof D["columns"]]];

type RecordEntries<S extends Schema, Item, K extends keyof Item> = K extends string | number
  ? number extends K
    ? Unnamed
    : [`${K}`, TypeIn<S, Item[K]>]
  : never;

type SchemaEntries<S extends Schema, K = KnownName<S>> =
  (K extends keyof S & string ? [K, S[K]] : never) | (string extends keyof S ? Unnamed : never);
