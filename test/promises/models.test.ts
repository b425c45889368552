// Promise 2: a model that a release saved opens whole, and labels rows as that release did.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { loadModel } from "../../src/index.js";
import { cli } from "../cli/run-cli.js";
import { MODELS } from "./releases.js";

test("the record has every method", () => {
  const methods = MODELS.map(({ file }) => JSON.parse(readFileSync(file, "utf8")).summary.method);
  expect(new Set(methods)).toEqual(new Set(["kmeans", "canopy", "kprototypes", "scos", "ascos"]));
});

describe.each(MODELS)("the model $name of $release", ({ file, rows, rowsFile, labels }) => {
  test("opens whole, and is saved again with all but its outliers and given centres", async () => {
    const model = await loadModel(file);
    const { summary, ...stored } = JSON.parse(readFileSync(file, "utf8"));
    expect(model.summary).toEqual(summary);
    const parameters = { ...summary.parameters, centres: undefined };
    expect(JSON.parse(JSON.stringify(model))).toEqual({
      ...stored,
      version: 3,
      reading: { zerosAreMissing: false, percentAsFraction: true },
      summary: { ...summary, parameters, outliers: undefined },
    });
  });

  test("gives each row the same cluster and distance", async () => {
    const model = await loadModel(file);
    const assigned = rows.map((row) => model.assign(row));
    expect(assigned.map((it) => it && [it.cluster, it.distance])).toEqual(labels);
  });

  test("labels a file the same through predict", async () => {
    const { code, stdout } = await cli("predict", file, rowsFile);
    const lines = stdout.trimEnd().split("\n").slice(1);
    expect(code).toBe(0);
    expect(lines.map((line) => line.split(",").slice(-2).join())).toEqual(
      labels.map((label) => label?.join() ?? ","),
    );
  });
});
