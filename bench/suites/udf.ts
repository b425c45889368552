// The user's own functions beside PySpark's, on a stock cluster. BENCH_ROWS makes a smaller run.
import { connect, T, udf, type DataFrame, type NodeSettings, type SparkSession } from "sparkwright";
import type { Bench } from "../support/bench.js";
import { compare, printTable, target, timed } from "../support/compare.js";
import type { Contender, Figures } from "../support/compare.js";
import type { Python } from "../support/python.js";
import { startStockCluster } from "../support/stock-cluster.js";

const ROWS = Number(process.env.BENCH_ROWS ?? 5_000_000);
const TEXTS = `SELECT concat('Write to user', id, '@shop', id % 1000, '.example.org today') AS text FROM range(${ROWS})`;
const NUMBERS = `SELECT id * 0.5D AS a, id % 1000 * 1D AS b FROM range(${4 * ROWS})`;

export async function functions({ python }: Bench): Promise<void> {
  const cluster = await startStockCluster({ PYSPARK_PYTHON: python.program });
  try {
    const spark = await connect(cluster.remote);
    await python.call("udfs.connect", { remote: cluster.remote });
    await pattern(spark, python);
    await arithmetic(spark, python);
    await python.call("udfs.stop");
    await spark.close();
    await firstCall(cluster.remote);
  } finally {
    await cluster.stop();
  }
}

async function pattern(spark: SparkSession, python: Python): Promise<void> {
  const [query, aggregate] = [TEXTS, "sum(length(y))"];
  const domain = udf([T.string], T.string, (text) => text?.match(/@([a-z0-9]+)\./)?.[1]);
  const [ours, ...peers] = await race(`A regular expression over ${ROWS} strings`, {
    udf: () => total(spark.sql(query).select({ y: domain("text") }), aggregate),
    "Python UDF": () => python.call("udfs.pattern", { query, aggregate, arrow: false }),
    "Python UDF with Arrow": () => python.call("udfs.pattern", { query, aggregate, arrow: true }),
  });
  target("speed-up over the faster Python UDF", Math.min(...peers) / ours, ">=", 2);
}

async function arithmetic(spark: SparkSession, python: Python): Promise<void> {
  const [query, aggregate] = [NUMBERS, "sum(y)"];
  const lengths = spark.sql(query).mapInArrow({ y: T.double }, async function* (batches) {
    for await (const batch of batches) {
      const [a, b] = ["a", "b"].map((name) => batch.getChild(name)?.toArray() as Float64Array);
      const y = new Float64Array(a.length);
      for (let row = 0; row < y.length; row++) y[row] = Math.sqrt(a[row] ** 2 + b[row] ** 2);
      yield { y };
    }
  });
  const length = udf([T.notNull(T.double), T.notNull(T.double)], T.double, (a, b) =>
    Math.sqrt(a * a + b * b),
  );
  const [ours, , peer] = await race(`Arithmetic on ${4 * ROWS} pairs of doubles`, {
    mapInArrow: () => total(lengths, aggregate),
    udf: () => total(spark.sql(query).select({ y: length("a", "b") }), aggregate),
    pandas_udf: () => python.call("udfs.arithmetic", { query, aggregate }),
  });
  target("speed-up over pandas_udf", peer / ours, ">=", 1);
}

/** Each in a new session of the warm cluster. */
async function firstCall(remote: string): Promise<void> {
  const cases: Record<string, NodeSettings> = {
    "The executors' Node": { nodePath: process.execPath },
    "Node is sent": { sendNode: process.execPath },
  };
  const rows = [];
  for (const [name, settings] of Object.entries(cases)) {
    const spark = await connect(remote);
    spark.udf.configure(settings);
    const ids = spark.range(2).toDF("y");
    const mapped = ids.select({ y: udf([T.long], T.long, (id) => id)("y") });
    const seconds = async (frame: DataFrame): Promise<number> =>
      (await timed(() => total(frame, "sum(y)"))).seconds;
    rows.push({
      "": name,
      "no function": await seconds(ids),
      first: await seconds(mapped),
      second: await seconds(mapped),
    });
    await spark.close();
  }
  printTable("Seconds for a session's first calls, on two rows", rows);
}

/** The median seconds of each, once all have given the same total. */
async function race(title: string, runs: Record<string, Contender["run"]>): Promise<number[]> {
  const contenders = Object.entries(runs).map(([name, run]): [string, Contender] => [
    name,
    { run, warmUp: () => run(0) },
  ]);
  const results = Object.values(await compare(title, Object.fromEntries(contenders)));
  if (results.some((one) => Math.abs(one.total / results[0].total - 1) > 1e-9)) {
    throw new Error("The totals differ");
  }
  return results.map(({ seconds }) => seconds);
}

async function total(frame: DataFrame, aggregate: string): Promise<Figures> {
  const [row] = await frame.selectExpr(`${aggregate} AS total`).collect();
  return { total: Number(row.total) };
}
