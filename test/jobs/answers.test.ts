import { writeFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { describeFit } from "../../src/cli/format/summaries.js";
import { cluster, loadModel, sweep } from "../../src/index.js";
import { Random } from "../../src/ml/numeric/random.js";
import { blobs, grid } from "../ml/data.js";
import { times } from "../ml/search/samples.js";
import { SHAPES } from "../ml/spectral/shapes.js";
import { useSpark, useTempFolder } from "../support/index.js";
import { normal } from "../support/normal.js";

const spark = useSpark();
const temp = useTempFolder();

function file(name, rows) {
  const lines = [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => cells.join());
  writeFileSync(temp(name), lines.join("\n"));
  return temp(name);
}

test("rings are found with no flag, and auto points to that", async () => {
  const input = file("rings.csv", SHAPES.circles(3));
  const options = { spark: spark(), label: "group" };
  const auto = (await cluster(input, { ...options, method: "auto" })).summary;
  expect(auto.warnings).toContainEqual(expect.stringContaining("--method any"));
  expect(auto.nextSteps?.[0].command).toMatch(/rings\.csv --label group --method any$/);

  const { summary } = await cluster(input, options);
  expect(summary).toMatchObject({ method: "scos", k: 2, scores: { ari: 1 } });
  expect(describeFit(summary, 100)).toMatch(
    /Clear groups.*\n.*graph of neighbours was chosen.*--method auto/,
  );

  // T2 belongs to canopies.
  expect((await cluster(input, { ...options, t2: 1 })).summary.method).toBe("canopy");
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

test("embeddings get the cosine distance and their topics, and counts do not", async () => {
  const random = new Random(3);
  const topics = times(12, () => times(64, () => normal(random)));
  const vectors = times(600, (_, at) => {
    const length = 1 + random.uniform();
    return topics[at % 12].map((x) => (length * (x + normal(random))).toFixed(3));
  });
  const inFile = (name, cells) =>
    file(
      name,
      cells.map((vector, at) => ({ vector: `"[${vector}]"`, topic: at % 12 })),
    );
  const options = { spark: spark(), label: "topic" };
  const { summary } = await cluster(inFile("embeddings.csv", vectors), options);
  expect(summary).toMatchObject({ k: 12, parameters: { distance: "cosine" }, scores: { ari: 1 } });
  expect(summary.warnings).toContainEqual(expect.stringMatching(/cosine.*--distance euclidean$/));

  const counts = vectors.map((vector) => vector.map((x) => Math.abs(Math.round(x))));
  const other = await cluster(inFile("counts.csv", counts), { ...options, k: 2 });
  expect(other.summary.parameters.distance).toBe("euclidean");
});

test("texts on topics have groups, and the same words at random have none", async () => {
  const random = new Random(5);
  const word = (at) => `w${at.toString(26).replace(/\d/g, (digit) => "qrstuvwxyz"[digit])}`;
  const verdictOn = async (name, topicOf) => {
    const rows = times(400, (_, row) => ({
      title: times(8, () => word(30 * topicOf(row) + random.below(30))).join(" "),
    }));
    const options = { spark: spark(), text: ["title"], k: 4 };
    return (await cluster(file(name, rows), options)).summary.confidence?.verdict;
  };
  const onTopic = (row) => (random.uniform() < 0.7 ? row % 4 : random.below(4));
  expect(await verdictOn("topics.csv", onTopic)).toMatch(/plausible|clear/);
  expect(await verdictOn("babble.csv", () => random.below(4))).toBe("no real groups");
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
