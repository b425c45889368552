import { expectTypeOf } from "expect-type";
import { F } from "../../src/dataframe/index.js";
import { people, rowOf, sales, type Sale } from "./fixtures.js";

const byRegion = sales.groupBy("region");

expectTypeOf(rowOf(byRegion.agg((c) => ({ total: F.sum(c.spend), n: F.count() })))).toEqualTypeOf<{
  region: string | null;
  total: number | null;
  n: bigint;
}>();
expectTypeOf(
  rowOf(sales.agg(F.sum("visits").alias("n"), F.max("id").alias("last"))),
).toEqualTypeOf<{
  n: bigint | null;
  last: bigint | null;
}>();
expectTypeOf(rowOf(sales.agg({ visits: "avg" }))).toEqualTypeOf<{ "avg(visits)": number | null }>();
expectTypeOf(rowOf(sales.groupBy((c) => ({ busy: c.visits.gt(9) })).count())).toEqualTypeOf<{
  busy: boolean;
  count: bigint;
}>();
expectTypeOf(rowOf(sales.rollup("visits").sum("id"))).toEqualTypeOf<{
  visits: number | null;
  "sum(id)": bigint | null;
}>();
// @ts-expect-error A misspelt key.
sales.groupBy("regoin");
// @ts-expect-error A misspelt key.
sales.rollup("regoin");
// @ts-expect-error A misspelt key.
sales.cube("regoin");
// @ts-expect-error A misspelt name inside a function.
byRegion.agg(F.sum("spned"));
// @ts-expect-error A struct has no sum.
people.agg((c) => ({ total: F.sum(c.address) }));
// @ts-expect-error Nor when it is given by name.
people.agg(F.sum("address"));
// @ts-expect-error A string has no sum.
byRegion.sum("region");
// @ts-expect-error Only keys and aggregates remain.
byRegion.count().select("spend");

const byVisits = sales.groupBy("visits");
expectTypeOf(rowOf(byVisits.pivot("region", ["north", "south"]).count())).toEqualTypeOf<{
  visits: number;
  north: bigint | null;
  south: bigint | null;
}>();
expectTypeOf(
  rowOf(byVisits.pivot("region", ["north"]).agg((c) => ({ a: F.max(c.id), b: F.avg(c.id) }))),
).toEqualTypeOf<{ visits: number; north_a: bigint | null; north_b: number | null }>();
expectTypeOf(rowOf(byVisits.pivot("region").count()).visits).toEqualTypeOf<number>();
expectTypeOf(rowOf(byVisits.pivot("region").count()).east).toEqualTypeOf<unknown>();
expectTypeOf(rowOf(sales.unpivot("id", ["visits", "spend"], "what", "amount"))).toEqualTypeOf<{
  id: bigint;
  what: string;
  amount: number | null;
}>();
// @ts-expect-error A misspelt name.
byVisits.pivot("regoin");
// @ts-expect-error A misspelt name.
sales.unpivot("id", ["spned"], "what", "amount");
// @ts-expect-error A misspelt name.
sales.transpose("regoin");

expectTypeOf(rowOf(sales.na.drop()).spend).toEqualTypeOf<number>();
expectTypeOf(rowOf(sales.na.drop("all"))).toEqualTypeOf<Sale>();
expectTypeOf(rowOf(sales.dropna({ subset: ["spend"] }).select("spend", "region"))).toEqualTypeOf<{
  spend: number;
  region: string | null;
}>();
expectTypeOf(rowOf(sales.fillna(0).select("spend", "region"))).toEqualTypeOf<{
  spend: number;
  region: string | null;
}>();
expectTypeOf(rowOf(sales.na.fill({ region: "none" })).region).toEqualTypeOf<string>();
expectTypeOf(rowOf(sales.na.replace(0, null)).visits).toEqualTypeOf<number | null>();
// @ts-expect-error A misspelt name.
sales.na.drop({ subset: ["spned"] });
// @ts-expect-error A string column is not filled with a number.
sales.na.fill({ region: 0 });
// @ts-expect-error Nor through a subset.
sales.na.fill(0, ["region"]);
// @ts-expect-error A replacement keeps the kind.
sales.na.replace("n/a", 0);

expectTypeOf(rowOf(sales.describe("spend"))).toEqualTypeOf<{
  summary: string;
  spend: string | null;
}>();
expectTypeOf(rowOf(sales.stat.freqItems(["visits"]))).toEqualTypeOf<{
  visits_freqItems: number[];
}>();
expectTypeOf(sales.stat.approxQuantile(["spend"], [0.5], 0)).toEqualTypeOf<Promise<number[][]>>();
// @ts-expect-error A misspelt name.
sales.describe("spned");
// @ts-expect-error A string has no correlation.
sales.stat.corr("spend", "region");
// @ts-expect-error Nor a covariance.
sales.stat.cov("region", "spend");
// @ts-expect-error Nor quantiles.
sales.stat.approxQuantile("region", [0.5], 0);
// @ts-expect-error A misspelt name.
sales.stat.crosstab("regoin", "visits");
// @ts-expect-error A misspelt name.
sales.stat.freqItems(["regoin"]);
// @ts-expect-error A misspelt name.
sales.stat.sampleBy("regoin", { north: 0.5 });
// @ts-expect-error A struct cannot be summed by name outside agg either.
people.select(F.sum("address"));
