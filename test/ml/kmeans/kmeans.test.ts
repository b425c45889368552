import { describe, expect, test } from "@jest/globals";
import { F, InputError, KMeans, T } from "../../../src/index.js";
import { Random } from "../../../src/ml/numeric/random.js";
import { describeWithSharedData, useSpark } from "../../support/index.js";
import { normal } from "../../support/normal.js";
import {
  ascending,
  blobs,
  columns,
  coordinatesOf,
  expectNear,
  grid,
  largeFrame,
  scikitLearn,
  sharedRows,
  sizesOf,
  XY,
} from "../data.js";

const spark = useSpark();
const fit = (rows, options) =>
  new KMeans({ features: XY, ...options }).fit(spark().createDataFrame(rows));

describe("from the same start as scikit-learn", () => {
  const rows = scikitLearn.rows.map(([a, b, c], at) => ({ a, b, c, w: scikitLearn.weights[at] }));
  const start = { features: ["a", "b", "c"], centres: scikitLearn.rows.slice(0, 5), tolerance: 0 };

  test.each([
    ["lloyd", {}],
    ["twoIterations", { maxIterations: 2 }],
    ["weighted", { weightColumn: "w" }],
    ["standard", { scale: "standard" }],
    ["minmax", { scale: "minmax" }],
  ])("%s gives its centres and cost", async (name, options) => {
    const model = await fit(rows, { ...start, ...options });
    expectNear(coordinatesOf(model), scikitLearn[name].centres);
    expectNear(model.summary.cost, scikitLearn[name].cost);
    expect(model.summary.converged).toBe(name !== "twoIterations");
    expect(model.summary.costs).toHaveLength(model.summary.iterations + 1);
  });
});

describe("starts", () => {
  const rows = blobs(grid(2, 2, 30), [40, 30, 20, 10]);

  test.each(["random", "k-means++", "k-means||"])(
    "%s finds four groups, largest first",
    async (init) => {
      const model = await fit(rows, {
        k: 4,
        init,
        search: false,
        restarts: init === "random" ? 60 : 1,
      });
      expect(sizesOf(model)).toEqual([40, 30, 20, 10]);
    },
  );

  test("given centres keep their order, and an empty one is moved to a far row", async () => {
    const centres = [
      { X: 30, y: 30 },
      { x: 0, y: 0 },
      { x: 30, y: 0 },
      { x: -1e6, y: 0 },
    ];
    expect(sizesOf(await fit(rows, { centres }))).toEqual([10, 40, 30, 20]);
  });

  test("k is estimated when it is left out", async () => {
    expect(sizesOf(await fit(rows, {}))).toEqual([40, 30, 20, 10]);
  });
});

describe("distances", () => {
  const skewed = [0, 1, 2, 3, 14].map((x) => ({ x, y: 0 }));

  test("manhattan puts the centre on the median", async () => {
    const model = await fit(skewed, { k: 1, distance: "manhattan" });
    expect([model.centres, model.summary.cost]).toEqual([[{ x: 2, y: 0 }], 16]);
  });

  test("minkowski minimises the summed powers", async () => {
    const model = await fit(
      [0, 0, 0, 0, 3].map((x) => ({ x, y: 0 })),
      { k: 1, distance: "minkowski", p: 3 },
    );
    // The slope 4c^2 - (3 - c)^2 is 0 at c = 1.
    expectNear([model.centres[0].x, model.summary.cost], [1, 12]);
    expectNear(model.assign({ x: 2, y: 1 }).distance, Math.cbrt(2));
  });

  test("cosine groups by direction, not by length", async () => {
    const rows = [1, 10, 100].flatMap((size) => [
      { x: 3 * size, y: 4 * size },
      { x: size, y: 0 },
    ]);
    const model = await fit([...rows, { x: 2, y: 0 }], { k: 2, distance: "cosine" });
    expectNear(coordinatesOf(model), [
      [1, 0],
      [0.6, 0.8],
    ]);
    expectNear(model.assign({ x: 0, y: 5 }).distance, 1 - 0.8);
  });
});

test("cosine centres keep unit length through the search, and a row of zeros is missing", async () => {
  const random = new Random(2);
  const rows = Array.from({ length: 200 }, () => ({
    v: Array.from({ length: 12 }, () => normal(random)),
  }));
  const model = await fit([...rows, { v: Array(12).fill(0) }], {
    features: ["v"],
    k: 4,
    distance: "cosine",
    missing: "skip",
  });
  expect(model.summary).toMatchObject({ rows: 200, skippedRows: 1 });
  expectNear(
    model.centres.map(({ v }) => Math.hypot(...v)),
    [1, 1, 1, 1],
  );
});

