import * as sparkwright from "sparkwright";
import { startStandalone } from "../../test/support/standalone.js";
import { numbered, type Bench } from "../support/bench.js";
import { compare, printTable, target } from "../support/compare.js";
import type { FitRequest } from "../support/fit-script.js";
import { runFit } from "../support/processes.js";
import { FAR_RINGS } from "./graphs.js";
import { GAUSSIANS } from "./kmeans.js";
import { FIVE_AND_FIVE } from "./kprototypes.js";

interface Workload extends Omit<FitRequest, "path"> {
  readonly rows: number;
  readonly dataset: (bench: Bench, rows: number) => Promise<string>;
}

const WORKLOADS: Workload[] = [
  {
    estimator: "CanopyKMeans",
    options: { features: numbered("x", GAUSSIANS.width), k: GAUSSIANS.k },
    rows: GAUSSIANS.rows,
    dataset: (bench, rows) => bench.dataset("gaussians", { ...GAUSSIANS, rows }),
  },
  {
    estimator: "KPrototypes",
    options: { features: FIVE_AND_FIVE, k: 50 },
    rows: 2_000_000,
    dataset: (bench, rows) => bench.dataset("simulated", { rows }),
  },
  {
    estimator: "SpectralClustering",
    options: { features: numbered("x", 2), k: 3 },
    rows: 1_000_000,
    dataset: (bench, rows) => bench.dataset("rings", { rows }),
  },
];

/** Too slow to repeat at ten times the rows. The suite `graphs` shows how it grows. */
const APPROXIMATE_GRAPH: Workload = {
  estimator: "SpectralClustering",
  options: { ...FAR_RINGS, graph: "approximate" },
  rows: 1_000_000,
  dataset: (bench, rows) => bench.dataset("far_rings", { rows }),
};

/** Each method at its usual size, and at ten times that. */
export async function scale(bench: Bench): Promise<void> {
  for (const workload of WORKLOADS) {
    const fit = async (rows: number) => {
      const path = await workload.dataset(bench, rows);
      const { figures } = await runFit(bench.remote, { ...workload, path });
      return { rows, figures };
    };
    await fit(workload.rows); // warms the server
    const [usual, large] = [await fit(workload.rows), await fit(10 * workload.rows)];
    printTable(
      `${workload.estimator} by rows`,
      [usual, large].map(({ rows, figures }) => ({ rows, ...figures })),
    );
    const growth = large.figures["client MB"] / usual.figures["client MB"];
    target("growth of the client's memory", growth, "<=", 1.25);
  }
}

/** Two standalone clusters, with one executor of one core and with two, take turns. */
export async function executors(bench: Bench): Promise<void> {
  process.env.SPARKWRIGHT_TEST_FULL_JIT = "1";
  await withExecutors(1, (one) =>
    withExecutors(2, async (two) => {
      for (const { estimator, options, rows, dataset } of [...WORKLOADS, APPROXIMATE_GRAPH]) {
        const path = await dataset(bench, rows);
        const fitOn = (spark: sparkwright.SparkSession) => async () => {
          const model = await new sparkwright[estimator](options).fit(spark.read.parquet(path));
          return { seconds: model.summary.seconds.fit };
        };
        const title = `${estimator}${options.graph ? ", approximate graph" : ""}, by executors`;
        const results = await compare(title, { one: fitOn(one), two: fitOn(two) });
        target("speed-up", results.one.seconds / results.two.seconds, ">=", 1.1);
      }
    }),
  );
}

/** One session serves all the fits, since each executor compiles the kernel anew for the next. */
async function withExecutors(
  numExecutors: number,
  use: (spark: sparkwright.SparkSession) => Promise<void>,
): Promise<void> {
  const cluster = await startStandalone({ numExecutors, executorMemory: "3g" });
  try {
    await using spark = await sparkwright.connect(cluster.remote);
    await use(spark);
  } finally {
    await cluster.stop();
  }
}
