import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "@jest/globals";
import { F, SpectralClustering, T } from "../../src/index.js";
import { range, sum } from "../../src/ml/numeric/arrays.js";
import { noise, sharedRows, sizesOf } from "../ml/data.js";
import { agreement } from "../ml/spectral/naive.js";
import { describeWithSharedData, sharedData, useTempFolder } from "../support/index.js";
import { useStandalone } from "../support/use-standalone.js";

const { spark } = useStandalone();
const temp = useTempFolder();

/** The mean scores of five seeds. */
async function meanScores(frame, rows, options) {
  const scores = [];
  for (const seed of [1, 2, 3, 4, 5]) {
    const model = await new SpectralClustering({ ...options, seed }).fit(frame);
    scores.push(
      agreement(
        rows.map((row) => model.predict(row)),
        rows.map(({ label }) => label),
      ),
    );
  }
  const mean = (name) => sum(scores.map((each) => each[name])) / scores.length;
  return { nmi: mean("nmi"), ari: mean("ari") };
}

describeWithSharedData("spectral clustering of public data", () => {
  test.each(["jain", "spiral", "chainlink", "aggregation"])("%s", async (name) => {
    const labels = sharedRows(`shapes/${name}.labels0.gz`).map(({ c1 }) => c1);
    const points = sharedRows(`shapes/${name}.data.gz`);
    const rows = points.map((point, at) => ({ ...point, label: labels[at] }));
    const options = { features: Object.keys(points[0]), k: new Set(labels).size };
    const { ari } = await meanScores(spark().createDataFrame(rows), rows, options);
    expect(ari).toBeGreaterThanOrEqual(0.98);
  });

  test.each([
    [{}, 0.795],
    [{ neighbours: 200 }, 0.705],
    [{ method: "ascos" }, 0.78],
  ])("MNIST with %j has NMI of %d or more", async (options, least) => {
    const read = (name, header) => gunzipSync(readFileSync(sharedData(name))).subarray(header);
    const pixels = read("t10k-images-idx3-ubyte.gz", 16);
    const rows = [...read("t10k-labels-idx1-ubyte.gz", 8)].map((label, at) => ({
      label,
      pixels: [...pixels.subarray(784 * at, 784 * (at + 1))],
    }));
    const frame = spark().createDataFrame(rows, { label: T.int, pixels: T.array(T.short) });
    const { nmi } = await meanScores(frame, rows, { features: ["pixels"], k: 10, ...options });
    expect(nmi).toBeGreaterThanOrEqual(least);
  });

  test("two newsgroups have NMI of 0.875 or more", async () => {
    execFileSync("tar", [
      "-xzf",
      sharedData("20news-bydate-atheism-graphics.tar.gz"),
      "-C",
      temp(),
    ]);
    const rows = readdirSync(temp(), { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => ({
        body: readFileSync(join(parentPath, name), "latin1"),
        label: Number(parentPath.endsWith("atheism")),
      }));
    const { nmi } = await meanScores(spark().createDataFrame(rows), rows, { text: ["body"], k: 2 });
    expect(nmi).toBeGreaterThanOrEqual(0.875);
  });
});

test("a million rows of rings are fitted on landmarks", async () => {
  const frame = spark()
    .range(1_000_000)
    .select((c) => {
      const radius = c.id.mod(2).plus(1).plus(noise(c.id, 1).multiply(0.4));
      const angle = noise(c.id, 2).multiply(2 * Math.PI);
      return { x: radius.multiply(F.cos(angle)), y: radius.multiply(F.sin(angle)) };
    });
  const model = await new SpectralClustering({ features: ["x", "y"], k: 2 }).fit(frame);
  expect(sizesOf(model)).toEqual([500_000, 500_000]);
  expect(model.predict({ x: 1, y: 0 })).not.toBe(model.predict({ x: 2, y: 0 }));
});

test("57,600 points in one column fit the exact graph", async () => {
  const frame = spark()
    .range(57_600)
    .select((c) => ({ x: c.id.mod(5).multiply(2).plus(c.id.divide(57_600)) }));
  const model = await new SpectralClustering({ features: ["x"], k: 5, graph: "exact" }).fit(frame);
  expect(sizesOf(model)).toEqual(range(5).map(() => 11_520));
});

test("on a chain of 50,000 points the solver stops at its limit, and says so", async () => {
  const { summary } = await new SpectralClustering({ features: ["id"], k: 2 }).fit(
    spark().range(50_000),
  );
  expect(summary.converged).toBe(false);
  expect(summary.iterations).toBeLessThanOrEqual(1000);
  expect(summary.warnings).toContainEqual(expect.stringContaining("did not converge"));
});
