import { expectTypeOf } from "expect-type";
import { KMeans, T, type SparkSession } from "../../src/index.js";
import * as ml from "../../src/mllib/index.js";

declare const spark: SparkSession;
const sales = spark.emptyDataFrame({ region: T.string, visits: T.long, spend: T.double });
type Stored = { type: number; size: number | null; indices: number[] | null; values: number[] };

const assembler = new ml.VectorAssembler({ inputCols: ["visits", "spend"], outputCol: "v" });
const pca = new ml.PCA({ k: 2, inputCol: "v", outputCol: "p" });
const vectors = assembler.transform(sales);
const model = await pca.fit(vectors);
expectTypeOf(await model.transform(vectors).drop("v").collect()).toEqualTypeOf<
  { region: string | null; visits: bigint | null; spend: number | null; p: Stored | null }[]
>();
expectTypeOf(await model.pc()).toEqualTypeOf<number[][]>();
export const anyPca: ml.PCAModel = model;
export const anyEstimator: ml.Estimator<"PCA"> = pca;

// @ts-expect-error -- k is needed.
new ml.PCA({ inputCol: "v", outputCol: "p" });
// @ts-expect-error -- So are the columns.
new ml.PCA();
// @ts-expect-error -- A misspelt parameter.
new ml.LinearSVC({ maxIter: 3, regParm: 1 });
// @ts-expect-error -- Not one of the choices.
new ml.KMeans({ distanceMeasure: "manhattan" });
// @ts-expect-error -- A list of inputs needs a list of outputs.
new ml.Imputer({ inputCols: ["spend"], outputCol: "filled" });
// @ts-expect-error -- The frame has no column v.
await pca.fit(sales);
// @ts-expect-error -- spend holds no vectors.
await pca.copy({ inputCol: "spend" }).fit(sales);
// @ts-expect-error -- region holds text.
assembler.copy({ inputCols: ["spend", "region"] }).transform(sales);
// @ts-expect-error -- A vector is no number.
await new ml.Imputer({ inputCol: "v", outputCol: "w" }).fit(vectors);
// @ts-expect-error -- The default column, features, is missing.
await new ml.KMeans().fit(vectors);
// @ts-expect-error -- PCA has no summary.
void model.summary;

// A model reads no label, adds the default columns, and leaves out one whose name is empty.
const logistic = new ml.LogisticRegression({
  featuresCol: "v",
  labelCol: "visits",
  rawPredictionCol: "",
});
const classifier = await logistic.fit(vectors);
expectTypeOf(await classifier.transform(vectors.select("v")).drop("v").collect()).toEqualTypeOf<
  { prediction: number | null; probability: Stored | null }[]
>();
// @ts-expect-error -- A fit does read it.
await logistic.fit(vectors.select("v"));
expectTypeOf(await classifier.summary.roc().collect()).toEqualTypeOf<
  { FPR: number | null; TPR: number | null }[]
>();
expectTypeOf(
  await (await classifier.evaluate(vectors)).weightedFMeasure(2),
).toEqualTypeOf<number>();
// @ts-expect-error -- predict takes a vector.
await classifier.predict(1);

// Some outputs follow their inputs.
const imputer = await new ml.Imputer({
  inputCols: ["visits", "spend"],
  outputCols: ["a", "b"],
}).fit(sales);
expectTypeOf(await imputer.transform(sales).select("a", "b").collect()).toEqualTypeOf<
  { a: bigint | null; b: number | null }[]
>();
const indexer = await new ml.StringIndexer({ inputCol: "region", outputCol: "index" }).fit(sales);
expectTypeOf(await indexer.transform(sales.select("spend")).collect()).toEqualTypeOf<
  { spend: number | null }[]
>();
const als = await new ml.ALS({ userCol: "visits", itemCol: "spend", ratingCol: "spend" }).fit(
  sales,
);
expectTypeOf(await als.recommendForAllUsers(3).collect()).toEqualTypeOf<
  {
    visits: number | null;
    recommendations: ({ spend: number | null; rating: number | null } | null)[] | null;
  }[]
>();

// What was loaded takes any frame and adds any column, until a copy names them.
const loaded = await ml.PCAModel.load(spark, "p");
loaded.transform(sales).select("spend", "anything");
const named = loaded.copy({ inputCol: "v", outputCol: "q" });
expectTypeOf(await named.transform(vectors).select("q").collect()).toEqualTypeOf<
  { q: Stored | null }[]
>();
// @ts-expect-error -- The frame has no column v.
named.transform(sales);
const [first] = (await ml.PipelineModel.load(spark, "p")).stages;
if (first instanceof ml.PCAModel) await first.pc();
await pca.fit(spark.table("any"));

// Each stage of a pipeline sees what those before it add.
const kmeans = new KMeans({ features: ["p"], k: 3 });
const pipeline = new ml.Pipeline({ stages: [assembler, pca, kmeans] });
const fitted = await pipeline.fit(sales);
expectTypeOf(await fitted.transform(sales).select("p", "cluster").collect()).toEqualTypeOf<
  { p: Stored | null; cluster: number | null }[]
>();
expectTypeOf(await fitted.stages[1].explainedVariance()).toEqualTypeOf<number[]>();
// @ts-expect-error -- The stages are in the wrong order.
await new ml.Pipeline({ stages: [pca, assembler] }).fit(sales);
// @ts-expect-error -- Nothing adds the column that K-means reads.
await new ml.Pipeline({ stages: [assembler, kmeans] }).fit(sales);
// @ts-expect-error -- The frame has no column visits.
fitted.transform(sales.drop("visits"));

const estimatorParamMaps = new ml.ParamGridBuilder().addGrid(pca, "k", [1, 2]).build();
const evaluator = new ml.ClusteringEvaluator({ featuresCol: "p", predictionCol: "cluster" });
const tuned = await new ml.CrossValidator({
  estimator: pipeline,
  estimatorParamMaps,
  evaluator,
}).fit(sales);
expectTypeOf(await tuned.transform(sales).select("cluster").collect()).toEqualTypeOf<
  { cluster: number | null }[]
>();
expectTypeOf(await tuned.bestModel.stages[1].pc()).toEqualTypeOf<number[][]>();
const unscored = new ml.CrossValidator({
  estimator: pipeline,
  estimatorParamMaps,
  evaluator: new ml.ClusteringEvaluator(),
});
// @ts-expect-error -- The evaluator's default columns are missing.
await unscored.fit(sales);
// @ts-expect-error -- k is a number.
new ml.ParamGridBuilder().addGrid(pca, "k", ["1"]);
// @ts-expect-error -- PCA has no such parameter.
new ml.ParamGridBuilder().addGrid(pca, "regParam", [1]);
