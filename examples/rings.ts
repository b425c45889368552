// Two rings, one inside the other: K-means cuts across both, and spectral clustering parts them.
// Run from the repository's root: npx tsx examples/rings.ts
import { cluster, connect } from "sparkwright";

const spark = await connect();
try {
  for (const method of ["kmeans", "scos"] as const) {
    const options = { spark, method, k: 2, label: "ring" };
    const { summary } = await cluster("examples/data/rings.csv", options);
    console.log(`${method}: accuracy ${summary.scores.accuracy?.toFixed(2)}`);
  }
} finally {
  await spark.close();
}
