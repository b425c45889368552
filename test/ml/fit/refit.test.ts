import { beforeAll, expect, test } from "@jest/globals";
import { KMeans, KPrototypes, modelFromJSON, SpectralClustering } from "../../../src/index.js";
import type { Model } from "../../../src/index.js";
import { useSpark } from "../../support/index.js";
import { expectTrueCounts, frameOf, idOf, night } from "./nights.js";

const spark = useSpark();
const features = ["x", "y"];
const FIRST = { a: 90, b: 60, c: 30 };
let first: Model;

beforeAll(async () => {
  const estimator = new KMeans({ features, k: 3, scale: "standard" });
  first = (await estimator.fit(frameOf(spark(), 1, FIRST))).withNames(["A", "B", "C"]);
});

test("a group that is gone takes its id along, and a new one gets an id that none has had", async () => {
  // The new group is the largest, and the earlier model would give all of it to B.
  const rows = night(2, { b: 40, c: 60, far: 200 });
  const frame = spark().createDataFrame(rows);
  const model = await new KMeans({}).fit(frame, { previous: modelFromJSON(first.toJSON()) });
  expect(model.summary.clusters.map(({ id, name, size }) => [id, name, size])).toEqual([
    [1, "B", 40],
    [2, "C", 60],
    [3, undefined, 200],
  ]);
  expect(model.summary.refit).toEqual({
    movedRows: 200,
    moves: [{ from: 1, to: 3, rows: 200 }],
    added: [3],
    gone: [{ id: 0, name: "A" }],
    nextId: 4,
  });
  expect(model.definition.space).toEqual(first.definition.space);

  const loaded = modelFromJSON(JSON.stringify(model));
  const labelled = await loaded.transform(frame).untyped().collect();
  expect(labelled.map((row) => [row.cluster, row.cluster_name])).toEqual(
    labelled.map((row) => [loaded.predict(row), loaded.assign(row)?.name ?? null]),
  );
  expectTrueCounts(first, loaded, rows);
});

test("K-prototypes keeps its ids when sizes swap and a centre's category changes", async () => {
  const estimator = new KPrototypes({ features: [...features, "colour"], k: 3 });
  const previous = await estimator.fit(frameOf(spark(), 1, FIRST));
  const rows = night(2, { a: 30, b: 60, c: 90 }).map((row) => ({
    ...row,
    colour: row.colour.replace("colour of b", "amber"),
  }));
  const model = await estimator.fit(spark().createDataFrame(rows), { previous });
  expect(model.summary.clusters.map(({ size, centre }) => [size, centre.colour])).toEqual([
    [30, "colour of a"],
    [60, "amber"],
    [90, "colour of c"],
  ]);
  expect(model.summary.refit).toMatchObject({ movedRows: 0, added: [], gone: [] });
});

test("spectral clustering keeps its ids when sizes swap", async () => {
  const estimator = new SpectralClustering({ features, k: 3 });
  const previous = await estimator.fit(frameOf(spark(), 1, FIRST));
  const rows = night(2, { a: 30, b: 90, c: 60 });
  const model = await estimator.fit(spark().createDataFrame(rows), { previous });
  expect((["a", "b", "c"] as const).map((group) => idOf(model, group))).toEqual([0, 1, 2]);
  expectTrueCounts(previous, model, rows);
});

test.each([
  [new KMeans({ features: ["x"] }), /keeps the earlier model's columns.*"y"/],
  [new KMeans({ scale: "minmax" }), /scale cannot change in a refit.*"standard"/],
  [new KMeans({ distance: "cosine" }), /distance cannot change/],
  [new KPrototypes({}), /K-prototypes cannot refit a model of K-means/],
])("a refit refuses options that go against the earlier model (%#)", async (estimator, error) => {
  await expect(estimator.fit(frameOf(spark(), 1, FIRST), { previous: first })).rejects.toThrow(
    error,
  );
});

test("names are checked, merged and removed", () => {
  const names = (model: Model) => model.summary.clusters.map(({ name }) => name);
  expect(names(first.withNames({ 0: "", 1: " C ", 2: "B" }))).toEqual([undefined, "C", "B"]);
  expect(first.withNames({ 0: "Z" }).fingerprint).toBe(first.fingerprint);
  expect(() => first.withNames({ 3: "D" })).toThrow('no cluster "3". Its ids are 0, 1, 2');
  expect(() => first.withNames({ 0: "B" })).toThrow('0 and 1 would both be named "B"');
  expect(() => first.withNames({ 0: "two\nlines" })).toThrow("one line of text");
});

test("a model whose ids repeat is damaged", () => {
  const text = JSON.stringify(first).replace('"id":1', '"id":0');
  expect(() => modelFromJSON(text)).toThrow("damaged at summary.clusters");
});
