// A user's script. The package test compiles and runs it against the installed package.
import { connect, F, KMeans, plotClusters, T, udf, type Model } from "sparkwright";
import { PCA, Pipeline, VectorAssembler } from "sparkwright/mllib";

const assembler = new VectorAssembler({ inputCols: ["x"], outputCol: "v" });

const spark = await connect();
try {
  const rows = [0, 1, 2, 100, 101, 102].map((x) => ({ x, side: x < 50 ? "left" : "right" }));
  const points = await spark.createDataFrame(rows, { x: T.double, side: T.string });
  const totals: { side: string | null; total: number | null }[] = await points
    .withColumn("side", udf([T.string], T.string, (side) => side?.toLowerCase())("side"))
    .groupBy("side")
    .agg((c) => ({ total: F.sum(c.x) }))
    .orderBy("side")
    .collect();

  const model = await new KMeans({ features: ["x"], k: 2 }).fit(points);
  const { svg } = await plotClusters(points, { model });
  const centres = model.centres.map(({ x }) => Number(x)).sort((a, b) => a - b);
  const { engine } = model.summary;
  const piped = await new Pipeline({ stages: [assembler] }).fit(points);
  const vector = (await piped.transform(points).where("x = 2").first())?.v?.values;
  console.log(JSON.stringify({ totals, centres, engine, vector, plot: svg.slice(0, 4) }));
} finally {
  await spark.close();
}

export function misuses(model: Model<"x">): unknown[] {
  return [
    // @ts-expect-error The frame has no such column.
    spark.range(1).select("di"),
    // @ts-expect-error The row lacks the model's feature.
    model.predict({ y: 1 }),
    // @ts-expect-error The frame has no column v.
    new PCA({ k: 1, inputCol: "v", outputCol: "p" }).fit(spark.range(1)),
    // @ts-expect-error Internal members are not in the declarations.
    spark.runner,
  ];
}
