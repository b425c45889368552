import { expectTypeOf } from "expect-type";
import { F } from "../../src/dataframe/index.js";
import { people, regions, rowOf, sales, spark, type saleSchema } from "./fixtures.js";

// test/dataframe/typed-methods holds the result types against the server. These must not compile.

// @ts-expect-error A subquery's value has the type of its column.
sales.where((c) => c.spend.gt(regions.select("region").scalar()));
// @ts-expect-error So has an outer column.
sales.where((outer) => regions.where((c) => c.size.eq(outer.region.outer())).exists());
// @ts-expect-error A lateral join keeps every row of its left side or none.
sales.lateralJoin(regions, undefined, "full");
// @ts-expect-error A misspelt name.
people.lateralJoin((c) => spark.tvf.explode(c.tag.outer()));
// @ts-expect-error A number has no elements.
sales.lateralJoin((c) => spark.tvf.explode(c.visits.outer()));
// @ts-expect-error A misspelt name.
sales.groupingSets([["regoin"]], "region");
// @ts-expect-error A misspelt name.
sales.withMetadata("spned", {});
// @ts-expect-error A misspelt path.
people.select((c) => c.address.dropFields("city.name"));

const watched = sales.observe((c) => ({ rows: F.count(), top: F.max(c.spend) }));
expectTypeOf(await watched.metrics()).toEqualTypeOf<{ rows: bigint; top: number | null }>();
expectTypeOf(rowOf(watched.join(regions, "region")).size).toEqualTypeOf<number>();

const merge = sales.mergeInto<typeof saleSchema>("sales", (source, target) =>
  source.id.eq(target.id),
);
// @ts-expect-error The table has no such column.
merge.whenMatched().update({ spned: F.lit(0) });
// @ts-expect-error A row that the table lacks cannot be updated.
merge.whenNotMatched().updateAll();

// A name that is one of several may be absent.
declare const key: "region" | "spend";
expectTypeOf(rowOf(sales.groupBy(key).count())).toEqualTypeOf<{
  region: string | null | undefined;
  spend: number | null | undefined;
  count: bigint;
}>();
sales.groupBy(key).count().orderBy(key);
