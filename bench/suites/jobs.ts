// Each row is a new process on a warm server, from its input to its output, and so is its peer.
import { join } from "node:path";
import { hasSharedData, numbered, sharedData, type Bench } from "../support/bench.js";
import { compare, printTable, target, timed, type Contender } from "../support/compare.js";
import { CACHE } from "../support/folders.js";
import { runCommand, runFit } from "../support/processes.js";
import { GAUSSIANS } from "./kmeans.js";

const { k, width } = GAUSSIANS;
const MOST_CLIENT_MB = 400;

/** A peer takes up to a minute and starts cold each time, so one run of it is enough. */
function peer({ python }: Bench, script: string, args: object): Contender {
  return {
    run: (seed) => python.script(script, { ...args, seed }),
    rounds: 1,
    warmUp: () => Promise.resolve(),
  };
}

function clusterTo({ remote }: Bench, path: string): Contender["run"] {
  return async () => {
    const flags = ["--k", `${k}`, "--out", join(CACHE, "labelled"), "--overwrite"];
    const { megabytes } = await runCommand(["cluster", path, ...flags], { SPARK_REMOTE: remote });
    return { "client MB": megabytes };
  };
}

export async function csvJob(bench: Bench): Promise<void> {
  const path = await bench.dataset("gaussians_csv", { ...GAUSSIANS, rows: 1_000_000 }, ".csv");
  const { Sparkwright, pandas, PySpark } = await compare("cluster --out, CSV of 1M x 20, k=50", {
    Sparkwright: clusterTo(bench, path),
    pandas: peer(bench, "pandas_kmeans", { path, k, out: join(CACHE, "pandas.csv") }),
    PySpark: peer(bench, "mllib_kmeans", { path, k, out: join(CACHE, "mllib") }),
  });
  target("speed-up on pandas", pandas.seconds / Sparkwright.seconds, ">=", 2);
  target("speed-up on PySpark", PySpark.seconds / Sparkwright.seconds, ">=", 4);
  target("the client's MB", Sparkwright["client MB"], "<=", MOST_CLIENT_MB);
}

export async function parquetJob(bench: Bench): Promise<void> {
  const path = await bench.dataset("gaussians", GAUSSIANS);
  const { Sparkwright, pandas } = await compare("cluster --out, Parquet of 2M x 20, k=50", {
    Sparkwright: clusterTo(bench, path),
    pandas: peer(bench, "pandas_kmeans", { path, k, out: join(CACHE, "pandas.csv") }),
  });
  target("speed-up on pandas", pandas.seconds / Sparkwright.seconds, ">=", 4);
  target("the client's MB", Sparkwright["client MB"], "<=", MOST_CLIENT_MB);
}

export async function jobMemory(bench: Bench): Promise<void> {
  const inputs = {
    "CSV of 10M x 20": await bench.dataset("gaussians_csv", { ...GAUSSIANS, rows: 1e7 }, ".csv"),
    "Parquet of 20M x 20": await bench.dataset("gaussians", { ...GAUSSIANS, rows: 2e7 }),
  };
  for (const [name, path] of Object.entries(inputs)) {
    const figures = await timed(() => clusterTo(bench, path)(1));
    printTable("cluster --out, at ten times the rows", [{ "": name, ...figures }]);
    target("the client's MB", figures["client MB"], "<=", MOST_CLIENT_MB);
  }
}

export async function firstFit(bench: Bench): Promise<void> {
  const path = await bench.dataset("gaussians", GAUSSIANS);
  const { KMeans, MLlib } = await compare("A process's first fit, 2M x 20, k=50", {
    KMeans: async (seed) => {
      const options = { features: numbered("x", width), k, seed };
      const { summary } = await runFit(bench.remote, { estimator: "KMeans", options, path });
      return { cost: summary.cost, "seconds of packing": summary.seconds.pack };
    },
    MLlib: peer(bench, "mllib_kmeans", { path, k }),
  });
  const truth = await bench.python.call("local.true_cost", { path, ...GAUSSIANS });
  target("speed-up on MLlib", MLlib.seconds / KMeans.seconds, ">=", 10);
  target("cost over the true centres'", KMeans.cost / truth.cost, "<=", 1.005);
}

export async function wideJob(bench: Bench): Promise<void> {
  if (!hasSharedData()) return;
  const path = await bench.dataset("mnist_columns", {
    images: sharedData("t10k-images-idx3-ubyte.gz"),
    labels: sharedData("t10k-labels-idx1-ubyte.gz"),
  });
  const results = await compare("cluster --method scos, MNIST as 784 columns, k=10", {
    SCoS: async () => {
      const args = ["cluster", path, "--method", "scos", "--k", "10", "--label", "label"];
      const { summary } = await runCommand(args, { SPARK_REMOTE: bench.remote });
      return { nmi: Number(summary.scores.nmi), "seconds of packing": summary.seconds.pack };
    },
    "scikit-learn": peer(bench, "scikit_spectral", { path, k: 10 }),
  });
  const { SCoS, "scikit-learn": scikit } = results;
  target("speed-up on scikit-learn", scikit.seconds / SCoS.seconds, ">=", 1.5);
  target("NMI over scikit-learn's", SCoS.nmi / scikit.nmi, ">=", 1);
}

export async function mixedFit(bench: Bench): Promise<void> {
  const path = await bench.dataset("mixed", { rows: 20_000, k: 8 });
  const options = { features: [...numbered("x", 14), ...numbered("c", 6)], k: 8 };
  const fit = (seed: number): ReturnType<typeof runFit> =>
    runFit(bench.remote, { estimator: "KPrototypes", options: { ...options, seed }, path });
  const { gamma } = (await fit(1)).summary.parameters;
  const { KPrototypes, kmodes } = await compare("A process's first fit, 20,000 mixed rows, k=8", {
    KPrototypes: async (seed) => ({ cost: (await fit(seed)).summary.cost }),
    kmodes: peer(bench, "kmodes", { path, k: 8, gamma }),
  });
  target("speed-up on kmodes", kmodes.seconds / KPrototypes.seconds, ">=", 20);
  // The two add the same terms in another order.
  target("cost over kmodes'", KPrototypes.cost / kmodes.cost, "<=", 1 + 1e-9);
}
