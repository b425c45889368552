import { expectTypeOf } from "expect-type";
import { F } from "../../src/dataframe/index.js";
import { regions, rowOf, sales, type Sale } from "./fixtures.js";

const visits = sales.select("region", "visits");

expectTypeOf(rowOf(visits.join(regions, "region"))).toEqualTypeOf<{
  region: string | null;
  visits: number;
  size: number;
}>();
expectTypeOf(rowOf(visits.join(F.broadcast(regions), ["region"], "left"))).toEqualTypeOf<{
  region: string | null;
  visits: number;
  size: number | null;
}>();
expectTypeOf(rowOf(visits.join(regions, "region", "right_outer"))).toEqualTypeOf<{
  region: string;
  visits: number | null;
  size: number;
}>();
expectTypeOf(rowOf(visits.join(regions, "region", "full"))).toEqualTypeOf<{
  region: string | null;
  visits: number | null;
  size: number | null;
}>();
expectTypeOf(rowOf(sales.join(regions, "region", "anti"))).toEqualTypeOf<Sale>();
expectTypeOf(rowOf(sales.select("id").crossJoin(regions.select("size")))).toEqualTypeOf<{
  id: bigint;
  size: number;
}>();
// @ts-expect-error Only one side has the key.
sales.join(regions, "id");
// @ts-expect-error No such kind of join.
sales.join(regions, "region", "sideways");
// @ts-expect-error Each side has only its own columns.
sales.join(regions, (left, right) => left.size.eq(right.size));
// @ts-expect-error A semi join keeps only the left side.
sales.join(regions, "region", "semi").select("size");

const clashing = visits.join(regions, (left, right) => left.region.eq(right.region));
expectTypeOf(rowOf(clashing)).toHaveProperty(
  "'region' is on both sides of the join: rename or drop it on one side, or join on it by name",
);
expectTypeOf(rowOf(clashing.drop("region"))).toEqualTypeOf<{ visits: number; size: number }>();
expectTypeOf(rowOf(clashing.drop(regions.col("region"))).region).toEqualTypeOf<string | null>();
expectTypeOf(rowOf(clashing.select(regions.col("region")))).toEqualTypeOf<{
  region: string | null;
}>();
// @ts-expect-error The name is ambiguous.
clashing.select("region");
// @ts-expect-error So is the column.
clashing.where((c) => c.region.isNull());
// @ts-expect-error Also after a cross join.
sales.crossJoin(regions).groupBy("region");

// A column taken from the outer side of a join may be null, whatever it was before.
const outer = visits.join(regions, visits.col("region").eq(regions.col("region")), "left");
expectTypeOf(rowOf(outer.select(regions.col("size"), regions.col("region")))).toEqualTypeOf<{
  size: number | null;
  region: string | null;
}>();

const wider = regions.select((c) => ({ region: c.region, visits: c.size.cast("bigint") }));
expectTypeOf(rowOf(sales.union(sales))).toEqualTypeOf<Sale>();
expectTypeOf(rowOf(visits.union(wider))).toEqualTypeOf<{
  region: string | null;
  visits: bigint | null;
}>();
expectTypeOf(rowOf(visits.unionByName(regions, { allowMissingColumns: true }))).toEqualTypeOf<{
  region: string | null;
  visits: number | null;
  size: number | null;
}>();
// @ts-expect-error The other frame has fewer columns.
sales.union(visits);
// @ts-expect-error The other frame has more.
visits.union(sales);
// @ts-expect-error The columns differ.
visits.unionByName(regions);
// @ts-expect-error The columns differ.
visits.intersect(regions);
// @ts-expect-error The columns differ.
visits.exceptAll(regions);
