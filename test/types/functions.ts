import { expectTypeOf } from "expect-type";
import { F, T } from "../../src/dataframe/index.js";
import type { Column, Columns, ScalarType, Value } from "../../src/dataframe/index.js";
import { people, rowOf, sales, type personSchema, type saleSchema } from "./fixtures.js";

// test/dataframe/functions holds every result type against a server. These are the remaining rules.

declare const c: Columns<typeof saleSchema & typeof personSchema>;
declare const anything: Column;
declare const doubles: Column<ScalarType<"double", false>>[];
declare const names: string[];
declare function valueOf<C extends Column>(column: C): Value<C["~types"]["type"]>;

// Results, as the values that a row holds.
expectTypeOf(valueOf(F.sum(c.visits))).toEqualTypeOf<bigint | null>();
expectTypeOf(valueOf(F.count("*"))).toEqualTypeOf<bigint>();
expectTypeOf(valueOf(F.collect_list(c.region))).toEqualTypeOf<string[]>();
expectTypeOf(valueOf(F.coalesce(c.spend, 0))).toEqualTypeOf<number>();
expectTypeOf(valueOf(F.upper(c.name))).toEqualTypeOf<string>();
expectTypeOf(valueOf(F.upper(c.region))).toEqualTypeOf<string | null>();
expectTypeOf(valueOf(F.struct(c.id, c.region))).toEqualTypeOf<{
  id: bigint;
  region: string | null;
}>();
expectTypeOf(valueOf(F.from_json(c.name, { n: T.int }))).toEqualTypeOf<{
  n: number | null;
} | null>();
expectTypeOf(valueOf(F.from_json(c.name, "n int"))).toBeUnknown();
expectTypeOf(valueOf(F.call<ScalarType<"int">>("mine", c.id))).toEqualTypeOf<number | null>();

// One nullable argument is enough, wherever it stands. A literal pattern is never null.
expectTypeOf(valueOf(F.split(c.name, ","))).toEqualTypeOf<string[]>();
expectTypeOf(valueOf(F.split(c.name, c.region))).toEqualTypeOf<string[] | null>();
expectTypeOf(valueOf(F.concat(c.name, "region"))).toEqualTypeOf<string | null>();

// Lists of unknown length.
expectTypeOf(valueOf(F.array(...doubles))).toEqualTypeOf<number[]>();
expectTypeOf(valueOf(F.array(...names))).toEqualTypeOf<unknown[]>();
expectTypeOf(valueOf(F.coalesce(...doubles))).toEqualTypeOf<number | null>();
expectTypeOf(valueOf(F.greatest(...doubles, 0))).toEqualTypeOf<number>();
expectTypeOf(valueOf(F.struct(...doubles))).toEqualTypeOf<Record<string, unknown>>();
expectTypeOf(valueOf(F.struct(c.id, c.id.plus(1)))).toEqualTypeOf<Record<string, unknown>>();

// A column given by name takes its type from the frame.
expectTypeOf(
  rowOf(sales.agg(F.sum("visits").alias("sum"), F.max("region").alias("max"))),
).toEqualTypeOf<{ sum: bigint | null; max: string | null }>();

// Generators name their columns.
expectTypeOf(rowOf(people.select((p) => [F.posexplode(p.tags)]))).toEqualTypeOf<{
  pos: number;
  col: string;
}>();
expectTypeOf(rowOf(people.select((p) => [F.explode(p.scores).alias("k", "v")]))).toEqualTypeOf<{
  k: string;
  v: number | null;
}>();

// A lambda's variables are typed.
F.transform(c.tags, (tag, index) => {
  expectTypeOf(valueOf(tag)).toEqualTypeOf<string>();
  expectTypeOf(valueOf(index)).toEqualTypeOf<number>();
  return tag;
});

// A column of unknown type goes anywhere, and a result that depends on it is unknown.
expectTypeOf(valueOf(F.sum(anything))).toBeUnknown();
expectTypeOf(valueOf(F.floor(anything))).toBeUnknown();
expectTypeOf(valueOf(F.element_at(anything, 1))).toBeUnknown();
expectTypeOf(valueOf(F.concat(anything, anything))).toBeUnknown();
expectTypeOf(valueOf(F.upper(anything))).toEqualTypeOf<string | null>();
expectTypeOf(valueOf(F.year(F.expr("today")))).toEqualTypeOf<number | null>();
expectTypeOf(valueOf(F.transform(anything, (x) => x.isNull()))).toEqualTypeOf<boolean[] | null>();
F.aggregate(anything, 0, (sum, x) => sum.plus(x));

// @ts-expect-error A struct has no sum.
F.sum(c.address);
// @ts-expect-error Text has no average.
F.avg(c.region);
// @ts-expect-error Nor a square root.
F.sqrt(c.region);
// @ts-expect-error A number has no capitals.
F.upper(c.visits);
// @ts-expect-error Nor a year.
F.year(c.visits);
// @ts-expect-error Maps have no order.
F.max(c.scores);
// @ts-expect-error Only arrays and maps explode.
F.explode(c.name);
// @ts-expect-error An array has no keys.
F.map_keys(c.tags);
// @ts-expect-error Days are whole.
F.date_add(c.born, c.spend);
// @ts-expect-error An argument is missing.
F.lpad(c.name, 3);
// @ts-expect-error One argument too many.
F.sqrt(c.spend, 2);
// @ts-expect-error The condition is no boolean.
F.count_if(c.visits);
// @ts-expect-error The test is no boolean.
F.filter(c.tags, (tag) => tag);
// @ts-expect-error The elements are text.
F.transform(c.tags, (tag) => F.sqrt(tag));
// @ts-expect-error The initial value is an int, and the merge gives a double.
F.aggregate(F.array(c.spend), 0, (sum, x) => sum.plus(x));
// @ts-expect-error There is no such function.
F.square_root(c.spend);
