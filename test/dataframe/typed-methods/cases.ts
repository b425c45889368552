import { F, T, Window } from "../../../src/dataframe/index.js";
import type { Inputs } from "./inputs.js";

// Each list is read twice: by the compiler for its types, and by Spark for its schemas.

/** The compiler's type is the server's schema. */
export const exact = ({ spark, sales, shops, values, key }: Inputs) => [
  () => spark.range(1),
  () => spark.emptyDataFrame({ a: T.notNull(T.int) }),
  () => spark.read.schema({ a: T.int }).csv(sales.select("shop")),
  () => sales.as({ id: T.notNull(T.int) }),
  () => sales.to({ id: T.notNull(T.long), region: T.string }),
  () => sales.select("*", (c) => ({ known: c.spend.isNull() })),
  () => sales.select(F.col("id"), F.col("spend").alias("s"), sales.col("region")),
  () => sales.select(key),
  () => sales.select("id", (c) => c[key]),
  () =>
    sales.select((c) => [
      c.region.cast("int").cast("string"),
      c.spend.alias("s").astype("int").try_cast(T.long),
    ]),
  () => sales.groupBy((c) => c.spend.cast("int").cast("string")).count(),
  () => sales.withColumn("id", (c) => c.id.gt(0)).withColumns({ top: F.max("id").over() }),
  () => sales.withColumnRenamed("id", "n").withColumnsRenamed({ n: "shop", shop: "n" }),
  () => sales.withColumnRenamed(key, "k"),
  () => sales.withMetadata("id", { unit: "one" }).zipWithIndex(),
  () => sales.drop("id", (c) => c.shop),
  () => sales.drop(key),
  () => sales.where("id > 0").filter("true").distinct().dropDuplicates("id").drop_duplicates(),
  () => sales.limit(1).offset(1).sample(0.5).randomSplit([1, 1])[0].alias("s").hint("broadcast"),
  () => sales.select("id").orderBy("spend").sort("id").sortWithinPartitions("id"),
  () => sales.repartition(2).repartitionByRange("id").coalesce(1).repartitionById(2, "id"),
  () => sales.observe({ n: F.count() }).transform((frame) => frame.select("id")),
  () => sales.sampleBy("shop", { a: 1 }),

  () => sales.agg((c) => ({ total: F.sum(c.id), n: F.count() })),
  () => sales.agg({ id: "mean", shop: "collect_set", spend: "stddev", region: "first" }),
  () => sales.groupBy(key).count(),
  () => sales.groupby("shop").sum("id", "spend"),
  () => sales.groupBy("shop").avg(),
  () => sales.groupBy().mean("id"),
  () => sales.groupBy().min("id"),
  () => sales.groupBy().max("spend"),
  () => sales.groupBy((c) => ({ count: c.shop })).count(),
  () =>
    sales
      .rollup("shop")
      .agg((c) => ({ loud: F.upper(c.shop), ids: F.collect_list(F.struct(c.id)) })),
  () =>
    sales.cube((c) => [c.shop, c.id.plus(1).alias("next")]).agg((c) => ({ loud: F.upper(c.shop) })),
  () => sales.groupingSets([["shop"], ["id"]], "shop", "id").agg((c) => ({ next: c.id.plus(1) })),
  () => sales.groupBy("id").pivot("spend", [12345678.5, 1e21, 1e-7, 1e10, 0.5, 2, null]).count(),
  () =>
    sales
      .groupBy("id")
      .pivot("spend", [12345678.5])
      .agg({ a_b: F.max("id"), n: F.count() }),
  () => sales.groupBy("id").pivot("shop", [key, "a"]).sum("spend"),
  () => sales.unpivot("shop", ["id", "spend"], "what", "amount"),
  () => shops.melt("shop", null, "what", "amount"),
  () => sales.freqItems(["id", key]),

  () => sales.join(shops.drop("id"), "shop"),
  () => sales.join(shops, ["shop", "id"], "left"),
  () => sales.join(shops, ["shop", "id"], "right"),
  () => sales.join(shops, "id", "semi"),
  () => sales.join(shops, (left, right) => left.id.eq(right.id), "full"),
  () => sales.crossJoin(shops).crossJoin(shops.select({ id: F.lit("text") })),
  () => sales.crossJoin(shops).crossJoin(values.select({ shop: F.lit(1) }).crossJoin(shops)),
  () => sales.crossJoin(shops).drop("id", "shop"),
  () =>
    values.select("list").lateralJoin((c) => spark.tvf.explode(c.list.outer()), undefined, "left"),
  () => sales.select("id").zip(sales.select("spend")),
  () =>
    sales
      .select("id", "shop")
      .union(shops.select("id", "shop"))
      .unionAll(sales.select("id", "shop")),
  () => sales.unionByName(shops, { allowMissingColumns: true }),
  () => sales.intersect(sales).intersectAll(sales).subtract(sales).exceptAll(sales),
  () =>
    sales.select((c) => ({
      size: shops.select("size").scalar(),
      any: shops.where(c.id.outer().gt(0)).exists(),
    })),

  () => spark.tvf.range(3),
  () => spark.tvf.explode_outer([1n]),
  () => spark.tvf.posexplode(new Map([["k", 0.5]])),
  () => spark.tvf.posexplode_outer(["a"]),
  () => spark.tvf.inline([{ a: 1n }]),
  () => spark.tvf.inline_outer([{ a: 1n }]),
  () => spark.tvf.json_tuple("{}", "a", "b"),
  () => spark.tvf.variant_explode(F.parse_json(F.lit("[1]"))),
  () => spark.tvf.variant_explode_outer(F.parse_json(F.lit("[1]"))),
  () => spark.tvf.collations(),
  () => spark.tvf.sql_keywords(),

  () =>
    values.select((c) => ({
      sum: c.n.plus(c.big),
      less: c.n.minus(0.5),
      large: c.big.plus(5_000_000_000),
      wide: c.n.multiply(5_000_000_000),
      half: c.n.divide(2),
      rest: c.big.mod(7),
      sign: c.n.negate(),
      cents: c.price.plus("0.01"),
      rough: c.price.multiply(0.5),
      later: c.day.plus(1),
      span: c.day.minus(c.day),
      bits: c.n.bitwiseAND(0xffffffff).bitwiseOR(1).bitwiseXOR(c.n),
    })),
  () =>
    values.select((c) => ({
      sure: c.n.gt(1).and(c.text.eq("12")).or(c.big.lte(1e10)).not(),
      unsure: c.n.gte(1).and(c.price.lt("1.5")).or(c.text.neq("a")),
      flags: c.price.eqNullSafe("1").and(c.day.isNull()).and(c.day.isNotNull()).and(c.n.isNaN()),
      range: c.price.between(1, 2).and(c.price.isin("1", 2)),
      parts: c.text.contains("a").and(c.text.startswith("a")).and(c.text.endswith("a")),
      patterns: c.text.like("a").and(c.text.ilike("a")).and(c.text.rlike("a")),
      cut: c.lookup.getItem("k").cast("string").substr(1, 2),
      field: c.point.getField("x.y").name("y").transform(F.abs),
      size: F.when(c.flag, 1).when(c.flag, c.big).otherwise(1n),
      partial: F.when(c.flag, "a"),
      rank: F.rank().over(Window.orderBy(c.n.asc(), c.big.desc(), c.text.asc_nulls_last())),
      order: F.rank().over(
        Window.orderBy(c.n.asc_nulls_first(), c.big.desc_nulls_first(), c.text.desc_nulls_last()),
      ),
    })),
  () =>
    values.select((c) => ({
      set: c.point.withField("e.f", "text").withField("e.h", 1n),
      exact: c.point.withField("x.y", true).withField("`e.f`", 1).withField("p.q", 1),
      dropped: c.point.dropFields("e.g", "x.y"),
    })),
];

