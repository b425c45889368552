import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { loadModel } from "../../../src/index.js";
import { useTempFolder } from "../../support/index.js";

const temp = useTempFolder();

// Its centres are (22, "student") and (62, "retired"), and a mismatch costs 3.
const SAVED = readFileSync(
  new URL("../../fixtures/models/kprototypes-v1.json", import.meta.url),
  "utf8",
);

function saved(text: string): string {
  writeFileSync(temp("model.json"), text);
  return temp("model.json");
}

test("a column named __proto__ survives loading", async () => {
  const json = JSON.parse(SAVED);
  json.summary.missing = { age: 1 };
  json.summary.parameters.columnWeights = { age: 1 };
  const text = JSON.stringify(json).replaceAll('"age"', '"__proto__"');

  const model = await loadModel(saved(text));
  expect(Object.keys(model.centres[0])).toEqual(["__proto__", "job"]);
  expect(Object.keys(model.summary.missing)).toEqual(["__proto__"]);
  expect(Object.keys(model.summary.parameters.columnWeights)).toEqual(["__proto__"]);
  expect(model.predict({ ["__proto__"]: 60, job: "retired" })).toBe(1);
});

test("a number finds its decimal category, and text only its own spelling", async () => {
  const text = SAVED.replaceAll('"retired"', '"1.50"').replaceAll('"student"', '"2.00"');
  const model = await loadModel(saved(text));
  const distance = (age, job) => model.assign({ age, job }).distance;
  expect([1.5, "1.50", 1.501, "1.5"].map((job) => distance(62, job))).toEqual([0, 0, 3, 3]);
  expect([2, 2n].map((job) => distance(22, job))).toEqual([0, 0]);
});

test("a vocabulary that lacks a weight is refused", async () => {
  const json = JSON.parse(SAVED);
  json.features[0] = { kind: "text", name: "age", terms: ["old"], idf: [] };
  await expect(loadModel(saved(JSON.stringify(json)))).rejects.toThrow("damaged at features.0.idf");
});

// This file was saved by format version 2. It must keep loading, and is never regenerated.
test("a saved model with a log scale still labels as its numbers say", async () => {
  const text = readFileSync(
    new URL("../../fixtures/models/kmeans-v2.json", import.meta.url),
    "utf8",
  );
  const { version, space, state, summary } = JSON.parse(text);
  const { knees, offsets, factors } = space.scaling;
  expect([version, knees]).toEqual([2, [12, 0]]);
  const row = [Math.log(1 + 3000 / 12), 40].map((value, at) => (value - offsets[at]) * factors[at]);
  const distances = state.centres.map(([x, y]) => Math.hypot(x - row[0], y - row[1]));

  const model = await loadModel(saved(text));
  const { cluster, distance } = model.assign({ spend: 3000, age: 40 });
  expect(cluster).toBe(distances.indexOf(Math.min(...distances)));
  expect(distance).toBeCloseTo(distances[cluster], 12);
  expect(model.summary).toEqual(summary);
});
