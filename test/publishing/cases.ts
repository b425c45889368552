import { beforeAll, expect, test } from "@jest/globals";
import { KMeans, predict, type Model, type SparkSession } from "sparkwright";
import { ClusterFiles } from "../../src/dataframe/io/cluster-files.js";

/** What `--assignments` promises, on the file system of `root`. */
export function testAssignments(spark: () => SparkSession, root: () => string): void {
  const at = (name: string) => `${root()}/${name}`;
  const files = () => new ClusterFiles(spark());
  const names = async (path: string, depth?: number) =>
    (await files().list(at(path), { depth })).map(({ name }) => name).sort();
  const rowsIn = (path: string) => spark().read.parquet(at(path)).count();
  const rows = (count: number) =>
    spark().sql(`SELECT id, id % 2 * 100 + id / 100 AS x FROM range(0, ${count}, 1, 2)`);
  let model: Model;
  const label = (input: string, output: string, more = {}) =>
    predict(model, input, { spark: spark(), assignments: at(output), overwrite: true, ...more });
  const move = (from: string, to: string) =>
    files().move([[at(from), at(to)]], { path: at("lock"), renewEveryMs: 60_000 });

  beforeAll(async () => {
    model = await new KMeans({ k: 2, features: ["x"] }).fit(rows(10));
    await rows(10).write.parquet(at("ten"));
    await rows(20).write.parquet(at("twenty"));
    await label(at("ten"), "results/out");
  });

  test("replaces no stranger's table, and no result with a stranger's file in it", async () => {
    await expect(label(at("ten"), "twenty")).rejects.toThrow(/not marked.*Give another path/);
    expect(await rowsIn("twenty")).toBe(20);
    for (const name of [".env", "part-00009.parquet", "_raw/a.csv"]) {
      await files().write(at(`results/out/${name}`), "theirs");
      const top = name.split("/")[0];
      await expect(label(at("twenty"), "results/out")).rejects.toThrow(`"${top}" in it is not as`);
      await files().remove([at(`results/out/${top}`)]);
    }
    expect(await rowsIn("results/out")).toBe(10);
  });

  test("replaces no result that is the input, as a path, a table or a cached view", async () => {
    const table = `labelled_${Date.now()}`;
    await spark().sql(`CREATE TABLE ${table} USING parquet LOCATION '${at("results/out")}'`);
    await spark().sql(`CACHE TABLE cached AS SELECT id, x FROM ${table}`);
    try {
      for (const input of [at("results/out"), table, "cached"]) {
        await expect(label(input, "results/out")).rejects.toThrow("holds the input");
      }
    } finally {
      await spark().sql("DROP VIEW cached");
      await spark().sql(`DROP TABLE ${table}`);
    }
  });

  test("keeps the earlier result when a run is cancelled after it wrote its rows", async () => {
    const cancel = new AbortController();
    const onProgress = ({ message }) => message.startsWith("Counting") && cancel.abort();
    const cancelled = label(at("twenty"), "results/out", { signal: cancel.signal, onProgress });
    await expect(cancelled).rejects.toThrow(/abort/i);
    expect(await rowsIn("results/out")).toBe(10);
    expect(await names("results", 1)).toEqual(["out"]);
  });

  // A real server cannot be made to die between two renames, so these states are built by hand.
  const DEAD_RUN = "results/.sparkwright-aside-out/elsewhere-1-0";
  const refusedAsExisting = () =>
    expect(label(at("twenty"), "results/out", { overwrite: false })).rejects.toThrow(
      "already exists; --overwrite",
    );

  test("brings back a result that was on its way out when the server died", async () => {
    const whole = await names("results/out");
    await files().write(at(`${DEAD_RUN}/leaving`), "");
    await move("results/out", `${DEAD_RUN}/earlier`);
    await refusedAsExisting();
    expect(await names("results/out")).toEqual(whole);
  });

  test("completes a result that had half arrived, as in an object store", async () => {
    const whole = await names("results/out");
    await files().write(at(`${DEAD_RUN}/arriving`), "");
    await move("results/out", `${DEAD_RUN}/next`);
    await files().write(at("results/out/theirs"), "");
    await expect(label(at("twenty"), "results/out")).rejects.toThrow("has been written to since");

    await move(`${DEAD_RUN}/next/${whole.at(-1)}`, `results/out/${whole.at(-1)}`);
    await files().remove([at("results/out/theirs")]);
    await refusedAsExisting();
    expect(await names("results/out")).toEqual(whole);
  });

  test("replaces its own result, and clears what was left aside", async () => {
    expect((await label(at("twenty"), "results/out")).files).toEqual([at("results/out")]);
    expect(await rowsIn("results/out")).toBe(20);
    expect(await names("results", 1)).toEqual(["out"]);
  });

  test("leaves one whole result of two runs at once", async () => {
    const runs = ["ten", "twenty"].map((input) => label(at(input), "raced", { overwrite: false }));
    const outcomes = await Promise.allSettled(runs);
    expect(outcomes.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
    expect(await rowsIn("raced")).toBe(outcomes[0].status === "fulfilled" ? 10 : 20);
  });
}