/** The type allows more than this schema does: a null, another kind, or columns that it cannot name. */
export const wider = ({ spark, sales, shops, values, key, shared, fresh }: Inputs) => [
  () => sales.selectExpr("id + 1 AS n"),
  () => sales.untyped().select("id").toDF("n"),
  () => sales.select("id", sales.colRegex("`s.*`")),
  () => sales.withColumn(fresh, F.lit(1n)),
  () => sales.withColumnRenamed("shop", "id"),
  () => sales.withColumnRenamed("id", "shop"),
  () => sales.withColumnRenamed("id", fresh),
  () => sales.select((c) => ["id", c.shop.alias("id")]),
  () => sales.join(shops, shared, "right"),
  () => sales.groupBy("id").pivot("shop").count(),
  () => sales.select("shop", "id").transpose(),
  () => sales.crosstab("id", "shop"),
  () => sales.na.drop({ subset: [key] }),
  () => sales.na.drop("all"),
  () => sales.na.fill(0 as number | string),
  () => sales.na.fill({} as { spend?: number }),
  () => sales.replace("a", null),
  () => spark.tvf.stack(1, "a"),
  () => spark.tvf.call("range", 1),
  () => values.select((c) => ({ item: c.list.getItem(0), cast: c.n.cast("double") })),
];

/** The server says that a column may be null, and the type knows better. The rows are checked. */
export const narrower = ({ spark, sales, shops, values }: Inputs) => [
  () =>
    spark.createDataFrame([
      { a: 1, b: "x" },
      { a: 2, b: null },
    ]),
  () => sales.na.drop(),
  () => sales.dropna({ subset: ["spend"] }),
  () => sales.fillna(0).na.fill({ region: "none" }),
  () => sales.na.replace("a", "z"),
  () =>
    sales
      .select("id")
      .nearestByJoin(sales.select("shop"), F.col("id"), 1, "exact", "distance", "left"),
  () => sales.toJSON(),
  () => values.describe("n", "text", "list"),
  () => sales.summary("min"),
  () => sales.join(shops, ["id", "shop"], "full"),
];
