import { describe, expect, test } from "@jest/globals";
import { CanopyKMeans, cluster, KMeans, KPrototypes, loadModel } from "../../src/index.js";
import { modelFromJSON, SpectralClustering, type Model } from "../../src/index.js";
import { expectTrueCounts, frameOf, idOf, night } from "../ml/fit/nights.js";
import { MODELS } from "../promises/releases.js";
import { useSpark } from "../support/index.js";
import { useServer } from "./use-server.js";

const spark = useSpark(useServer());
const features = ["x", "y"];
const ids = (model: Model) => model.summary.clusters.map(({ id }) => id);

/** Overlapping groups, of which each seed gives other rows. */
function many(rows: number, seed: number, gap: number, groups = 6) {
  const noise = (column: number) =>
    [0, 1, 2]
      .map((part) => `pmod(xxhash64(id, ${seed}, ${column}, ${part}), 100003) / 25000`)
      .join(" + ");
  return spark()
    .range(0, rows, 1, 2)
    .selectExpr(
      `id % ${groups} % 3 * ${gap} + ${noise(0)} AS x`,
      `id % ${groups} div 3 * ${gap} + ${noise(1)} AS y`,
      `concat('c', pmod(id, ${groups})) AS colour`,
    );
}

test.each([
  ["K-means", new KMeans({ features, k: 6 })],
  ["Canopy K-means", new CanopyKMeans({ features, k: 6 })],
  ["K-prototypes", new KPrototypes({ features: [...features, "colour"], k: 6 })],
  ["SCoS", new SpectralClustering({ features, k: 6, scale: "auto", landmarks: 2000 })],
])("%s refits like rows in fewer passes, with the same ids", async (name, estimator) => {
  // The groups overlap, but for the graph, which needs gaps.
  const [first, second] = [1, 2].map((seed) => many(60_000, seed, name === "SCoS" ? 12 : 7));
  const previous = await estimator.fit(first);
  const fresh = await estimator.fit(second);
  const { summary } = await estimator.fit(second, { previous });
  expect(summary.passes).toBeLessThan(fresh.summary.passes);
  expect(summary.refit).toMatchObject({ added: [], gone: [] });
  expect(summary.cost).toBeLessThan(1.001 * fresh.summary.cost);
});

test("slices of one cloud stay in place for a week", async () => {
  const estimator = new KMeans({ features, k: 5 });
  let model = await estimator.fit(frameOf(spark(), 0, { a: 3000 }));
  for (let day = 1; day < 7; day++) {
    model = await estimator.fit(frameOf(spark(), day, { a: 3000 }), { previous: model });
    expect(ids(model)).toEqual([0, 1, 2, 3, 4]);
    expect(model.summary.refit?.movedRows).toBeLessThan(600);
  }
});

test.each(["kernel", "sql"] as const)(
  "k goes down and up on the %s engine, and no id returns",
  async (engine) => {
    const fit = (k: number, sizes: Parameters<typeof night>[1], previous?: Model) =>
      new KMeans({ features, k, engine }).fit(frameOf(spark(), k, sizes), { previous });
    const three = await fit(3, { a: 90, b: 60, c: 30 });
    const two = await fit(2, { a: 90, b: 60 }, three);
    const four = await fit(4, { a: 20, b: 60, c: 90, d: 70 }, modelFromJSON(two.toJSON()));
    expect([ids(two), ids(four)]).toEqual([
      [0, 1],
      [0, 1, 3, 4],
    ]);
    expect([idOf(four, "a"), idOf(four, "b")]).toEqual([0, 1]);
    expectTrueCounts(two, four, night(4, { a: 20, b: 60, c: 90, d: 70 }));
  },
);

test("a far group is new even where it lies nearest to one that is gone", async () => {
  const estimator = new KMeans({ features, k: 3 });
  const previous = await estimator.fit(frameOf(spark(), 1, { a: 90, b: 60, c: 30 }));
  const model = await estimator.fit(frameOf(spark(), 2, { a: 90, far: 60, c: 30 }), { previous });
  expect(model.summary.refit).toMatchObject({ added: [3], gone: [{ id: 1 }] });
});

test.each([300, 40_000])(
  "outliers among %i rows take no centre in a refit, as in the fit",
  async (size) => {
    const far = [
      { x: 9000, y: 0, colour: "" },
      { x: 0, y: -7000, colour: "" },
    ];
    const rows = (seed: number) =>
      spark().createDataFrame([...night(seed, { a: size / 2, b: size / 4, c: size / 4 }), ...far]);
    let model = await new KMeans({ features }).fit(rows(1));
    for (const seed of [2, 3]) {
      model = await new KMeans({ features }).fit(rows(seed), {
        previous: modelFromJSON(model.toJSON()),
      });
      expect(model.summary.refit).toMatchObject({ added: [], gone: [] });
      // An outlier is about as far from two centres, so it may change sides.
      expect(model.summary.refit?.movedRows).toBeLessThanOrEqual(far.length);
      expect(model.summary.outliers?.rows).toBe(2);
    }
  },
);

test("rows that tie are counted as predict labels them, when the clusters change their order", async () => {
  const estimator = new KPrototypes({ features: ["p", "q"], k: 3, weightColumn: "w" });
  const rows = (counts: Record<string, number>) =>
    Object.entries(counts).flatMap(([[p, q], count]) => Array(count).fill({ p, q, w: 2 }));
  const previous = await estimator.fit(spark().createDataFrame(rows({ aa: 50, bb: 40, cc: 30 })));
  const today = rows({ dd: 50, bb: 40, cc: 30, db: 3, cd: 4 });
  const model = await estimator.fit(spark().createDataFrame(today), { previous });
  expect(ids(model)).toEqual([1, 2, 3]);
  expectTrueCounts(previous, model, today);
  expect(model.summary.clusters.map(({ cost }) => cost)).toEqual([6, 8, 0]);
});

test("2,000 clusters keep their ids", async () => {
  const grid = (seed: number) =>
    spark()
      .range(40_000)
      .selectExpr(
        `id % 50 * 10 + pmod(xxhash64(id, ${seed}), 1000) / 1000 AS x`,
        `id % 2000 div 50 * 10 + pmod(xxhash64(${seed}, id), 1000) / 1000 AS y`,
      );
  const estimator = new KMeans({ features, k: 2000 });
  const previous = await estimator.fit(grid(1));
  const { summary } = await estimator.fit(grid(2), { previous });
  expect(summary.refit?.added.length).toBeLessThan(20);
  expect(summary.cost).toBeLessThan(1.02 * previous.summary.cost);
});

describe.each(MODELS)("the model $name of $release", ({ file, rowsFile }) => {
  test("is named and refitted by a job", async () => {
    const previous = (await loadModel(file)).withNames(["first"]);
    const { model } = await cluster(rowsFile, { spark: spark(), previous });
    expect(model.features).toEqual(previous.features);
    expect(model.definition.space.scaling.factors).toEqual(
      previous.definition.space.scaling.factors,
    );
    const { clusters, refit } = modelFromJSON(model.toJSON()).summary;
    expect([...clusters, ...(refit?.gone ?? [])]).toContainEqual(
      expect.objectContaining({ id: 0, name: "first" }),
    );
  });
});
