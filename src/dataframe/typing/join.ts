import type { Condition } from "../column/index.js";
import type { JOIN_KINDS, LATERAL_JOIN_KINDS } from "../frame/join.js";
import type { JoinKind } from "../plan/operation.js";
import type { AnySchema, CommonType, DataType, Known, Nullable } from "../types/index.js";
import type { DoubtfulName } from "./certainty.js";
import type { Clash, ColumnName, Columns, KnownName, Settled } from "./schema.js";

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
