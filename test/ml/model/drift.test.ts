import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "@jest/globals";
import { KMeans, loadModel, modelFromJSON, predict, T, type Model } from "../../../src/index.js";
import { evidenceOfChange } from "../../../src/ml/model/drift/evidence.js";
import { range } from "../../../src/ml/numeric/arrays.js";
import { cli, cliJson, ROOT } from "../../cli/run-cli.js";
import { write } from "../../input/helpers.js";
import { describeWithSharedDisk, useSpark, useTempFolder } from "../../support/index.js";
import { draw, shifted, SOURCES, withStrangers } from "./sources.js";

const spark = useSpark();
const temp = useTempFolder();
const source = SOURCES.categories;
const fitted = draw(source, 2000, 1);
const fresh = (seed: number, count = 500) => draw(source, count, 100 + seed);
const frameOf = (rows) => spark().createDataFrame(rows, source.schema);
const csvOf = (rows) =>
  write(temp("rows.csv"), [Object.keys(rows[0]), ...rows.map(Object.values)].join("\n"));

let model: Model;
beforeAll(async () => {
  await (await source.estimator(1).fit(frameOf(fitted))).save(temp("model.json"));
  model = await loadModel(temp("model.json"));
});

test("the evidence is half the G statistic of the two-by-two table", () => {
  // 30 of 100 against 100 of 200, where 130 of 300 is the common share.
  const cells = [
    [30, 130 / 3],
    [70, 170 / 3],
    [100, 260 / 3],
    [100, 340 / 3],
  ];
  const half = cells.reduce(
    (sum, [found, expected]) => sum + found * Math.log(found / expected),
    0,
  );
  expect(evidenceOfChange({ share: 0.3, rows: 100 }, { share: 0.5, rows: 200 })).toBeCloseTo(
    half,
    10,
  );
  expect(evidenceOfChange({ share: 0.5, rows: 1e9 }, { share: 0.54, rows: 1e9 })).toBe(0);
});

test("fresh rows are stable, and a shift or a new group is caught", async () => {
  for (const run of range(10)) {
    const rows = fresh(run);
    expect(await model.drift(rows)).toMatchObject({ verdict: "stable", columns: [], findings: [] });
    expect((await model.drift(shifted(rows, "z"))).columns).toEqual(["z"]);
    // The new group is usual in every column by itself, and far from a centre in x or in y.
    const { columns, findings } = await model.drift(withStrangers(rows, source, run));
    expect(findings[0].kind).toBe("distances");
    expect(columns.join()).toMatch(/^[xy](,[xy])?$/);
  }
  expect(await model.drift(fresh(10, 30_000))).toMatchObject({ verdict: "stable", rows: 30_000 });
});

test("unseen categories, a category's share and missing values each name their column", async () => {
  const changed = async (change: object) =>
    (await model.drift(fresh(1).map((row, at) => (at % 5 ? row : { ...row, ...change }))))
      .findings[0];
  expect(await changed({ brand: "new" })).toMatchObject({ kind: "unseen", column: "brand" });
  expect((await changed({ shop: "shop 7" })).sentence).toMatch(
    /^In "shop", rows with "shop 7" went from 0\.\d% to 20\.\d%$/,
  );
  // The model's policy is to fail, and that is for labelling.
  expect(await changed({ z: null })).toMatchObject({
    kind: "missing",
    column: "z",
    before: 0,
    now: 0.2,
  });
});

test("few rows, or none, give no false comfort", async () => {
  expect((await model.drift(fresh(1, 20))).verdict).toBe("unknown");
  expect(await model.drift([])).toMatchObject({ verdict: "unknown", checks: [] });
  await expect(model.drift({} as never)).rejects.toThrow("a frame, or an array of rows");
});

test("a frame gives what its rows give, and a large one is sampled", async () => {
  const rows = shifted(fresh(2), "x");
  const found = await model.drift(frameOf(rows));
  expect(found).toEqual(await model.drift(rows));
  const large = await model.drift(frameOf(rows).crossJoin(spark().range(60)));
  expect(large).toMatchObject({ rows: 30_000, comparedRows: expect.closeTo(20_000, -3) });
  expect(large.columns[0]).toBe("x");
});

test("the baseline holds no row's value and no rare text, and damage to it is refused", () => {
  const json = JSON.parse(readFileSync(temp("model.json"), "utf8"));
  const { numbers, categories } = json.baseline;
  const edges = numbers.flatMap((column) => column.edges.map(([edge]) => edge));
  const values = new Set(fitted.flatMap(({ x, y, z }) => [x, y, z]));
  expect(edges.length).toBeGreaterThan(25);
  expect(edges.filter((edge) => values.has(edge) || !Number.isInteger(edge * 2 ** 10))).toEqual([]);
  expect(categories[2]).toEqual({ column: 5, shares: [], others: 1 });
  numbers[0].column = 9;
  expect(() => modelFromJSON(json)).toThrow("damaged at baseline");
});

test("rows count once, whatever their weights and however few are distinct", async () => {
  const rows = range(400).map((at) => ({ on: Number(at % 4 === 0), weight: at % 4 ? 1 : 50 }));
  const frame = spark().createDataFrame(rows, { on: T.double, weight: T.double });
  const flags = await new KMeans({ features: ["on"], k: 2, weightColumn: "weight" }).fit(frame);
  expect((await flags.drift(rows)).verdict).toBe("stable");
  expect((await flags.drift(shifted(rows, "on"))).columns).toEqual(["on"]);
});

test("a model of an earlier release compares shares, and says what it lacks", async () => {
  const old = await loadModel(`${ROOT}test/fixtures/models/kmeans-v2.json`);
  const like = old.summary.clusters.flatMap(({ centre, size }) => Array(50 * size).fill(centre));
  const lacking = expect.stringContaining("holds no baseline");
  expect(await old.drift(like)).toMatchObject({ verdict: "unknown", sentence: lacking });
  const lopsided = Array(500).fill(old.centres[0]);
  expect(await old.drift(lopsided)).toMatchObject({ verdict: "drifted", sentence: lacking });
});

test("predict gives the verdict as data, in words, in a report and as an exit code", async () => {
  const calm = await cliJson("predict", temp("model.json"), csvOf(fresh(3)), "--fail-on-drift");
  expect(calm.drift).toEqual(await model.drift(fresh(3)));

  const args = ["predict", temp("model.json"), csvOf(shifted(fresh(3), "z"))];
  expect((await cli(...args)).code).toBe(0);
  const { code, stdout, stderr } = await cli(...args, "--fail-on-drift", "--out", temp("out"));
  expect([code, stderr]).toEqual([3, expect.stringMatching(/drifted since the fit, in "z"\.\n$/)]);
  expect(stdout).toMatch(/In "z", rows (above|below) [-\d.]+ went from [\d.]+% to [\d.]+%/);
  expect(readFileSync(temp("out", "drift.html"), "utf8")).toContain('data-verdict="drifted"');
  expect(readFileSync(temp("out", "assignments.csv"), "utf8").split("\n")).toHaveLength(502);
  expect((await cli(...args, "--fail-on-drift", "--follow")).code).toBe(2);
});

describeWithSharedDisk("predict", () => {
  test("judges rows that only the cluster reads", async () => {
    const rows = shifted(fresh(4), "z");
    await frameOf(rows)
      .coalesce(1)
      .write.parquet(`file://${temp("night")}`);
    const { summary } = await predict(model, `file://${temp("night")}`, { spark: spark() });
    expect(summary.drift).toEqual(await model.drift(rows));
  });
});
