import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { euclidean } from "../../../src/ml/numeric/metric.js";
import { Points } from "../../../src/ml/numeric/points.js";
import { Random } from "../../../src/ml/numeric/random.js";
import { Assigner } from "../../../src/ml/search/assigner.js";
import { thickCanopies, walkCanopies } from "../../../src/ml/search/canopies.js";
import { LOCAL_SEARCH } from "../../../src/ml/search/constants.js";
import { descend } from "../../../src/ml/search/descend.js";
import { localSearch, resize } from "../../../src/ml/search/local-search.js";
import { mergeClusters } from "../../../src/ml/search/merge.js";
import { plusPlusCentres } from "../../../src/ml/search/seeding.js";
import { blobs, grid } from "../data.js";
import { check, costOf, metric, row, rows, unweighted } from "../small-rows.js";

describe("Assigner", () => {
  test("labels as a plain search does, whatever centres it saw before", () => {
    const edits = fc.array(fc.tuple(fc.nat(5), fc.option(row)), { maxLength: 25 });
    check(
      fc.property(rows(30), rows(5), edits, metric, (data, first, changes, rule) => {
        const assigner = new Assigner(unweighted(data), rule);
        const centres = [...first];
        for (const [place, replacement] of changes) {
          if (replacement) centres[Math.min(place, centres.length)] = replacement;
          else if (centres.length > 1) centres.splice(place % centres.length, 1);
          assigner.assign(Points.of(centres));
          const costs = data.map((point) => centres.map((centre) => costOf(point, centre, rule)));
          expect([...assigner.labels]).toEqual(costs.map((own) => own.indexOf(Math.min(...own))));
        }
      }),
    );
  });

  test("labels rows whose lengths are too small for a float", () => {
    const unit = 2 ** -149;
    const assigner = new Assigner(unweighted([[0]]), euclidean(1));
    assigner.assign(Points.of([[0.1 * unit], [0.6 * unit]]));
    assigner.assign(Points.of([[0.8 * unit], [0.6 * unit]]));
    expect([...assigner.labels]).toEqual([1]);
  });
});

describe("a descent", () => {
  test("never raises the cost", async () => {
    await check(
      fc.asyncProperty(rows(30), rows(4), metric, async (data, start, rule) => {
        const stop = { maxIterations: 50, movement: 0 };
        const { costs } = await descend(
          new Assigner(unweighted(data), rule),
          Points.of(start),
          stop,
        );
        costs.slice(1).forEach((cost, at) => expect(cost).toBeLessThanOrEqual(costs[at] + 1e-9));
      }),
    );
  });

  test("moves the centre of an empty cluster to the costliest row", async () => {
    const assigner = new Assigner(unweighted([[0], [1], [10]]), euclidean(1));
    const { centres } = await descend(assigner, Points.of([[0], [-99]]), {
      maxIterations: 9,
      movement: 0,
    });
    expect([...centres.values]).toEqual([0.5, 10]);
  });
});

describe("seeding and resizing", () => {
  test("give k distinct centres, or as many as there are distinct rows", async () => {
    await check(
      fc.asyncProperty(rows(12), fc.integer({ min: 1, max: 14 }), metric, async (data, k, rule) => {
        const assigner = new Assigner(unweighted(data), rule);
        const wanted = Math.min(k, new Set(data.map(String)).size);
        const seeds = await plusPlusCentres(assigner, k, new Random(k));
        expect(new Set(seeds.rows().map(String)).size).toBe(wanted);
        expect(seeds.count).toBe(wanted);
        expect((await resize(assigner, seeds, 1, new Random(k))).count).toBe(1);
      }),
    );
  });

  test("merging joins the pair that Ward's criterion names", () => {
    const clusters = {
      points: Points.of([[0], [3], [10], [12]]),
      weights: Float64Array.of(1, 2, 50, 50),
    };
    const { centres, loss } = mergeClusters(clusters, 3, euclidean(1));
    expect([...centres.values].sort((a, b) => a - b)).toEqual([2, 10, 12]);
    expect(loss).toBeCloseTo(6);
  });
});

test("the search leaves a local minimum that Lloyd's iteration stays in", async () => {
  const data = blobs(grid(3, 3, 20), 15).map(({ x, y }) => [x, y]);
  const assigner = new Assigner(unweighted(data), euclidean(2));
  const truth = await descend(assigner, Points.of(grid(3, 3, 20)));
  const stuck = await descend(assigner, Points.of(grid(3, 3, 0.5)));
  expect(stuck.cost).toBeGreaterThan(5 * truth.cost);
  const searched = await localSearch(assigner, stuck, new Random(1), LOCAL_SEARCH.thorough);
  expect(searched.cost).toBeLessThanOrEqual(truth.cost * 1.0001);
});

describe("canopies", () => {
  test("lie farther apart than the radius, and hold every row", () => {
    check(
      fc.property(rows(30), metric, fc.integer({ min: 1, max: 20 }), (data, rule, radius) => {
        const { points, weights } = walkCanopies(unweighted(data), rule, radius, 100);
        const centres = points.rows();
        const within = (point) => centres.filter((centre) => costOf(point, centre, rule) <= radius);
        expect(centres.filter((centre) => within(centre).length !== 1)).toEqual([]);
        expect(data.filter((point) => within(point).length === 0)).toEqual([]);
        expect(weights.reduce((sum, size) => sum + size)).toBe(data.length);
      }),
    );
  });

  test.each([
    [[10, 10, 1], 2],
    [[2000, 2000, 100, 5], 3],
    [[1, 1, 1], 3],
  ])("of sizes %j keep %i", (sizes, kept) => {
    const canopies = { points: Points.zeros(sizes.length, 1), weights: Float64Array.from(sizes) };
    expect(thickCanopies(canopies, 1).count).toBe(kept);
  });
});

test("seeding and the search let an abort in", async () => {
  const random = new Random(1);
  const points = new Points(
    Float64Array.from({ length: 400_000 }, () => random.uniform()),
    20,
  );
  const data = { points, weights: new Float64Array(points.count).fill(1) };
  // A timer fires only if the arithmetic gives the event loop a turn.
  const aborting = () => new Assigner(data, euclidean(20), AbortSignal.timeout(1));
  const aborted = { name: "TimeoutError" };
  await expect(plusPlusCentres(aborting(), 300, random)).rejects.toMatchObject(aborted);
  const start = { centres: points.pick([...Array(300).keys()]), cost: Infinity };
  await expect(localSearch(aborting(), start, random, LOCAL_SEARCH.thorough)).rejects.toMatchObject(
    aborted,
  );
});
