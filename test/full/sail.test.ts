import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { cluster, InputError } from "../../src/index.js";
import { freePort, isListening, LOOPBACK } from "../../src/server/network.js";
import { cliJson, sample } from "../cli/run-cli.js";
import { Daemons } from "../support/daemons.js";
import { BLOBS, blobs, METHODS, sizesOf } from "../support/fits.js";
import { useSpark, useTempFolder, waitFor } from "../support/index.js";
import { pythonPrograms } from "../support/python.js";

const ROWS = 300;
const temp = useTempFolder();
let daemons: Daemons;
let remote: string;

// Sail speaks Spark Connect, and has no JVM.
beforeAll(async () => {
  const [sail, port] = [join(await pythonPrograms(), "sail"), await freePort()];
  daemons = await Daemons.create();
  await daemons.start("sail", [sail, "spark", "server", "--ip", LOOPBACK, "--port", `${port}`], {});
  await waitFor("Sail", () => isListening(LOOPBACK, port), 60);
  remote = `sc://${LOOPBACK}:${port}`;
});
const spark = useSpark(() => remote);
afterAll(() => daemons.stop());

test.each(METHODS)("$name finds the planted groups with the SQL engine", async (method) => {
  const rows = blobs(spark(), ROWS);
  const model = await method.fit(rows);
  expect(model.summary.engine).toBe("sql");
  expect(model.summary.warnings).toContainEqual(expect.stringContaining("cannot run the kernel"));
  expect(sizesOf(model)).toEqual(Array(BLOBS).fill(ROWS / BLOBS));
  const pairs = await model.transform(rows).select("blob", "cluster").distinct().collect();
  expect(pairs).toHaveLength(BLOBS);
});

test("the cluster job takes a file of the client", async () => {
  const flags = ["--remote", remote, "--out", temp("out")];
  const summary = await cliJson("cluster", sample("customers.csv"), ...flags);
  expect(summary).toMatchObject({ engine: "sql", k: 4, rows: 600 });
});

test("the cluster job takes a table", async () => {
  await blobs(spark(), ROWS).drop("colour").createTempView("blobs");
  const { summary } = await cluster("blobs", { spark: spark(), label: "blob" });
  expect(summary).toMatchObject({ k: BLOBS, scores: { ari: 1 } });
});

test("a path on the server is refused, with what the server lacks", async () => {
  const folder = `file://${temp("rows")}/`;
  await blobs(spark(), ROWS).write.parquet(folder);
  const clustering = cluster(folder, { spark: spark() });
  await expect(clustering).rejects.toThrow(InputError);
  await expect(clustering).rejects.toThrow("_metadata column");
});
