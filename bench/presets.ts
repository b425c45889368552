// Fits the same data under each preset, and under single settings, on a server with a small heap.
// Usage: npm run bench:presets [-- NAME...]
import { mkdtemp, rm } from "node:fs/promises";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { connect, KMeans, type SparkSession, type Tuning } from "sparkwright";
import { freePort } from "../src/server/network.js";
import { SparkUi } from "../test/support/spark-ui.js";
import { median, printTable, rangeOf, ROUNDS } from "./support/compare.js";

type Cells = Record<string, string | number>;

const HEAP = "768m";
const CLUSTERS = 20;
const FEATURES = Array.from({ length: 20 }, (_, index) => `x${index}`);
/** At 160 bytes a row, the first fits in Spark's share of the heap under any preset. */
const ROWS = { fits: 500_000, overflows: 2_500_000 };

// The serializer and the compression matter only to blocks that are serialized.
const serialized = {
  "spark.sparkwright.storageLevel": "MEMORY_AND_DISK_SER",
  "spark.rdd.compress": false,
};
const VARIANTS: Record<string, Tuning> = {
  none: {},
  speed: { preset: "speed" },
  thesis: { preset: "thesis" },
  "tight-memory": { preset: "tight-memory" },
  serialized: { conf: serialized },
  "serialized+kryo": {
    conf: { ...serialized, "spark.serializer": "org.apache.spark.serializer.KryoSerializer" },
  },
  "serialized+compressed": { conf: { ...serialized, "spark.rdd.compress": true } },
  "raw-shuffle": { conf: { "spark.shuffle.compress": false } },
};

/** Gaussian clusters whose centres are hashes of the cluster's number. */
async function writeInput(spark: SparkSession, rows: number, path: string): Promise<void> {
  const columns = FEATURES.map(
    (name, index) => `pmod(xxhash64(id % ${CLUSTERS}, ${index}), 8) + randn(${index}) AS ${name}`,
  );
  await spark
    .range(0, rows, 1, 16)
    .selectExpr(...columns)
    .write.mode("ignore")
    .parquet(path);
}

/** Gives the seconds of one fit, and the most megabytes that it had cached in memory and on disk. */
async function measureFit(
  spark: SparkSession,
  ui: SparkUi,
  path: string,
): Promise<{ seconds: number; cached: string }> {
  const peak = { memoryUsed: 0, diskUsed: 0 };
  const fitting = new KMeans({ features: FEATURES, k: CLUSTERS }).fit(spark.read.parquet(path));
  let model;
  while (!(model = await Promise.race([fitting, sleep(200)]))) {
    const caches = await ui.caches();
    for (const place of ["memoryUsed", "diskUsed"] as const) {
      const bytes = caches.reduce((sum, cache) => sum + cache[place], 0);
      peak[place] = Math.max(peak[place], bytes);
    }
  }
  const megabytes = Object.values(peak).map((bytes) => (bytes / 1e6).toFixed(0));
  return { seconds: model.summary.seconds.fit, cached: megabytes.join(" + ") };
}

/** The table's cells for one size of input, after a fit that warms the JVM. */
async function measureSize(
  spark: SparkSession,
  ui: SparkUi,
  size: keyof typeof ROWS,
  folder: string,
): Promise<Cells> {
  const path = join(folder, size);
  await writeInput(spark, ROWS[size], path);
  const { cached } = await measureFit(spark, ui, path);
  const times: number[] = [];
  while (times.length < ROUNDS) times.push((await measureFit(spark, ui, path)).seconds);
  return {
    [`${size}: seconds`]: median(times),
    [`${size}: range`]: rangeOf(times),
    [`${size}: MB in memory + on disk`]: cached,
  };
}

async function measureVariant({ preset, conf }: Tuning, folder: string): Promise<Cells> {
  const uiPort = await freePort();
  const server = {
    "spark.driver.memory": HEAP,
    "spark.ui.enabled": true,
    "spark.ui.port": uiPort,
    "spark.ui.liveUpdate.period": 0,
  };
  const spark = await connect("local[2]", {
    preset,
    conf: { ...conf, ...server },
    onNotice: () => undefined,
  });
  try {
    const ui = new SparkUi(`http://127.0.0.1:${uiPort}`);
    const small = await measureSize(spark, ui, "fits", folder);
    return { ...small, ...(await measureSize(spark, ui, "overflows", folder)) };
  } finally {
    await spark.close();
  }
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(VARIANTS);
const unknown = names.find((name) => !(name in VARIANTS));
if (unknown) throw new Error(`${unknown} is none of ${Object.keys(VARIANTS).join(", ")}`);

const folder = await mkdtemp(join(tmpdir(), "sparkwright-bench-"));
try {
  const rows: Cells[] = [];
  for (const name of names)
    rows.push({ "": name, ...(await measureVariant(VARIANTS[name], folder)) });
  printTable(`local[2] with a heap of ${HEAP}, on ${cpus()[0].model}`, rows);
} finally {
  await rm(folder, { recursive: true, force: true });
}
