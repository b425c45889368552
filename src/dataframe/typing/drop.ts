import type { AnyColumn, NameOf } from "../column/index.js";
import type { AnySchema } from "../types/index.js";
import type { DoubtfulName, SureName } from "./certainty.js";
import type { ClashingName } from "./join.js";
import type { Clash, Doubted, Settled, With, Without } from "./schema.js";
import type { Unwrapped } from "./selection.js";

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
