import { existsSync, readdirSync } from "node:fs";
import { beforeAll, expect, test } from "@jest/globals";
import { cluster, predict, type ClusterJobResult } from "../../src/index.js";
import { write } from "../input/helpers.js";
import { describeWithSharedDisk, useSpark, useTempFolder } from "../support/index.js";

const spark = useSpark();
const temp = useTempFolder();
const uri = (name: string) => `file://${temp(name)}`;
let result: ClusterJobResult;

// Ids past 2^53, two groups 100 apart, one row with a gap, and a column with the name of ours.
const ROWS = `SELECT 9007199254740993 + id AS id, nullif(id % 2 * 100 + id % 3, id * 1000) AS x,
  IF(id % 2 = 0, '=even', '-1') AS cluster FROM range(0, 60, 1, 2)`;

beforeAll(async () => {
  await spark().sql(ROWS).write.parquet(uri("input"));
  result = await cluster(uri("input"), {
    spark: spark(),
    k: 2,
    label: "cluster",
    out: temp("out"),
    assignments: uri("assigned"),
  });
});

test("the cluster scores the rows and writes all of them, with their own types", async () => {
  expect(result.summary).toMatchObject({ rows: 59, skippedRows: 1, scores: { ari: 1 } });
  expect(readdirSync(temp("out")).sort()).toEqual([
    ".sparkwright-result",
    "model.json",
    "report.html",
    "summary.json",
  ]);

  const rows = await spark().read.parquet(uri("assigned")).orderBy("id").collect();
  expect(rows).toHaveLength(60);
  expect(rows[0]).toEqual({
    id: 9007199254740993n,
    x: null,
    input_cluster: "=even",
    cluster: null,
    distance: null,
  });
  for (const row of rows.slice(1)) expect(row.cluster).toBe(result.model.predict(row));
});

test("predict reads a table, counts on the cluster, and keeps formulas out of CSV", async () => {
  await spark().read.parquet(uri("input")).withColumnRenamed("x", "X").createTempView("fresh");
  const options = { spark: spark(), label: "cluster", assignments: uri("assigned.csv") };
  const { summary } = await predict(result.model, "fresh", options);
  expect(summary).toMatchObject({ rows: 59, skippedRows: 1, scores: { accuracy: 1 } });
  expect(summary.clusters.map(({ size }) => size).sort()).toEqual([29, 30]);

  const written = spark().read.csv(uri("assigned.csv"), { header: true });
  expect(await written.select("X", "input_cluster").orderBy("id").take(3)).toEqual([
    { X: null, input_cluster: "'=even" },
    { X: "101", input_cluster: "-1" },
    { X: "2", input_cluster: "'=even" },
  ]);
});

test("predict counts the rows that it wrote, and not the input's column of that name", async () => {
  const options = { spark: spark(), assignments: uri("assigned [again]") };
  const { summary } = await predict(result.model, uri("input"), options);
  expect(summary).toMatchObject({ rows: 59, skippedRows: 1 });
  expect(summary.clusters.map(({ size }) => size).sort()).toEqual([29, 30]);
});

describeWithSharedDisk("a file that the cluster reads from this disk", () => {
  test("is not removed as an earlier result", async () => {
    const options = { spark: spark(), out: temp("again"), overwrite: true };
    await predict(result.model, write(temp("few.csv"), "x\n1.5\n2.5\n101.5\n"), options);
    const input = temp("again", "assignments.csv");
    await expect(cluster(`file://${input}`, options)).rejects.toThrow("is an input");
    await expect(predict(result.model, `file://${input}`, options)).rejects.toThrow("is an input");
    expect(existsSync(input)).toBe(true);
  });
});
