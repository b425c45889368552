import type { Column } from "../column/index.js";
import type {
  AnySchema,
  DataType,
  InUse,
  Kind,
  Known,
  MayBeAbsent,
  NotNull,
  Nullable,
  NumericKind,
  Schema,
  UnknownType,
} from "../types/index.js";
import type { KnownName, Settled } from "./settled.js";

export type { KnownName, Settled };

/*
 * Many types here and beside begin with `S extends unknown ?`. Inside a function that is generic in
 * its schema, the compiler works out such a type for the constraint of `S`. So the function sees
 * the columns that it asked for, and those that it added, while its caller gets all of its own back.
 */

export type ColumnName<S extends AnySchema> = keyof S & string;

/** The `c` of a callback: a frame's columns by name. */
export type Columns<S extends AnySchema = Schema> = TypedColumns<S> & {
  readonly [K in keyof S]: ColumnByKey<K>;
};

/** Adds nothing to a name that is spelled out, and lets generic code index `c` with `keyof S`. */
type ColumnByKey<K> = K extends unknown
  ? string extends K
    ? Column<UnknownType>
    : unknown
  : never;

type TypedColumns<S extends AnySchema> = S extends unknown
  ? {
      readonly [K in keyof S]: ColumnIn<S, K>;
    } & (string extends keyof S ? Readonly<Record<ObjectMember, Column>> : unknown)
  : never;

type ColumnIn<S extends AnySchema, K extends keyof S> = Column<InUse<S[K]>, K & string>;

/** A column of the frame, as it may be after an outer join. */
export type OuterColumn<S extends AnySchema, K extends string> = S extends unknown
  ? Column<Nullable<InUse<S[K]>>, K>
  : never;

/** Names for which the compiler would prefer Object's member to an index signature. */
type ObjectMember = "constructor" | "toString" | "valueOf";

/** What a class holds in "~schema", for `HasSchema` to read. */
export type SchemaHolder<S> = S extends unknown ? { readonly schema: S } : never;

/** As the type of `this`, it infers the schema, or inside generic code that schema's constraint. */
export interface HasSchema<S> {
  readonly "~schema": { readonly schema: S };
}

/** For a constraint, the compiler would take both branches of `string extends Names` itself. */
type IsAnyName<Names> = string extends Names ? true : false;

/** The names of `S` that `R` lacks. `infer` keeps the compiler from listing those of `R` for each. */
export type NameNotIn<S extends AnySchema, R> = keyof R extends infer Kept
  ? Exclude<ColumnName<S>, Kept>
  : never;

/** `S` with the columns of `Added`, which replace any of the same name. */
export type With<S extends AnySchema, Added extends AnySchema> = S extends unknown
  ? [KnownName<Added> & KnownName<S>] extends [never]
    ? Settled<S & Added>
    : Settled<Overlay<S & Added, Added, KnownName<Added>>>
  : never;

type Overlay<Both, Added, Names> = {
  [K in keyof Both]: K extends Names ? Added[K & keyof Added] : Both[K];
} & {};

/**
 * A name that both sides keep can no longer be used, so the schema holds this sentence in its
 * place, and the compiler prints it with any use of the name. A long schema is printed only in
 * part, so the sentence comes first: by position, and through its quote in sorted order too.
 */
export type Clash<Name extends string> =
  `'${Name}' is on both sides of the join: rename or drop it on one side, or join on it by name`;

/** `S` without some columns. Names known only at run time leave the type as it is. */
export type Without<S extends AnySchema, Names> =
  IsAnyName<Names> extends true
    ? S
    : S extends unknown
      ? Settled<Lacking<S, Names | Clash<Names & string>>>
      : never;

type Lacking<S, Names> = Picked<S, { [K in keyof S as K extends Names ? never : K]: unknown }>;

/** The compiler lists the keys of a type with `as` anew each time, and those of this one once. */
type Picked<S, Keys> = { [K in keyof Keys]: S[K & keyof S] };

/** `S` where the named columns may be absent. */
export type Doubted<S extends AnySchema, Names> = [Names] extends [never]
  ? S
  : Settled<{ [K in keyof S]: K extends Names ? Known<S[K]> & MayBeAbsent : S[K] }>;

/**
 * `S` after renames, old name to new. A name that is taken then stands for either column. Where
 * none can be, `Omit` does it at a third of the cost.
 */
export type Renamed<S extends AnySchema, Renames> = string extends keyof Renames
  ? Schema
  : S extends unknown
    ? IsAnyName<Renames[keyof Renames]> extends true
      ? With<Without<S, keyof Renames>, Schema>
      : [Renames[keyof Renames] & keyof S] extends [never]
        ? Settled<Omit<S, keyof Renames> & NewlyNamed<S, Renames>>
        : Beside<Without<S, keyof Renames>, NewlyNamed<S, Renames>>
    : never;

type NewlyNamed<S extends AnySchema, Renames> = Settled<{
  [K in keyof Renames as Renames[K] & string]: S[K & string];
}>;

/** The columns of both schemas. A row holds one value for a name, which may come from either. */
export type Beside<A extends AnySchema, B extends AnySchema> = With<
  A,
  Settled<{ [K in keyof B]: K extends KnownName<A> ? A[K & keyof A] | B[K] : B[K] }>
>;

export type AllNullable<S extends AnySchema> = S extends unknown
  ? Settled<{ [K in keyof S]: Nullable<Known<S[K]>> }>
  : never;

/** `S` where the named columns may be null. */
export type NullableIn<S extends AnySchema, Names> = Settled<{
  [K in keyof S]: K extends Names ? Nullable<Known<S[K]>> : S[K];
}>;

/** `S` where the named columns are never null. */
export type NotNullIn<S extends AnySchema, Names> =
  IsAnyName<Names> extends true
    ? S
    : S extends unknown
      ? Settled<{ [K in keyof S]: K extends Names ? NotNull<Known<S[K]>> : S[K] }>
      : never;

/** The names of the columns that may be of one of the kinds. */
export type NameOfKind<S extends AnySchema, K extends Kind> = keyof OfKind<S, K> & keyof S & string;

type OfKind<S extends AnySchema, K extends Kind> = S extends unknown
  ? {
      [Name in keyof S as [S[Name]["kind"] & (K | "unknown")] extends [never] ? never : Name]: true;
    }
  : never;

export type NumericName<S extends AnySchema> = NameOfKind<S, NumericKind>;

/** A schema with these names and no known types. */
export type Untyped<Names extends string> = Settled<{ [K in Names]: DataType }>;

/** `S` as a value shows it: where it is `AnySchema` underneath, each column is some `DataType`. */
export type Reported<S extends AnySchema, Seen> = unknown extends Seen[keyof Seen]
  ? { readonly [K in keyof Seen]: unknown extends Seen[K] ? DataType : Seen[K] }
  : S;
