import { expectTypeOf } from "expect-type";
import { fromModule, T, udf, type DataFrame } from "../../src/dataframe/index.js";
import { rowOf, sales, type Sale } from "./fixtures.js";

const length = udf([T.string, T.notNull(T.long)], T.notNull(T.int), (text, id) => {
  expectTypeOf(text).toEqualTypeOf<string | null>();
  expectTypeOf(id).toEqualTypeOf<bigint>();
  return text?.length ?? 0;
});
expectTypeOf(rowOf(sales.select((c) => ({ n: length(c.region, c.visits) })))).toEqualTypeOf<{
  n: number;
}>();
// @ts-expect-error A double would lose its fraction.
sales.select((c) => length(c.region, c.spend));
// @ts-expect-error An argument is missing.
sales.select((c) => length(c.region));
// @ts-expect-error The result is no int.
udf([T.string], T.int, (text) => text);
// @ts-expect-error The result may be null.
udf([T.int], T.notNull(T.int), (n) => n);

udf([T.int], T.string, async (n, names) => names.get(n ?? 0), { values: new Map([[1, "a"]]) });
// @ts-expect-error No values were given.
udf([T.int], T.int, (n, step: number) => step);

const text = fromModule<{
  stem(word: string | null): string;
  strict(word: string): string;
  size: 1;
}>("a.ts");
udf([T.string], T.string, text.stem);
// @ts-expect-error It does not take a null.
udf([T.string], T.string, text.strict);
// @ts-expect-error Only functions can be named.
void text.size;

const mapped = sales.mapPartitions({ twice: T.notNull(T.int) }, async function* (rows) {
  for await (const row of rows) {
    expectTypeOf(row).toEqualTypeOf<Sale>();
    yield { twice: 2 * row.visits };
  }
});
expectTypeOf(rowOf(mapped)).toEqualTypeOf<{ twice: number }>();
// @ts-expect-error A row lacks a column that is never null.
sales.mapPartitions({ twice: T.notNull(T.int) }, () => [{}]);
// @ts-expect-error The column is of another type.
sales.mapInArrow({ x: T.double }, () => [{ x: ["1"] }]);

const grouped = sales.groupBy("region").mapGroups({ region: T.string }, (key, rows) => {
  expectTypeOf(key).toEqualTypeOf<{ region: string | null }>();
  expectTypeOf(rows).toEqualTypeOf<AsyncIterable<Sale>>();
  return [key];
});
expectTypeOf(grouped).toExtend<DataFrame<{ region: typeof T.string }>>();

sales.writeStream.foreachBatch((batch, id) => {
  expectTypeOf(rowOf(batch)).toEqualTypeOf<Sale>();
  expectTypeOf(id).toEqualTypeOf<number>();
});
