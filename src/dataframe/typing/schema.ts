import type { Column } from "../column/index.js";
import type {
  DataType,
  Kind,
  Known,
  NotNull,
  Nullable,
  NumericKind,
  Schema,
} from "../types/index.js";

export type ColumnName<S extends Schema> = keyof S & string;

/** The `c` of a callback: a frame's columns by name. */
export type Columns<S extends Schema = Schema> = {
  readonly [K in keyof S]: Column<Known<S[K]>, K & string>;
} & (string extends keyof S ? Readonly<Record<ObjectMember, Column>> : unknown);

/** Names for which the compiler would prefer Object's member to an index signature. */
type ObjectMember = "constructor" | "toString" | "valueOf";

/**
 * Checking a schema makes the compiler work out each column now. Left lazy, a long chain of
 * operations would nest past its depth limit. It also keeps hovers flat.
 */
export type Settled<S> = S extends infer Result extends Schema ? Result : never;

/** The names that are spelled out in `S`, without its index signature. */
export type KnownName<S> = string extends keyof S
  ? keyof { [K in keyof S as string extends K ? never : number extends K ? never : K]: true }
  : keyof S;

/** `S` with the columns of `Added`, which replace any of the same name. */
export type With<S extends Schema, Added extends Schema> = Settled<
  Overlay<S & Added, Added, KnownName<Added>>
>;

type Overlay<Both, Added, Names> = {
  [K in keyof Both]: K extends Names ? Added[K & keyof Added] : Both[K];
} & {};

/** `S` without some columns. Names known only at run time leave the type as it is. */
export type Without<S extends Schema, Names> = string extends Names
  ? S
  : Settled<{ [K in keyof S as K extends Names ? never : K]: S[K] }>;

export type Renamed<S extends Schema, Renames> = string extends keyof Renames
  ? Schema
  : string extends Renames[keyof Renames]
    ? With<Without<S, keyof Renames>, Schema>
    : With<
        Without<S, keyof Renames>,
        Settled<{ [K in keyof Renames as Renames[K] & string]: S[K & string] }>
      >;

export type AllNullable<S extends Schema> = Settled<{ [K in keyof S]: Nullable<S[K]> }>;

/** `S` where the named columns are never null. */
export type NotNullIn<S extends Schema, Names> = string extends Names
  ? S
  : Settled<{ [K in keyof S]: K extends Names ? NotNull<Known<S[K]>> : S[K] }>;

/** The names of the columns that may be of one of the kinds. */
export type NameOfKind<S extends Schema, K extends Kind> = {
  [Name in keyof S]: [S[Name]["kind"] & (K | "unknown")] extends [never] ? never : Name;
}[keyof S] &
  string;

export type NumericName<S extends Schema> = NameOfKind<S, NumericKind>;

/** A schema with these names and no known types. */
export type Untyped<Names extends string> = Settled<{ [K in Names]: DataType }>;
