import { CanopyKMeans, KMeans, type Model } from "sparkwright";
import { numbered, type Bench } from "../support/bench.js";
import { compare, printTable, target, type Figures } from "../support/compare.js";

/** Nearest centres are about as far apart as a row is from its own, so the clusters overlap. */
export const GAUSSIANS = { rows: 2_000_000, width: 20, k: 50, reach: 2 };

export async function kmeans(bench: Bench): Promise<void> {
  const { spark, python } = bench;
  const { k, width } = GAUSSIANS;
  const path = await bench.dataset("gaussians", GAUSSIANS);
  const small = await bench.dataset("gaussians", { ...GAUSSIANS, rows: 200_000 });
  const options = { features: numbered("x", width), k };
  const latest: Record<string, Model> = {};
  const ours = (Estimator: typeof KMeans | typeof CanopyKMeans) => async (seed: number) => {
    const model = await new Estimator({ ...options, seed }).fit(spark.read.parquet(path));
    latest[Estimator.name] = model;
    return { cost: model.summary.cost, iterations: model.summary.iterations };
  };
  const peer = (call: string) => ({
    run: (seed: number): Promise<Figures> => python.call(call, { path, k, seed }),
    warmUp: () => python.call(call, { path: small, k, seed: 0 }),
  });

  const results = await compare("K-means, 2M x 20, k=50, from Parquet", {
    KMeans: ours(KMeans),
    CanopyKMeans: ours(CanopyKMeans),
    MLlib: peer("spark.kmeans"),
    "scikit-learn": peer("local.scikit_kmeans"),
    faiss: peer("local.faiss_kmeans"),
  });
  const truth = await python.call("local.true_cost", { path, ...GAUSSIANS });
  for (const name of ["KMeans", "CanopyKMeans"] as const) {
    const { seconds, cost } = results[name];
    target(`${name}'s speed-up on MLlib`, results.MLlib.seconds / seconds, ">=", 7);
    target(
      `${name}'s speed-up on scikit-learn`,
      results["scikit-learn"].seconds / seconds,
      ">=",
      1,
    );
    target(`${name}'s cost over MLlib's`, cost / results.MLlib.cost, "<=", 1);
    target(`${name}'s cost over the true centres'`, cost / truth.cost, "<=", 1.005);
  }
  const phases = Object.entries(latest).map(([name, { summary }]) => ({
    "": name,
    ...summary.seconds,
  }));
  printTable("Seconds by phase, in the last round", phases);
}
