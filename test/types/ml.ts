import { expectTypeOf } from "expect-type";
import {
  KMeans,
  KPrototypes,
  loadModel,
  T,
  type Model,
  type SparkSession,
} from "../../src/index.js";

declare const spark: SparkSession;
const sales = spark.read.schema({ region: T.string, visits: T.int, spend: T.double }).parquet("p");

const model = await new KMeans({ features: ["visits", "spend"], k: 3 }).fit(sales);
expectTypeOf(await model.transform(sales).collect()).toEqualTypeOf<
  {
    region: string | null;
    visits: number | null;
    spend: number | null;
    cluster: number | null;
    distance: number | null;
  }[]
>();
const renamed = model.transform(sales, { clusterColumn: "segment" });
expectTypeOf(await renamed.select("segment").collect()).toEqualTypeOf<
  { segment: number | null }[]
>();
expectTypeOf(model.predict({ visits: 3, spend: 40, region: "north" })).toEqualTypeOf<
  number | null
>();

expectTypeOf(model).toExtend<Model>();

// Names that are known only at run time, and frames of unknown shape, are checked at run time.
declare const names: string[];
await new KPrototypes({ features: names }).fit(sales);
await new KMeans({ features: ["a"] }).fit(spark.table("t"));
(await loadModel("model.json")).transform(sales).select("cluster");

// @ts-expect-error A feature is misspelt.
await new KMeans({ features: ["visit"] }).fit(sales);
// @ts-expect-error The frame has lost a feature.
model.transform(sales.drop("spend"));
// @ts-expect-error The row lacks a feature.
model.predict({ visits: 3 });
// @ts-expect-error There is no such start.
new KMeans({ features: ["visits"], init: "best" });
// @ts-expect-error Only K-prototypes has a gamma.
new KMeans({ features: ["visits"], gamma: 1 });
