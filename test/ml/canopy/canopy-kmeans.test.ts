import { describe, expect, test } from "@jest/globals";
import { CanopyKMeans, F } from "../../../src/index.js";
import { useSpark } from "../../support/index.js";
import {
  ascending,
  blobs,
  circles,
  coordinatesOf,
  expectNear,
  grid,
  largeFrame,
  sizesOf,
  XY,
} from "../data.js";

const spark = useSpark();
const fitFrame = (frame, options = {}) => new CanopyKMeans({ features: XY, ...options }).fit(frame);
const fit = (rows, options) => fitFrame(spark().createDataFrame(rows), options);

describe("thresholds and k", () => {
  const sizes = [15, 20, 30, 40, 60, 90];
  const rows = blobs(grid(3, 2, 25), sizes);

  test("are estimated and reported", async () => {
    const model = await fit(rows);
    const { parameters, evidence } = model.summary;
    expect(ascending(sizesOf(model))).toEqual(sizes);
    expect(parameters.t1).toBeGreaterThan(parameters.t2);
    expect(evidence.canopyScan.map(({ t2 }) => t2)).toContain(parameters.t2);
    const scores = evidence.candidates.map(({ calinskiHarabasz }) => calinskiHarabasz);
    expect(evidence.candidates[scores.indexOf(Math.max(...scores))].k).toBe(6);
  });

  test("given thresholds make k the number of canopies, without an outlier's", async () => {
    const { summary } = await fit([...rows, { x: 25, y: 60, group: 6 }], { t1: 15, t2: 10 });
    expect(summary).toMatchObject({ k: 6, parameters: { t1: 15, t2: 10, canopies: 6 } });
  });

  test.each([4, 9])("canopies are merged or split to k=%i", async (k) => {
    const { summary } = await fit(rows, { t2: 10, k });
    expect(summary).toMatchObject({ k, parameters: { canopies: 6 } });
  });

  test("T1 below T2 is refused, and a T2 near 0 stops with advice", async () => {
    expect(() => new CanopyKMeans({ features: XY, t1: 1, t2: 2 })).toThrow(
      "t1 must be at least t2 (2), got 1",
    );
    await expect(fitFrame(largeFrame(spark(), 5000, 2), { t2: 1e-9 })).rejects.toThrow(
      /more than 2000 canopies: raise it/,
    );
  });

  test("rows that are all alike make one cluster", async () => {
    const model = await fit(Array(20).fill({ x: 1, y: 2 }));
    expect([model.centres, sizesOf(model)]).toEqual([[{ x: 1, y: 2 }], [20]]);
  });
});

test("without the search, the passes start from the canopies", async () => {
  // Each circle is one canopy. Any start that goes by cost would split the large one instead.
  const { frame, costToMiddles } = circles(spark(), [
    { at: 0, radius: 20, rows: 40_000 },
    { at: 100, radius: 1, rows: 2000 },
    { at: 150, radius: 1, rows: 2000 },
  ]);
  const plain = await fitFrame(frame, { t2: 45, search: false });
  expect(sizesOf(plain)).toEqual([40_000, 2000, 2000]);
  // A canopy's centre is one of its rows.
  expectNear(plain.summary.costs.slice(0, 2), [2 * costToMiddles, costToMiddles]);
  expect(ascending(sizesOf(await fitFrame(frame, { t2: 45 })))[0]).toBe(4000);
});

test("canopies spare most distances at the same cost", async () => {
  const frame = largeFrame(spark(), 60_000, 50, 3);
  const pruned = (await fitFrame(frame, { k: 50, pruning: true })).summary;
  const plain = (await fitFrame(frame, { k: 50, pruning: false })).summary;
  expect(pruned.clusters.map(({ size }) => size)).toEqual(Array(50).fill(1200));
  expect(pruned.cost / plain.cost).toBeCloseTo(1, 12);
  expect(pruned.distances).toBeLessThan(plain.distances / 5);
});

test("one seed gives one model however the rows are split or ordered", async () => {
  const frame = largeFrame(spark(), 110_000, 4, 11);
  const inputs = [
    frame.coalesce(1),
    frame.repartition(2),
    frame.repartition(7),
    frame.orderBy(F.rand(5)),
  ];
  const models = [];
  for (const [at, input] of inputs.entries())
    models.push(await fitFrame(input, { k: 4, partitions: at + 1 }));
  expect(models[0].summary.parameters.blocks).toBeGreaterThan(2);
  for (const model of models.slice(1)) {
    expect([sizesOf(model), coordinatesOf(model)]).toEqual([
      sizesOf(models[0]),
      coordinatesOf(models[0]),
    ]);
  }
});
