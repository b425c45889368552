import type { Column } from "../column/index.js";
import type { GeneratorType } from "../types/index.js";
import { toLiteral } from "./define/adapters.js";
import { builtin } from "./define/builtin.js";
import type { Exploded, Inlined, Numbered, TextColumns } from "./define/generated.js";
import type { Anything, ArrayInput, Integral, MapInput, Text } from "./define/inputs.js";
import type { ElementOf } from "./define/results.js";

// Generators give a row for each element. The `_outer` ones give a row of nulls where there is none.

/** A row for each element, in `col`, or for each entry, in `key` and `value`. */
export const explode: <A extends ArrayInput | MapInput>(col: A) => Exploded<A, false> =
  builtin("explode");
export const explode_outer: <A extends ArrayInput | MapInput>(col: A) => Exploded<A, boolean> =
  builtin("explode_outer");
/** Like `explode`, with the position, from 0, in `pos`. */
export const posexplode: <A extends ArrayInput | MapInput>(col: A) => Column<Numbered<A, false>> =
  builtin("posexplode");
export const posexplode_outer: <A extends ArrayInput | MapInput>(
  col: A,
) => Column<Numbered<A, boolean>> = builtin("posexplode_outer");
/** A row for each struct in an array, with a column for each field. */
export const inline: <A extends ArrayInput>(col: A) => Column<Inlined<ElementOf<A>, false>> =
  builtin("inline");
export const inline_outer: <A extends ArrayInput>(
  col: A,
) => Column<Inlined<ElementOf<A>, boolean>> = builtin("inline_outer");
/** Deals the values into `rows` rows, with columns `col0`, `col1` and so on. */
export const stack: (rows: Integral, ...cols: Anything[]) => Column<GeneratorType> =
  builtin("stack");

/** The values of some keys of a JSON object, in columns `c0`, `c1` and so on. */
export const json_tuple: <Keys extends string[]>(
  col: Text,
  ...keys: Keys
) => Column<TextColumns<Keys>> = builtin("json_tuple", {
  adapt: ([col, ...keys]) => [col, ...keys.map(toLiteral)],
});
