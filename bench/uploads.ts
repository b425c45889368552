/*
 * Uploads 1.9 and 19 million rows of 20 doubles to a standalone cluster with a 2 GB driver, and
 * reads the driver's heap from its collector's log. Needs the JDK's jcmd.
 */
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { connect, T } from "../src/index.js";
import { startStandalone } from "../test/support/standalone.js";

const SIZES = [0, 1_900_000, 19_000_000];
const BATCH_ROWS = 10_000;
const names = Array.from({ length: 20 }, (_, index) => String(index));
const schema = Object.fromEntries(names.map((name) => [name, T.double]));
const batch = Array.from({ length: BATCH_ROWS }, () =>
  Object.fromEntries(names.map((name) => [name, Math.random()])),
);

async function* batches(rows: number) {
  for (let sent = 0; sent < rows; sent += BATCH_ROWS) yield batch;
}

const folder = mkdtempSync(join(tmpdir(), "sparkwright-bench-"));
const log = join(folder, "gc.log");
const heapsAfterCollections = () =>
  [...readFileSync(log, "utf8").matchAll(/\d+M->(\d+)M/g)].map(([, after]) => Number(after));

process.env.SPARKWRIGHT_TEST_FULL_JIT = "1";
const cluster = await startStandalone({
  conf: { "spark.driver.extraJavaOptions": `-Xlog:gc:file=${log}` },
});
try {
  for (const size of SIZES) {
    await using spark = await connect(cluster.remote);
    const earlier = heapsAfterCollections().length;
    const frame = await spark.createDataFrame(batches(size), schema);
    const rows = await frame.count();
    execFileSync("jcmd", [String(cluster.server.submit.pid), "GC.run"]);
    const heaps = heapsAfterCollections().slice(earlier);
    console.log(
      `${rows} rows: at most ${Math.max(...heaps)} MB, and ${heaps.at(-1)} MB at the end`,
    );
  }
} finally {
  await cluster.stop();
  rmSync(folder, { recursive: true });
}
