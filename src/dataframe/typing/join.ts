import type { AnyColumn, Condition, NameOf } from "../column/index.js";
import type { JOIN_KINDS, LATERAL_JOIN_KINDS } from "../frame/join.js";
import type { JoinKind } from "../plan/operation.js";
import type { AnySchema, CommonType, DataType, InUse, Known, Nullable } from "../types/index.js";
import type { DoubtfulName, IsUnion, SureName } from "./certainty.js";
import type {
  Clash,
  ColumnName,
  Columns,
  Doubted,
  HasSchema,
  KnownName,
  Settled,
  With,
  Without,
} from "./schema.js";
import type { Unwrapped } from "./selection.js";

export type JoinType = keyof typeof JOIN_KINDS;
export type LateralJoinType = keyof typeof LATERAL_JOIN_KINDS;

type SharedName<L extends AnySchema, R extends AnySchema> = ColumnName<L> & ColumnName<R>;

/** Names to join on, or a condition, which a callback can make from each side's columns. */
export type JoinOn<L extends AnySchema, R extends AnySchema> =
  | SharedName<L, R>
  | readonly SharedName<L, R>[]
  | Condition
  | readonly Condition[]
  | ((left: Columns<L>, right: Columns<R>) => Condition | readonly Condition[]);

/** The schema of a join of frames with the schemas `L` and `R`, on names or on a condition. */
export type Joined<
  L extends AnySchema,
  R extends AnySchema,
  On = never,
  How extends JoinType = "inner",
> = JoinedBy<
  L,
  R,
  On extends readonly (infer Key)[] ? Key & string : On & string,
  [On] extends [string | readonly string[]] ? DoubtfulName<On> : never,
  (typeof JOIN_KINDS)[How]
>;

type JoinedBy<
  L extends AnySchema,
  R extends AnySchema,
  Keys,
  Doubtful,
  How extends JoinKind,
> = How extends "semi" | "anti"
  ? L
  : L extends unknown
    ? R extends unknown
      ? Combined<
          Side<L, How extends "right" | "full" ? true : false>,
          Side<R, How extends "left" | "full" ? true : false>,
          {
            // A name that turns out not to be the key is read from the left side.
            [K in Keys & (KnownName<L> | KnownName<R>) & string]:
              | KeyType<L[K], R[K], How>
              | (K extends Doubtful
                  ? How extends "right" | "full"
                    ? Nullable<L[K]>
                    : L[K]
                  : never);
          },
          Exclude<UsedName<L> & UsedName<R>, Keys> & string
        >
      : never
    : never;

/** The names that a frame has, once or more. */
type UsedName<S extends AnySchema> = KnownName<S> | ClashingName<S, KnownName<S>>;

type Side<S extends AnySchema, IsOuter> = IsOuter extends true
  ? { [K in keyof S]: Nullable<Known<S[K]>> }
  : S;

type KeyType<L extends DataType, R extends DataType, How> = How extends "full"
  ? CommonType<Known<L>, Known<R>>
  : How extends "right"
    ? R
    : L;

// Renaming keys makes each later look-up cost as much as all the columns, so it is done only if needed.
type Combined<L, R, Keys, Clashing extends string> = [Clashing] extends [never]
  ? Settled<{ [K in keyof (L & R)]: K extends keyof Keys ? Keys[K] : (L & R)[K] }>
  : WithClashes<L, R, Keys, Clashing>;

type WithClashes<L, R, Keys, Clashing extends string> = Settled<{
  [
    K in keyof (Record<Clashing, unknown> & L & R) as K extends Clash<Clashing>
      ? never
      : K extends Clashing
        ? Clash<K>
        : K
  ]: K extends keyof Keys
    ? Keys[K]
    : K extends Clashing
      ? L[(K | Clash<K>) & keyof L] | R[(K | Clash<K>) & keyof R]
      : (L & R)[K & keyof (L & R)];
}>;

/** The names in `S` that a join left on both sides. */
export type ClashingName<S extends AnySchema, K = keyof S> =
  K extends Clash<infer Name> ? Name : never;

/** `S` after `drop`. A name that is one of several may still be there. */
export type Dropped<S extends AnySchema, Items extends readonly unknown[]> = [
  DoubtfulName<Items>,
] extends [never]
  ? DroppedAll<S, Unwrapped<Items[number]>>
  : S extends unknown
    ? Doubted<DroppedAll<S, SureName<Items>>, DoubtfulName<Items>>
    : never;

/** A name drops both sides of a clash, and one side's column leaves the other. */
type DroppedAll<S extends AnySchema, Item> = [Item] extends [string]
  ? Without<S, Item>
  : S extends unknown
    ? DroppedColumns<S, Item & string, NameOf<Extract<Item, AnyColumn>>>
    : never;

type DroppedColumns<S extends AnySchema, Names extends string, ColumnNames extends string> = With<
  Without<S, Names | ColumnNames>,
  Settled<{ [K in ColumnNames & ClashingName<S>]: S[Clash<K>] }>
>;

/** The value of a subquery of one column, which is null when it has no row. */
export type ScalarOf<S extends AnySchema> = Nullable<InUse<S[keyof S]>>;

/** As the type of `this`, it infers the schema of a frame that may have exactly one column. */
export type OneColumnOnly<S> =
  true extends IsUnion<KnownName<S>>
    ? "Only a frame of one column is a scalar: select that column first"
    : HasSchema<S>;
