import type { Column } from "../../column/index.js";
import type {
  DataType,
  GeneratorType,
  ScalarType,
  Schema,
  StructType,
  UnknownType,
  WithNullability,
} from "../../types/index.js";
import type { ElementOf, InputKind, KeyOf, ValueOf } from "./results.js";

// The columns that generators give, both in a select and as table-valued functions.

/** `D`, made nullable when `Outer` is `boolean`. */
type Cell<D extends DataType, Outer extends boolean> = WithNullability<D, D["nullable"] | Outer>;

export type Exploded<A, Outer extends boolean> =
  InputKind<A> extends "array"
    ? Column<Cell<ElementOf<A>, Outer>, "col">
    : InputKind<A> extends "map"
      ? Entries<Cell<KeyOf<A>, Outer>, Cell<ValueOf<A>, Outer>>
      : Column<UnknownType>;

type Entries<K extends DataType, V extends DataType> = Column<
  GeneratorType<{ key: K; value: V }, [K, V]>
>;

export type Numbered<
  A,
  Outer extends boolean,
  Position extends DataType = ScalarType<"int", Outer>,
> =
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

export type Inlined<Element, Outer extends boolean> = Element extends StructType
  ? GeneratorType<{
      [Name in keyof Element["byName"]]: Cell<Element["byName"][Name], Element["nullable"] | Outer>;
    }>
  : GeneratorType;

export type TextColumns<Keys extends string[]> = GeneratorType<
  number extends Keys["length"]
    ? Schema
    : { [I in keyof Keys & `${number}` as `c${I}`]: ScalarType<"string"> },
  { [I in keyof Keys]: ScalarType<"string"> }
>;
