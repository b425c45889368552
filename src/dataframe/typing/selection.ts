import type { AnyColumn, Column, Condition, NameOf } from "../column/index.js";
import type { Expression } from "../plan/expression.js";
import type {
  AnySchema,
  DataType,
  GeneratorType,
  IntervalKind,
  Kind,
  NumericKind,
  ReferenceType,
  Referent,
  ReferentOf,
  Resolve,
  Schema,
} from "../types/index.js";
import type { DoubtfulName, IsUnion, SureName } from "./certainty.js";
import type {
  Beside,
  ColumnName,
  Columns,
  Doubted,
  KnownName,
  NameOfKind,
  Renamed,
  Settled,
  With,
} from "./schema.js";

/**
 * A column for a frame with schema `S`. One given by name must name a column of `S`, and one that
 * is summed or averaged by name must name a column that can be.
 */
export interface FrameColumn<S extends AnySchema> {
  readonly node: Expression;
  readonly "~types": {
    readonly type:
      | { readonly kind: Kind; readonly refersTo?: Referent<ColumnName<S>, "self" | "nullable"> }
      | {
          readonly kind: Kind;
          readonly refersTo?: Referent<NameOfKind<S, NumericKind | IntervalKind>>;
        };
  };
}

/** A value, or a callback that makes it from the frame's columns. */
export type Given<S extends AnySchema, V> = V | ((c: Columns<S>) => V);

export type ColumnOrName<S extends AnySchema> = ColumnName<S> | FrameColumn<S>;
export type NamedColumns<S extends AnySchema, Other = never> = Readonly<
  Record<string, FrameColumn<S> | Other>
>;

/** An item or a list of them. The `[]` makes the compiler keep each position's type. */
export type ListOf<Item> = Item | readonly Item[] | readonly [];

/** One or more columns, each by name or as an expression. */
export type ColumnList<S extends AnySchema> = Given<S, ListOf<ColumnOrName<S>>>;

/** An argument of `select`: a name, `*`, a column, a list of those, or columns by their new names. */
export type Selection<S extends AnySchema, Other = never> = Given<
  S,
  ListOf<ColumnOrName<S> | "*"> | NamedColumns<S, Other>
>;

/** A boolean column, or a condition in SQL. */
export type Filter<S extends AnySchema> = Given<S, Condition | string>;

/** The type that a column has in a frame with schema `S`. */
type TypeIn<S extends AnySchema, C> = C extends AnyColumn ? Resolve<S, C["~types"]["type"]> : never;

/** The schema that a union of selections gives. */
export type Selected<S extends AnySchema, Item> = FromEntries<Entries<S, Unwrapped<Item>>>;

/** The schema that a list of selections gives. A name that is one of several may be absent. */
export type Projected<S extends AnySchema, Items extends readonly unknown[]> = S extends unknown
  ? Doubted<
      Selected<S, Items[number]>,
      "*" extends SureName<Items> ? Exclude<DoubtfulName<Items>, keyof S> : DoubtfulName<Items>
    >
  : never;

/** `S` with columns by their new names. Only a column that is given by name needs `S` for its type. */
export type Extended<S extends AnySchema, Added> = [ReferentIn<ValuesOf<Added>>] extends [undefined]
  ? ExtendedBy<S, Selected<Schema, Added>, DoubtfulName<Added>>
  : S extends unknown
    ? ExtendedBy<S, Selected<S, Added>, DoubtfulName<Added>>
    : never;

type ReferentIn<Item> = Item extends AnyColumn ? ReferentOf<Item["~types"]["type"]> : undefined;

type ValuesOf<Item> = Item extends unknown ? Item[keyof Item] : never;

type ExtendedBy<S extends AnySchema, Added extends AnySchema, Doubtful> = [Doubtful] extends [never]
  ? With<S, Added>
  : S extends unknown
    ? Doubted<
        Beside<With<S, Omit<Added, Doubtful & string>>, Pick<Added, Doubtful & keyof Added>>,
        Exclude<Doubtful, KnownName<S>>
      >
    : never;

/** The object that `withColumns` would take for one column, whose name may be one of several. */
export type OneColumn<Name extends string, C> = Name extends unknown ? Record<Name, C> : never;

/** `S` after one rename, where either name may be one of several. */
export type RenamedOne<S extends AnySchema, From extends string, To extends string> = true extends
  IsUnion<From> | IsUnion<To>
  ? S extends unknown
    ? Doubted<
        Beside<Renamed<S, Record<From, To>>, Pick<S, DoubtfulName<From> & keyof S>>,
        DoubtfulName<From> | Exclude<DoubtfulName<To>, KnownName<S>>
      >
    : never
  : Renamed<S, Record<From, To>>;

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

type Entries<S extends AnySchema, Item> = Item extends string
  ? NameEntries<S, Item, S[Item]>
  : Item extends AnyColumn
    ? ColumnEntries<S, NameOf<Item>, TypeIn<S, Item>>
    : RecordEntries<S, Item, keyof Item>;

type NameEntries<S extends AnySchema, Name extends string, D> = Name extends "*"
  ? SchemaEntries<S>
  : [Name, D];

type ColumnEntries<S extends AnySchema, Name extends string, D> = [D] extends [GeneratorType]
  ? GeneratorEntries<Name, D>
  : NameEntries<S, Name, D>;

// A single alias fits only a generator of one column.
type GeneratorEntries<Name extends string, D extends GeneratorType> = string extends Name
  ? SchemaEntries<D["columns"]>
  : [Name, D["columns"][keyof D["columns"]]];

type RecordEntries<S extends AnySchema, Item, K extends keyof Item> = K extends string | number
  ? number extends K
    ? Unnamed
    : [`${K}`, TypeIn<S, Item[K]>]
  : never;

type SchemaEntries<S extends AnySchema> =
  EntriesNamed<S, KnownName<S>> | (string extends keyof S ? Unnamed : never);

// No `keyof S` here: the compiler would work it out afresh for each name.
type EntriesNamed<S extends AnySchema, K> = K extends string ? [K, S[K]] : never;

/** The names that a `select` or a `drop` has just left out, and that Spark can still sort by. */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- Unused, it never makes two frames differ.
export interface LeftOut<Names> {
  readonly leftOut?: never;
}

/** As the type of `this`, it infers the names that the frame has just left out. */
export interface HasLeftOut<Names> {
  readonly "~leftOut"?: LeftOut<Names>;
}

/** An argument of `orderBy`: columns of the frame, or those that it has just left out. */
export type SortKey<S extends AnySchema, Earlier extends string> =
  | SortColumns<S, Earlier>
  | ((c: Columns<S> & Readonly<Record<Earlier, Column>>) => SortColumns<S, Earlier>);

type SortColumns<S extends AnySchema, Earlier extends string> = ListOf<
  ColumnOrName<S> | Earlier | AnyColumn<ReferenceType<Earlier>>
>;
