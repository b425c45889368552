import { readFileSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { cluster } from "sparkwright";
import { RELEASE } from "../../src/common/release.js";
import { ROOT, sample } from "../cli/run-cli.js";
import { describeWithSharedDisk, useSpark, useTempFolder } from "../support/index.js";
import { testKeptModels } from "./kept.js";
import { useLabelledTable } from "./tables.js";

const spark = useSpark();
const temp = useTempFolder();

describe("models on the cluster", () => testKeptModels(spark, () => `file://${temp()}`));

describe("labels in a table", () => void useLabelledTable(spark, `labels_${Date.now()}`));

describeWithSharedDisk("another result inside the assignments", () => {
  test.each([
    ["out", "rows/report"],
    ["saveModel", "rows"],
  ])("%s is refused before the fit", async (option, path) => {
    const steps: string[] = [];
    const job = cluster(sample("customers.csv"), {
      ...{ spark: spark(), assignments: `file://${temp("rows")}`, [option]: temp(path) },
      onProgress: ({ message }) => void steps.push(message),
    });
    await expect(job).rejects.toThrow("lies inside --assignments");
    expect(steps.join()).not.toContain("Clustering");
  });
});

test("the release that models note is the package's", () => {
  expect(RELEASE).toBe(JSON.parse(readFileSync(`${ROOT}package.json`, "utf8")).version);
});
