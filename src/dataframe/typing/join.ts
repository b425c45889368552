import type { AnyColumn, Condition } from "../column/index.js";
import type { JOIN_KINDS } from "../frame/join.js";
import type { JoinKind } from "../plan/operation.js";
import type { CommonType, DataType, Known, Nullable, Schema } from "../types/index.js";
import type { ColumnName, Columns, KnownName, Settled, With, Without } from "./schema.js";

export type JoinType = keyof typeof JOIN_KINDS;

type SharedName<L extends Schema, R extends Schema> = ColumnName<L> & ColumnName<R>;

/** Names to join on, or a condition, which a callback can make from each side's columns. */
export type JoinOn<L extends Schema, R extends Schema> =
  | SharedName<L, R>
  | readonly SharedName<L, R>[]
  | Condition
  | readonly Condition[]
  | ((left: Columns<L>, right: Columns<R>) => Condition | readonly Condition[]);

/**
 * A name that both sides keep can no longer be used, so the schema holds this sentence in its
 * place, and the compiler prints it with any use of the name. A long schema is printed only in
 * part, so the sentence comes first: by position, and through its quote in sorted order too.
 */
export type Clash<Name extends string> =
  `'${Name}' is on both sides of the join: rename or drop it on one side, or join on it by name`;

export type Joined<L extends Schema, R extends Schema, On, How extends JoinType> = JoinedBy<
  L,
  R,
  On extends readonly (infer Key)[] ? Key & string : On & string,
  (typeof JOIN_KINDS)[How]
>;

type JoinedBy<L extends Schema, R extends Schema, Keys, How extends JoinKind> = How extends
  "semi" | "anti"
  ? L
  : Combined<
      Side<L, How extends "right" | "full" ? true : false>,
      Side<R, How extends "left" | "full" ? true : false>,
      { [K in Keys & (KnownName<L> | KnownName<R>) & string]: KeyType<L[K], R[K], How> },
      Exclude<KnownName<L> & KnownName<R>, Keys> & string
    >;

type Side<S extends Schema, IsOuter> = IsOuter extends true
  ? { [K in keyof S]: Nullable<S[K]> }
  : S;

type KeyType<L extends DataType, R extends DataType, How> = How extends "full"
  ? CommonType<Known<L>, Known<R>>
  : How extends "right"
    ? R
    : L;

type Combined<L, R, Keys, Clashing extends string> = Settled<{
  [
    K in keyof (Record<Clashing, unknown> & L & R) as K extends Clashing ? Clash<K> : K
  ]: K extends keyof Keys
    ? Keys[K]
    : K extends Clashing
      ? L[K & keyof L] | R[K & keyof R]
      : (L & R)[K & keyof (L & R)];
}>;

/** The names in `S` that a join left on both sides. */
export type ClashingName<S extends Schema, K = keyof S> =
  K extends Clash<infer Name> ? Name : never;

/** `S` after `drop`. A name drops both sides of a clash, and one side's column leaves the other. */
export type Dropped<S extends Schema, Item> = [Item] extends [string]
  ? Without<S, Item | Clash<Item>>
  : DroppedColumns<S, Item & string, Extract<Item, AnyColumn>["~types"]["name"]>;

type DroppedColumns<S extends Schema, Names extends string, ColumnNames extends string> = With<
  Without<S, Names | ColumnNames | Clash<Names | ColumnNames>>,
  Settled<{ [K in ColumnNames & ClashingName<S>]: S[Clash<K>] }>
>;
