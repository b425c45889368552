import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { beforeAll, describe, expect, test } from "@jest/globals";
import { InputError, KMeans, loadModel } from "../../../src/index.js";
import { useSpark, useTempFolder } from "../../support/index.js";
import { blobs, expectNear, grid, largeFrame, sizesOf, XY } from "../data.js";

const spark = useSpark();
const temp = useTempFolder();
const rows = blobs(grid(3, 1, 4), [30, 20, 10]);
let model;

beforeAll(async () => {
  model = await new KMeans({ features: XY, k: 3, scale: "standard" }).fit(
    spark().createDataFrame(rows),
  );
});

test("transform keeps every row and column, and agrees with predict, cost and the summary", async () => {
  const frame = spark().createDataFrame(rows);
  const labelled = await model.transform(frame).collect();
  expect(labelled).toEqual(rows.map((row) => ({ ...row, ...model.assign(row) })));
  expect([0, 1, 2].map((id) => labelled.filter(({ cluster }) => cluster === id).length)).toEqual(
    sizesOf(model),
  );
  const squares = labelled.reduce((sum, { distance }) => sum + distance ** 2, 0);
  expectNear([model.summary.cost, await model.cost(frame)], [squares, squares]);
});

test("transform never overwrites a column, and names one that is missing", async () => {
  const frame = spark().createDataFrame([{ x: 0, y: 0, Cluster: "mine" }]);
  await expect(model.transform(frame).collect()).rejects.toThrow("set clusterColumn");
  const renamed = model.transform(frame, { clusterColumn: "segment" });
  expect(await renamed.columns()).toEqual(["x", "y", "Cluster", "segment", "distance"]);
  await expect(model.transform(frame.select("x")).collect()).rejects.toThrow('no column "y"');
});

test("transform skips a row with a null, a NaN or either infinity, and no other", async () => {
  const values = [null, NaN, Infinity, -Infinity, -1e100, 0];
  const frame = spark().createDataFrame(values.map((y) => ({ x: 1, y })));
  const labelled = await model.withMissing("skip").transform(frame).collect();
  expect(labelled.map(({ cluster }) => cluster === null)).toEqual(
    values.map((y) => !Number.isFinite(y)),
  );
});

test("predict names what is wrong with a row", () => {
  expect(() => model.predict({ x: 1 })).toThrow('The row has no column "y"');
  expect(() => model.predict({ x: 1, y: "tall" })).toThrow(
    'Column "y" must hold numbers, got "tall"',
  );
});

test("a model cannot be changed", () => {
  expect(() => (model.centres[0].x = 0)).toThrow(TypeError);
  expect(() => model.summary.warnings.push("")).toThrow(TypeError);
});

describe("saving and loading", () => {
  test("gives the same model, and leaves no other file", async () => {
    await model.save(temp("model.json"));
    const loaded = await loadModel(temp("model.json"));
    expect(JSON.parse(JSON.stringify(loaded))).toEqual(JSON.parse(JSON.stringify(model)));
    expect(rows.map((row) => loaded.assign(row))).toEqual(rows.map((row) => model.assign(row)));
    expect(readdirSync(temp())).toEqual(["model.json"]);
  });

  const edited = (edit) => (text) => {
    const json = JSON.parse(text);
    edit(json);
    return JSON.stringify(json);
  };

  test.each([
    ["cut short", (text) => text.slice(0, 200), "not valid JSON"],
    ["of another program", () => '{"centres":[]}', "not a Sparkwright model"],
    ["newer", edited((json) => (json.version = 99)), "newer Sparkwright: it has format version 99"],
    ["short of a centre", edited((json) => json.state.centres.pop()), "damaged at centres"],
    ["short of a feature", edited((json) => json.features.pop()), "damaged at space"],
    [
      "holding text",
      edited((json) => (json.space.scaling.factors[0] = "1")),
      "damaged at space.scaling.factors.0",
    ],
  ])("a file that is %s is refused", async (_, damage, message) => {
    writeFileSync(temp("damaged.json"), damage(JSON.stringify(model)));
    const loading = loadModel(temp("damaged.json"));
    await expect(loading).rejects.toThrow(InputError);
    await expect(loading).rejects.toThrow(message);
  });

  test("a path that does not exist is named", async () => {
    await expect(loadModel(temp("none.json"))).rejects.toThrow("none.json: there is no such file");
    await expect(model.save(temp("no/folder.json"))).rejects.toThrow("Cannot write the model to");
  });
});

// These files were saved by format version 1. They must keep loading, and are never regenerated.
test.each([
  ["kmeans", { x: 1, v: [1, 4] }, { cluster: 0, distance: 3 }],
  ["canopy", { x: 103, y: 4 }, { cluster: 1, distance: 5 }],
  ["kprototypes", { age: 64, job: "pilot" }, { cluster: 1, distance: 4 + 3 }],
])("a saved %s model still opens whole", async (method, row, expected) => {
  const path = fileURLToPath(new URL(`../../fixtures/models/${method}-v1.json`, import.meta.url));
  const loaded = await loadModel(path);
  expect(loaded.summary).toEqual(JSON.parse(readFileSync(path, "utf8")).summary);
  expect(loaded.assign(row)).toEqual(expected);
  expect(await loaded.transform(spark().createDataFrame([row])).collect()).toEqual([
    { ...row, ...expected },
  ]);
});

describe("a fit's cached views", () => {
  test("are dropped after success, failure and abort, while the caller's cache stays", async () => {
    const frame = await largeFrame(spark(), 1000, 2).persist();
    await new KMeans({ features: XY, k: 2 }).fit(frame);
    await expect(new KMeans({ features: XY, centres: [[0]] }).fit(frame)).rejects.toThrow(
      InputError,
    );
    const stop = new AbortController();
    const onProgress = ({ phase }) => phase === "search" && stop.abort(new Error("enough"));
    const aborted = new KMeans({ features: XY, k: 2 }).fit(frame, {
      signal: stop.signal,
      onProgress,
    });
    await expect(aborted).rejects.toThrow("enough");

    expect((await frame.storageLevel()).useMemory).toBe(true);
    expect(await spark().catalog.listTables()).toEqual([]);
    await frame.unpersist();
  });
});
