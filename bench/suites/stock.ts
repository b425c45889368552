// Whole jobs on a cluster with Spark's defaults. Each side is a new process, from its input to its
// labels as Parquet, and both lie on the cluster's disk.
import { rm } from "node:fs/promises";
import { join } from "node:path";
import type { Bench } from "../support/bench.js";
import { compare, printTable, target, timed, type Figures } from "../support/compare.js";
import { CACHE } from "../support/folders.js";
import { runCommand } from "../support/processes.js";
import { startStockCluster, type Executors } from "../support/stock-cluster.js";
import { GAUSSIANS } from "./kmeans.js";

const { k } = GAUSSIANS;
const LABELS = join(CACHE, "stock-labels");
const JOBS = [
  { format: "Parquet", rows: 2_000_000, leastSpeedUp: 4 },
  { format: "CSV", rows: 1_000_000, leastSpeedUp: 2.5 },
] as const;

function inputOf(bench: Bench, format: "Parquet" | "CSV", rows: number): Promise<string> {
  return format === "CSV"
    ? bench.dataset("gaussians_csv", { ...GAUSSIANS, rows }, ".csv")
    : bench.dataset("gaussians", { ...GAUSSIANS, rows });
}

async function cluster(remote: string, path: string, seed: number): Promise<Figures> {
  const output = ["--assignments", `file://${LABELS}`, "--overwrite"];
  const args = ["cluster", `file://${path}`, "--k", `${k}`, "--seed", `${seed}`, ...output];
  const { summary } = await runCommand(args, { SPARK_REMOTE: remote });
  const { load, pack, label } = summary.seconds;
  return { cost: summary.cost, loading: load, packing: pack, labelling: label };
}

async function onCluster(use: (remote: string) => Promise<void>, size?: Executors): Promise<void> {
  const stock = await startStockCluster({}, size);
  try {
    await use(stock.remote);
  } finally {
    await stock.stop();
    await rm(LABELS, { recursive: true, force: true });
  }
}

/** The cluster has run each side's job before, as one that has been up for a while has. */
export function stockJobs(bench: Bench): Promise<void> {
  return onCluster(async (remote) => {
    const mllib = (path: string, seed: number): Promise<Figures> => {
      const args = { path, k, seed, out: join(CACHE, "mllib"), out_format: "parquet" };
      return bench.python.script("mllib_kmeans", args, { remote });
    };
    for (const { format, rows, leastSpeedUp } of JOBS) {
      const path = await inputOf(bench, format, rows);
      const small = await inputOf(bench, format, rows / 10);
      const title = `Stock cluster: cluster --assignments, ${format} of ${rows / 1e6}M x 20, k=${k}`;
      const { Sparkwright, PySpark } = await compare(title, {
        Sparkwright: (seed) => cluster(remote, path, seed),
        PySpark: { run: (seed) => mllib(path, seed), rounds: 1, warmUp: () => mllib(small, 0) },
      });
      target("speed-up on PySpark", PySpark.seconds / Sparkwright.seconds, ">=", leastSpeedUp);
      target("cost over MLlib's", Sparkwright.cost / PySpark.cost, "<=", 1);
    }
  });
}

/** The same jobs at ten times the rows, and then on one executor of one core and on two. */
export async function stockGrowth(bench: Bench): Promise<void> {
  const lines: Record<string, string | number>[] = [];
  const measure = (size: Executors, factors: readonly number[]): Promise<void> =>
    onCluster(async (remote) => {
      for (const { format, rows } of JOBS) {
        await cluster(remote, await inputOf(bench, format, rows), 0);
        for (const factor of factors) {
          const path = await inputOf(bench, format, factor * rows);
          const figures = await timed(() => cluster(remote, path, 1));
          lines.push({ format, rows: factor * rows, ...size, ...figures });
        }
      }
    }, size);
  await measure({ executors: 1, coresEach: 2 }, [1, 10]);
  await measure({ executors: 1, coresEach: 1 }, [1]);
  await measure({ executors: 2, coresEach: 1 }, [1]);
  printTable("Stock cluster: cluster --assignments, by rows and executors, one run each", lines);
}
