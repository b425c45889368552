// Runs Sparkwright beside its peers, on a local server that it starts.
// Usage: npm run bench [-- SUITE...]
import { cpus } from "node:os";
import { join } from "node:path";
import { connect, startServer, stopServer } from "sparkwright";
import { answers } from "./suites/answers.js";
import { battery } from "./suites/battery.js";
import { client } from "./suites/client.js";
import { coldStart, commandLine } from "./suites/command-line.js";
import {
  embeddingExecutors,
  embeddingGrowth,
  embeddingLimits,
  embeddings,
} from "./suites/embeddings.js";
import { embeddingsOnStock, realEmbeddings, sparseTexts } from "./suites/embeddings.js";
import { largeGraphs } from "./suites/graphs.js";
import { csvJob, firstFit, jobMemory, mixedFit, parquetJob, wideJob } from "./suites/jobs.js";
import { kmeans } from "./suites/kmeans.js";
import { kmodesOnMixed, kmodesOnPoker, linearity, reaggregation } from "./suites/kprototypes.js";
import { papers } from "./suites/papers.js";
import { passes, pruning } from "./suites/passes.js";
import { executors, scale } from "./suites/scale.js";
import { spectral } from "./suites/spectral.js";
import { stockGrowth, stockJobs } from "./suites/stock.js";
import { stream } from "./suites/stream.js";
import { functions } from "./suites/udf.js";
import { Bench } from "./support/bench.js";
import { CACHE } from "./support/folders.js";
import { Python } from "./support/python.js";

const SUITES: Record<string, (bench: Bench) => Promise<void>> = {
  stock: stockJobs,
  "stock-growth": stockGrowth,
  "csv-job": csvJob,
  "parquet-job": parquetJob,
  "job-memory": jobMemory,
  "first-fit": firstFit,
  "wide-job": wideJob,
  "mixed-fit": mixedFit,
  "cold-start": coldStart,
  client,
  kmeans,
  embeddings,
  "embeddings-stock": embeddingsOnStock,
  "embeddings-real": realEmbeddings,
  "embeddings-limits": embeddingLimits,
  "embeddings-growth": embeddingGrowth,
  "embeddings-executors": embeddingExecutors,
  sparse: sparseTexts,
  passes,
  pruning,
  poker: kmodesOnPoker,
  mixed: kmodesOnMixed,
  linearity,
  reaggregation,
  spectral,
  graphs: largeGraphs,
  stream,
  udf: functions,
  battery,
  cli: commandLine,
  scale,
  executors,
  papers,
};

const known = ["answers", ...Object.keys(SUITES)];
const chosen = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = chosen.find((name) => !known.includes(name));
if (unknown) throw new Error(`No suite ${unknown}. There are: ${known.join(", ")}`);

if (chosen.includes("answers")) {
  const python = await Python.start();
  await answers(python).finally(() => python.stop());
}
const onSpark = chosen.filter((name) => name in SUITES);
if (onSpark.length > 0) await runOnSpark(onSpark);

async function runOnSpark(names: readonly string[]): Promise<void> {
  // The user's own warm server is left alone.
  process.env.SPARKWRIGHT_STATE_DIR = join(CACHE, "state");
  // Otherwise a server that ends would start a build, in the middle of the next timing.
  process.env.SPARKWRIGHT_CLASS_ARCHIVE = "off";
  const ownsServer = !process.env.SPARK_REMOTE;
  const remote = process.env.SPARK_REMOTE ?? (await startServer()).remote;
  try {
    // Installing the peers blocks, which would time a connection out.
    const python = await Python.start(remote);
    const spark = await connect(remote);
    const machine = `${cpus().length} cores of ${cpus()[0].model}`;
    console.log(`Spark ${spark.version()}, Node ${process.versions.node}, ${machine}`);
    try {
      for (const name of names) await SUITES[name](new Bench(spark, remote, python));
    } finally {
      python.stop();
      await spark.close();
    }
  } finally {
    if (ownsServer) await stopServer();
  }
}
