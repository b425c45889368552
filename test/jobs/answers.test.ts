import { writeFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { describeFit } from "../../src/cli/format/summaries.js";
import { cluster, loadModel, sweep } from "../../src/index.js";
import { blobs, grid } from "../ml/data.js";
import { SHAPES } from "../ml/spectral/shapes.js";
import { useSpark, useTempFolder } from "../support/index.js";

const spark = useSpark();
const temp = useTempFolder();

function file(name, rows) {
  const lines = [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => cells.join());
  writeFileSync(temp(name), lines.join("\n"));
  return temp(name);
}

test("auto points to any for rings, which finds them and says why", async () => {
  const input = file("rings.csv", SHAPES.circles(3));
  const options = { spark: spark(), label: "group" };
  const auto = (await cluster(input, options)).summary;
  expect(auto.warnings).toContainEqual(expect.stringContaining("--method any"));
  expect(auto.nextSteps?.[0].command).toMatch(/rings\.csv --label group --method any$/);

  const { summary } = await cluster(input, { ...options, method: "any" });
  expect(summary).toMatchObject({ method: "scos", k: 2, scores: { ari: 1 } });
  expect(describeFit(summary, 100)).toMatch(/Clear groups.*\n.*graph of neighbours was chosen/);
});

test("cluster and sweep agree, report outliers, and save how sure they are", async () => {
  const extremes = [900, -4000].map((x) => ({ x, y: 1, group: 0 }));
  const input = file("strays.csv", [...blobs(grid(3, 1, 12), 100), ...extremes]);
  const options = { spark: spark(), label: "group", scale: "none" } as const;
  const { summary } = await cluster(input, { ...options, out: temp("out") });
  expect(summary).toMatchObject({ k: 3, outliers: { rows: 2 }, confidence: { verdict: "clear" } });
  expect(summary.scores.ari).toBeGreaterThan(0.98);

  const swept = (await sweep(input, options)).summary;
  expect([swept.suggestedK, swept.suggested?.clusters]).toEqual([3, summary.clusters]);
  const saved = (await loadModel(temp("out", "model.json"))).summary;
  expect([saved.confidence, saved.outliers]).toEqual([summary.confidence, undefined]);
});

test("a blob has no real groups, with a random category or without", async () => {
  const rows = blobs([[0, 0]], 500).map(({ x, y }, at) => ({ x, y, sex: "FM"[at % 2] }));
  const input = file("blob.csv", rows);
  for (const ignore of [[], ["sex"]]) {
    const { summary } = await cluster(input, { spark: spark(), ignore });
    expect(summary.confidence?.verdict).toBe("no real groups");
    expect(summary.warnings).toContainEqual(expect.stringContaining("no real groups"));
    expect(summary.scores.silhouette).toBeLessThan(0.4);
  }
});
