import type { Column } from "../column/index.js";
import type {
  DataType,
  GeneratorType,
  ScalarType,
  Schema,
  StructType,
  UnknownType,
  WithNullability,
} from "../types/index.js";
import { toLiteral } from "./define/adapters.js";
import { builtin } from "./define/builtin.js";
import type { Anything, ArrayInput, Integral, MapInput, Text } from "./define/inputs.js";
import type { ElementOf, InputKind, KeyOf, ValueOf } from "./define/results.js";

// Generators give a row for each element. The `_outer` ones give a row of nulls where there is none.

/** `D`, made nullable when `Outer` is `boolean`. */
type Cell<D extends DataType, Outer extends boolean> = WithNullability<D, D["nullable"] | Outer>;

type Exploded<A, Outer extends boolean> =
  InputKind<A> extends "array"
    ? Column<Cell<ElementOf<A>, Outer>, "col">
    : InputKind<A> extends "map"
      ? Entries<Cell<KeyOf<A>, Outer>, Cell<ValueOf<A>, Outer>>
      : Column<UnknownType>;

type Entries<K extends DataType, V extends DataType> = Column<
  GeneratorType<{ key: K; value: V }, [K, V]>
>;

type Numbered<A, Outer extends boolean, Position extends DataType = ScalarType<"int", Outer>> =
  InputKind<A> extends "array"
    ? NumberedElements<Position, Cell<ElementOf<A>, Outer>>
    : InputKind<A> extends "map"
      ? NumberedEntries<Position, Cell<KeyOf<A>, Outer>, Cell<ValueOf<A>, Outer>>
      : GeneratorType<Schema, [Position]>;

type NumberedElements<P extends DataType, E extends DataType> = GeneratorType<
  { pos: P; col: E },
  [P, E]
>;
type NumberedEntries<P extends DataType, K extends DataType, V extends DataType> = GeneratorType<
  { pos: P; key: K; value: V },
  [P, K, V]
>;

type Inlined<Element, Outer extends boolean> = Element extends StructType
  ? GeneratorType<{
      [Name in keyof Element["byName"]]: Cell<Element["byName"][Name], Element["nullable"] | Outer>;
    }>
  : GeneratorType;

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

type TextColumns<Keys extends string[]> = GeneratorType<
  number extends Keys["length"]
    ? Schema
    : { [I in keyof Keys & `${number}` as `c${I}`]: ScalarType<"string"> },
  { [I in keyof Keys]: ScalarType<"string"> }
>;

/** The values of some keys of a JSON object, in columns `c0`, `c1` and so on. */
export const json_tuple: <Keys extends string[]>(
  col: Text,
  ...keys: Keys
) => Column<TextColumns<Keys>> = builtin("json_tuple", {
  adapt: ([col, ...keys]) => [col, ...keys.map(toLiteral)],
});
