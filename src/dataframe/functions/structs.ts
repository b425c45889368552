import { columnNode } from "../column/builders.js";
import { Column, type AnyColumn, type NameOf as ColumnNameOf } from "../column/index.js";
import { isPlainObject } from "../column/literal.js";
import { withSourceName } from "../plan/expression.js";
import type { ArrayType, DataType, Nullable, Schema, StructType } from "../types/index.js";
import { toLiteral } from "./define/adapters.js";
import { builtin } from "./define/builtin.js";
import type { Anything, ArrayInput } from "./define/inputs.js";
import type { ElementOf, InputType, NullIn, Result } from "./define/results.js";

type NameOf<A> = A extends AnyColumn ? ColumnNameOf<A> : A extends string ? A : string;

/** Whether every argument is known to give one field, with a name that the compiler knows. */
type AllNamed<Args extends unknown[]> = number extends Args["length"]
  ? false
  : string extends NameOf<Args[number]>
    ? false
    : "*" extends NameOf<Args[number]>
      ? false
      : true;

type FieldsOf<Args extends unknown[]> =
  AllNamed<Args> extends true ? { [A in Args[number] as NameOf<A>]: InputType<A> } : Schema;

type PairedFields<Args, Seen = unknown> = Args extends [
  infer Name extends string,
  infer A,
  ...infer Rest,
]
  ? string extends Name
    ? Schema
    : PairedFields<Rest, Seen & Record<Name, InputType<A>>>
  : Args extends []
    ? { [Name in keyof Seen]: Extract<Seen[Name], DataType> }
    : Schema;

interface Struct {
  <Args extends (AnyColumn | string)[]>(...cols: Args): Column<StructType<FieldsOf<Args>, false>>;
  <Fields extends Record<string, Anything>>(
    fields: Fields,
  ): Column<StructType<{ [Name in keyof Fields]: InputType<Fields[Name]> }, false>>;
  (...cols: Anything[]): Column<StructType<Schema, false>>;
}

/** A struct of columns under their own names, or under the keys of an object: `{ x: c.a }`. */
export const struct: Struct = builtin("struct", {
  adapt: (args) =>
    args.length === 1 && isPlainObject(args[0]) ? toAliases(args[0]) : args.map(keepName),
});

function toAliases(fields: Record<string, unknown>): AnyColumn[] {
  return Object.entries(fields).map(([name, col]) =>
    new Column(columnNode(col as AnyColumn | string)).alias(name),
  );
}

/** A cast column keeps its name in a select, but inside these functions Spark would number it. */
function keepName(arg: unknown): unknown {
  return arg instanceof Column ? new Column(withSourceName(arg.node)) : arg;
}

/** A struct from names and columns in turn: `named_struct("x", c.a, "y", c.b)`. */
export const named_struct: <Args extends Anything[]>(
  ...namesAndCols: Args
) => Column<StructType<PairedFields<Args>, false>> = builtin("named_struct", {
  adapt: (args) => args.map((arg, position) => (position % 2 === 0 ? toLiteral(arg) : arg)),
});

type ZippedFields<Args extends unknown[]> =
  AllNamed<Args> extends true
    ? { [A in Args[number] as NameOf<A>]: Nullable<ElementOf<A>> }
    : Schema;

/** An array of structs, with a field for each array. The shorter ones are filled with nulls. */
export const arrays_zip: <Args extends ArrayInput[]>(
  ...cols: Args
) => Result<ArrayType<StructType<ZippedFields<Args>, false>>, NullIn<Args>> = builtin(
  "arrays_zip",
  { adapt: (args) => args.map(keepName) },
);
