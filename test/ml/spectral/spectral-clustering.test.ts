import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "@jest/globals";
import { InputError, loadModel, SpectralClustering } from "../../../src/index.js";
import { range, sum } from "../../../src/ml/numeric/arrays.js";
import { Random } from "../../../src/ml/numeric/random.js";
import { expectSameModel } from "../../support/fits.js";
import { useSpark, useTempFolder } from "../../support/index.js";
import { normal } from "../../support/normal.js";
import { blobs, coordinatesOf, expectNear, sizesOf, XY } from "../data.js";
import { agreement, denseEigenvalues, denseLaplacian, denseWeights } from "./naive.js";
import { naiveLists, ruleOf, toRows } from "./naive.js";
import { along, ring } from "./shapes.js";

const spark = useSpark();
const temp = useTempFolder();

const rings = along([ring(1), ring(3)], 150, 0.1);
const groups = blobs(
  [
    [0, 0],
    [100, 0],
    [0, 300],
  ],
  5,
);

const fit = (rows, options) =>
  new SpectralClustering({ features: XY, ...options }).fit(spark().createDataFrame(rows));
const ariOf = (model, rows) =>
  agreement(
    rows.map((row) => model.predict(row)),
    rows.map(({ group }) => group),
  ).ari;

async function expectTransformToPredict(model, rows) {
  const labelled = await model.transform(spark().createDataFrame(rows)).collect();
  expect(labelled).toEqual(
    rows.map((row) => ({ ...row, ...(model.assign(row) ?? { cluster: null, distance: null }) })),
  );
}

describe.each(["kernel", "sql"])("on the %s engine", (engine) => {
  test("two rings are told apart, and new points on them too, also after save and load", async () => {
    const fitted = await fit([...rings, rings[0], rings[0]], { k: 2, engine, missing: "skip" });
    expect(sizesOf(fitted)).toEqual([152, 150]);
    expect(fitted.summary).toMatchObject({ method: "scos", engine, converged: true, warnings: [] });
    await fitted.save(temp(`${engine}.json`));
    const model = await loadModel(temp(`${engine}.json`));
    expect(ariOf(model, rings)).toBe(1);
    expect([0.9, -3.1].map((y) => model.predict({ x: 0, y }))).toEqual([0, 1]);
    await expectTransformToPredict(model, [
      ...along([ring(2)], 100, 1),
      { x: null, y: 1, group: 0 },
    ]);
  });

  test("a fit on landmarks says so, and counts every row", async () => {
    const model = await fit(rings, { k: 2, engine, landmarks: 220 });
    expect(model.summary.parameters).toMatchObject({ graph: "landmarks", landmarks: 220 });
    expect(model.summary.warnings).toEqual([expect.stringMatching(/2\d\d landmarks out of 300/)]);
    expect(ariOf(model, rings)).toBe(1);
    const members = [0, 1].map((cluster) => rings.filter((row) => model.predict(row) === cluster));
    const means = members.map((rows) => XY.map((name) => sum(rows.map((row) => row[name])) / 150));
    expect(sizesOf(model)).toEqual([150, 150]);
    expectNear(coordinatesOf(model), means);
    expectNear(model.summary.cost, sum(rings.map((row) => model.assign(row).distance ** 2)));
  });
});

test("one seed gives one model however the rows are split, and k can be left out", async () => {
  const rows = blobs(
    [
      [0, 0],
      [6, 0],
      [3, 5],
    ],
    80,
  );
  const estimator = new SpectralClustering({ features: XY, method: "ascos" });
  const whole = await estimator.fit(spark().createDataFrame(rows));
  const split = await estimator.fit(spark().createDataFrame(rows.toReversed()).repartition(5));
  expect(whole.k).toBe(3);
  expectSameModel(split, whole);
  expect(split.summary.evidence).toEqual(whole.summary.evidence);
});

test("the solver on the cluster finds the eigenvalues of a dense one", async () => {
  const rows = blobs(
    [
      [0, 0],
      [4, 0],
    ],
    7,
  ).map(({ x, y }) => ({ x: x - 2, y }));
  const options = { k: 2, eigenvectors: 2, neighbours: 8, sigma: 6, solver: "cluster" };
  const { evidence, parameters, converged } = (await fit(rows, { ...options, tolerance: 1e-4 }))
    .summary;
  const lists = naiveLists(toRows(rows.map(({ x, y }) => [x, y])), 8);
  const expected = denseEigenvalues(denseLaplacian(denseWeights(lists, ruleOf(8, { sigma: 6 }))));
  expectNear(evidence.eigenvalues, expected.slice(0, 3), 1e-6);
  expect(parameters).toMatchObject({ ...options, bandwidth: "global" });
  expect(converged).toBe(true);
});

