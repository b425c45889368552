// Train K-means on one file, predict another, and look for the best k, all in one session.
// Run from the repository's root: npx tsx examples/train-predict-sweep.ts
import { cluster, connect, predict, sweep } from "sparkwright";

const training = "examples/data/customers.csv";
const spark = await connect();
try {
  const options = { spark, method: "kmeans", ignore: ["segment"] } as const;

  const { model } = await cluster(training, { ...options, k: 4, maxIterations: 30, restarts: 3 });
  console.table(model.centres);

  await predict(model, "examples/data/new-customers.csv", {
    onCsv: (lines) => console.log(lines.trimEnd()),
  });

  const { summary } = await sweep(training, { ...options, k: "3..20" });
  console.table(summary.results);
  console.log(`Suggested k: ${summary.suggestedK}`);
} finally {
  await spark.close();
}
