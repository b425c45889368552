import { expectTypeOf } from "expect-type";
import { F, type DataFrame, type ScalarType } from "../../src/dataframe/index.js";

// 50 steps over 200 columns. scripts/check-types.ts holds this file to a budget.

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type Wide = { [Name in `c${0 | 1}${Digit}${Digit}`]: ScalarType<"double"> };

declare const wide: DataFrame<Wide>;
declare const lookup1: DataFrame<{
  c000: ScalarType<"double">;
  label1: ScalarType<"string", false>;
}>;
declare const lookup2: DataFrame<{
  c000: ScalarType<"double">;
  label2: ScalarType<"string", false>;
}>;
declare const lookup3: DataFrame<{
  c000: ScalarType<"double">;
  label3: ScalarType<"string", false>;
}>;
declare const lookup4: DataFrame<{
  c000: ScalarType<"double">;
  label4: ScalarType<"string", false>;
}>;
declare const lookup5: DataFrame<{
  c000: ScalarType<"double">;
  label5: ScalarType<"string", false>;
}>;

const result = wide
  .withColumn("sum1", (c) => c.c010.plus(c.c001))
  .where((c) => c.sum1.gt(0))
  .withColumnRenamed("sum1", "total1")
  .drop("c110")
  .withColumns((c) => ({ high1: c.total1.gt(c.c011), c012: c.c012.cast("bigint") }))
  .join(lookup1, "c000", "left")
  .select("*", (c) => ({ loud1: F.upper(c.label1) }))
  .na.fill({ c013: 0 })
  .orderBy((c) => c.total1.desc())
  .withColumn("c014", (c) => c.c014.isNull())
  .withColumn("sum2", (c) => c.c020.plus(c.total1))
  .where((c) => c.sum2.gt(0))
  .withColumnRenamed("sum2", "total2")
  .drop("c120")
  .withColumns((c) => ({ high2: c.total2.gt(c.c021), c022: c.c022.cast("bigint") }))
  .join(lookup2, "c000", "left")
  .select("*", (c) => ({ loud2: F.upper(c.label2) }))
  .na.fill({ c023: 0 })
  .orderBy((c) => c.total2.desc())
  .withColumn("c024", (c) => c.c024.isNull())
  .withColumn("sum3", (c) => c.c030.plus(c.total2))
  .where((c) => c.sum3.gt(0))
  .withColumnRenamed("sum3", "total3")
  .drop("c130")
  .withColumns((c) => ({ high3: c.total3.gt(c.c031), c032: c.c032.cast("bigint") }))
  .join(lookup3, "c000", "left")
  .select("*", (c) => ({ loud3: F.upper(c.label3) }))
  .na.fill({ c033: 0 })
  .orderBy((c) => c.total3.desc())
  .withColumn("c034", (c) => c.c034.isNull())
  .withColumn("sum4", (c) => c.c040.plus(c.total3))
  .where((c) => c.sum4.gt(0))
  .withColumnRenamed("sum4", "total4")
  .drop("c140")
  .withColumns((c) => ({ high4: c.total4.gt(c.c041), c042: c.c042.cast("bigint") }))
  .join(lookup4, "c000", "left")
  .select("*", (c) => ({ loud4: F.upper(c.label4) }))
  .na.fill({ c043: 0 })
  .orderBy((c) => c.total4.desc())
  .withColumn("c044", (c) => c.c044.isNull())
  .withColumn("sum5", (c) => c.c050.plus(c.total4))
  .where((c) => c.sum5.gt(0))
  .withColumnRenamed("sum5", "total5")
  .drop("c150")
  .withColumns((c) => ({ high5: c.total5.gt(c.c051), c052: c.c052.cast("bigint") }))
  .join(lookup5, "c000", "left")
  .select("*", (c) => ({ loud5: F.upper(c.label5) }))
  .na.fill({ c053: 0 })
  .orderBy((c) => c.total5.desc())
  .withColumn("c054", (c) => c.c054.isNull());

const [row] = await result.collect();
expectTypeOf(row.c199).toEqualTypeOf<number | null>();
expectTypeOf(row.c012).toEqualTypeOf<bigint | null>();
expectTypeOf(row.c013).toEqualTypeOf<number>();
expectTypeOf(row.c054).toEqualTypeOf<boolean>();
expectTypeOf(row.label1).toEqualTypeOf<string | null>();
expectTypeOf(row.total5).toEqualTypeOf<number | null>();
// @ts-expect-error It was dropped 46 steps ago.
result.select("c110");