describe("rows that do not fit in a sample", () => {
  test("each pass is Lloyd's iteration, as Spark's own SQL computes it", async () => {
    const frame = largeFrame(spark(), 70_000, 2, 14);
    const centres = [
      [-3, 0],
      [4, 0],
    ];
    const model = await new KMeans({ features: XY, centres, maxIterations: 1 }).fit(frame);
    const means = await frame
      .groupBy((c) => ({ side: c.x.gt(0.5) }))
      .agg((c) => ({ x: F.avg(c.x), y: F.avg(c.y) }))
      .orderBy("side")
      .collect();
    expectNear(
      coordinatesOf(model),
      means.map(({ x, y }) => [x, y]),
    );
    expect(model.summary).toMatchObject({ iterations: 1, converged: false, distances: 280_000 });
    expect(model.summary.warnings).toEqual([expect.stringContaining("still moving")]);
  });

  test("the median becomes exact", async () => {
    const frame = largeFrame(spark(), 70_001, 1).withColumn("x", (c) => F.exp(c.x));
    const options = { features: ["x"], k: 1, distance: "manhattan", tolerance: 0 };
    const [{ median }] = await frame.agg((c) => ({ median: F.median(c.x) })).collect();
    expectNear((await new KMeans(options).fit(frame)).centres[0].x, median);
  });

  test("a few distant rows get a centre, although they add little to the total spread", async () => {
    const near = largeFrame(spark(), 400_000, 2, 0.01).withColumn("x", (c) =>
      c.x.multiply(F.when(c.x.gt(5), 1000).otherwise(1)).cast(T.double),
    );
    const far = largeFrame(spark(), 10, 1, 0.01).withColumn("y", (c) => c.y.plus(2000));
    const model = await new KMeans({ features: XY, k: 3 }).fit(near.union(far));
    expect(ascending(sizesOf(model))).toEqual([10, 200_000, 200_000]);
  });
});

describe("awkward rows", () => {
  test("3 distinct points give 3 clusters and a warning", async () => {
    const rows = Array.from({ length: 30 }, (_, at) => ({ x: 0.1 * (at % 3), y: 0.3 }));
    const { summary } = await fit(rows, { k: 5 });
    expect(summary).toMatchObject({ k: 3, cost: 0 });
    expect(summary.warnings).toEqual([expect.stringContaining("only 3 distinct rows")]);
  });

  test("an outlier's cluster gets a warning", async () => {
    const { summary } = await fit(
      [
        ...blobs(
          [
            [0, 0],
            [9, 0],
          ],
          10,
          0.1,
        ),
        { x: 1e4, y: 0, group: 2 },
      ],
      { k: 2 },
    );
    expect(summary.warnings).toEqual([expect.stringContaining("Cluster 1 has only one row")]);
  });

  test("values near 1e9 and a constant column lose nothing", async () => {
    const rows = [0, 1, 10, 11].map((offset) => ({ x: 1e9 + offset, y: 0.1 }));
    const model = await fit(rows, { k: 2, scale: "none" });
    expect(ascending(model.centres.map(({ x }) => x))).toEqual([1e9 + 0.5, 1e9 + 10.5]);
    expect(model.summary.cost).toBe(1);
    expect((await fit(rows, { k: 2, scale: "standard" })).centres[0].y).toBe(0.1);
  });

  test("one row is one cluster, and no rows are refused", async () => {
    const one = spark().createDataFrame([{ x: 2, y: 3 }]);
    const estimator = new KMeans({ features: XY });
    expect((await estimator.fit(one)).centres).toEqual([{ x: 2, y: 3 }]);
    await expect(estimator.fit(one.limit(0))).rejects.toThrow("There are no rows to cluster");
  });
});

test.each([
  [{ k: 2.5 }, "k must be a whole number of 1 or more, got 2.5"],
  [{ k: 70_000 }, "k must be at most 65536, got 70000"],
  [{ init: "best" }, 'init must be one of k-means++, k-means||, random, got "best"'],
  [{ distance: "minkowski" }, "p goes with the minkowski distance"],
  [{ k: 3, centres: [[0, 0]] }, "k must match the 1 centres that are given, got 3"],
  [{ maxIter: 3 }, "Unknown option maxIter"],
])("refuses %j", (options, message) => {
  const make = () => new KMeans({ features: XY, ...options });
  expect(make).toThrow(InputError);
  expect(make).toThrow(message);
});

describeWithSharedData("with default options", () => {
  test("Wholesale comes within 1% of the best of 300 scikit-learn starts", async () => {
    const rows = sharedRows("Wholesale customers data.csv", { skip: 1 });
    const best = {
      3: 8.0332e10,
      5: 5.2928e10,
      8: 3.5922e10,
      10: 2.9681e10,
      15: 2.1149e10,
      20: 1.5477e10,
    };
    for (const [k, cost] of Object.entries(best)) {
      const { summary } = await fit(rows, { features: columns(8), k: Number(k) });
      expect(summary.cost).toBeLessThan(1.01 * cost);
    }
  });

  test("a3 comes within 0.5% of its best known cost", async () => {
    const { summary } = await fit(sharedRows("shapes/a3.data.gz"), { features: columns(2), k: 50 });
    expect(summary.cost).toBeLessThan(1.005 * 2.8937e10);
  });
});