test("the SQL engine refuses a graph that the client cannot solve", async () => {
  await expect(fit(groups, { k: 3, engine: "sql", solver: "cluster" })).rejects.toThrow(
    /SQL engine has no solver "cluster".*engine "kernel"/,
  );
  const line = spark().range(8400).selectExpr("double(id) AS x");
  const options = { features: ["x"], k: 2, engine: "sql", graph: "exact", neighbours: 1000 };
  await expect(new SpectralClustering(options).fit(line)).rejects.toThrow(
    /SQL engine takes at most 8,388,608 rows times neighbours, got 8,400,000/,
  );
});

test("components are reported, and past k the nearest join", async () => {
  const three = await fit(groups, { k: 3, neighbours: 3 });
  expect(three.summary.evidence.components).toBe(3);
  expect(ariOf(three, groups)).toBe(1);
  const two = await fit(groups, { k: 2, neighbours: 3 });
  expect(sizesOf(two)).toEqual([10, 5]);
  expect(two.summary.warnings).toEqual([expect.stringContaining("3 connected components")]);
  expect(two.predict({ x: 0, y: 0 })).toBe(two.predict({ x: 100, y: 0 }));
});

test("three distinct points give three clusters and a warning", async () => {
  const model = await fit(
    range(12).map((at) => ({ x: at % 3, y: 7 })),
    { k: 5 },
  );
  expect(sizesOf(model)).toEqual([4, 4, 4]);
  expect(model.summary.warnings).toEqual([expect.stringContaining("only 3 distinct rows")]);
});

test("values near 1e9 keep their differences", async () => {
  const rows = rings.map((row) => ({ ...row, x: row.x + 1e9, y: row.y - 1e9 }));
  expect(ariOf(await fit(rows, { k: 2 }), rows)).toBe(1);
});

test("cosine distance groups wide rows by direction, and large landmarks reach the cluster", async () => {
  const random = new Random(1);
  const rowAt = (at) => {
    const length = 1 + 50 * random.uniform();
    const v = range(300).map((column) => length * (Number(column % 3 === at % 3) + normal(random)));
    return { v, group: at % 3 };
  };
  const rows = range(330).map(rowAt);
  const model = await fit(rows, { features: ["v"], k: 3, distance: "cosine", landmarks: 280 });
  expect(await spark().catalog.listTables()).toEqual([]);
  expect(sizesOf(model)).toEqual([110, 110, 110]);
  expect(ariOf(model, rows)).toBe(1);
  await expectTransformToPredict(model, [...rows.slice(0, 20), ...range(40).map(rowAt)]);
});

test("what cannot work is refused", async () => {
  const build = (options) => () => new SpectralClustering({ features: XY, ...options });
  expect(build({ k: 300 })).toThrow("k must be at most 256 for spectral clustering, got 300");
  expect(build({ sigma: 1, bandwidth: "local" })).toThrow(InputError);
  expect(build({ graph: "exact", landmarks: 10 })).toThrow(InputError);
  const approximate = { graph: "approximate", landmarks: 100 };
  await expect(fit(rings, { ...approximate, engine: "sql" })).rejects.toThrow(
    "no approximate graph",
  );
  await expect(fit(rings, { ...approximate, solver: "client" })).rejects.toThrow(
    "stays on the cluster",
  );
  await expect(fit(groups, { sigma: 1e-9, threshold: 0.5 })).rejects.toThrow("drops every edge");
});

// This file was saved by format version 1. It must keep loading, and is never regenerated.
test("a saved model still opens whole, and a damaged one is refused", async () => {
  const path = fileURLToPath(new URL("../../fixtures/models/scos-v1.json", import.meta.url));
  const saved = JSON.parse(readFileSync(path, "utf8"));
  const model = await loadModel(path);
  expect(model.summary).toEqual(saved.summary);
  // The rows are two squares about the origin, with sides of 4 and 16.
  expect(model.assign({ x: 3, y: 0 })).toEqual({ cluster: 1, distance: 3 });
  expect(model.assign({ x: 0, y: -7 })).toEqual({ cluster: 0, distance: 7 });

  saved.state.landmarks = saved.state.landmarks.slice(0, 40);
  writeFileSync(temp("damaged.json"), JSON.stringify(saved));
  await expect(loadModel(temp("damaged.json"))).rejects.toThrow("is damaged at landmarks");
});
