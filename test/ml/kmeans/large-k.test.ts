import { beforeAll, describe, expect, test } from "@jest/globals";
import { parseOptions } from "../../../src/common/options.js";
import { F, KMeans, modelFromJSON, T } from "../../../src/index.js";
import { comparisonFor } from "../../../src/ml/features/scaling.js";
import { runAlgorithm } from "../../../src/ml/fit/algorithm.js";
import { fitLargeK } from "../../../src/ml/fit/large/large-k.js";
import { kMeansOptions } from "../../../src/ml/kmeans/options.js";
import { sum } from "../../../src/ml/numeric/arrays.js";
import { Points } from "../../../src/ml/numeric/points.js";
import { describeWithSharedDisk, useSpark, useTempFolder } from "../../support/index.js";
import { noise } from "../data.js";

const spark = useSpark();
const temp = useTempFolder();

/** Groups on a lattice 10 apart. Each column has a variance of 1/12 about a group's middle. */
function lattice({ groups, rows, from = 0, partitions = 3 }) {
  return spark()
    .range(0, rows, 1, partitions)
    .select((c) => {
      const group = c.id.mod(groups);
      const place = (step, salt) => step.multiply(10).plus(noise(c.id, salt)).plus(from);
      const v = F.array(place(group.mod(50), 1), place(F.floor(group.divide(50)), 2));
      return { id: c.id, group, v, w: c.id.mod(7).plus(0.1).cast(T.double) };
    });
}

/** The steps of a large fit, at a size where they take little time. */
function fitOnSpark(frame, { chunks, ...options }, start) {
  const settings = { ...parseOptions(kMeansOptions, { features: ["v"], ...options }), chunks };
  const fit = (rows, _, run) => fitLargeK("kmeans", rows, settings, run, start);
  return runAlgorithm({ comparison: comparisonFor, fit }, frame, settings);
}

test("past the client's limit, every path gives the sizes and the cost of the summary", async () => {
  const k = 2001;
  const frame = lattice({ groups: k, rows: 3 * k, from: 1e9 });
  const model = await new KMeans({ features: ["v"], k, weightColumn: "w", maxIterations: 1 }).fit(
    frame,
  );
  const rows = await model.transform(frame).collect();
  const sizes = Array(k).fill(0);
  for (const { cluster } of rows) sizes[cluster]++;
  expect(model.summary.clusters.map(({ size }) => size)).toEqual(sizes);
  const cost = sum(rows.map(({ distance, w }) => w * distance ** 2));
  expect(model.summary.cost / cost).toBeCloseTo(1, 10);
  expect(cost).toBeLessThan(sum(rows.map(({ w }) => w)) / 6);

  const saved = JSON.stringify(model);
  const loaded = modelFromJSON(saved);
  const some = rows.slice(0, 1200);
  expect(some.map((row) => loaded.assign(row))).toEqual(
    some.map(({ cluster, distance }) => ({ cluster, distance })),
  );
  expect(loaded.fingerprint).toBe(model.fingerprint);
  expect(Object.keys(JSON.parse(saved).state)).toEqual(["floats"]);
});

describeWithSharedDisk("many centres label rows in batches", () => {
  const k = 2001;
  const places = Array.from({ length: k }, (_, at) => [10 * (at % 50), 10 * Math.floor(at / 50)]);
  let model;
  beforeAll(async () => {
    const rows = spark().createDataFrame(places.flatMap((v) => Array(8).fill({ v })));
    const options = { features: ["v"], k, maxIterations: 1, missing: "skip" } as const;
    model = await new KMeans(options).fit(rows);
  });
  const clusterOf = (group) => model.predict({ v: places[Number(group)] });

  test("each keeps its columns and its file, and one with a gap gets none", async () => {
    const rows = lattice({ groups: k, rows: 500, partitions: 5 }).withColumn("v", (c) =>
      F.when(c.id.mod(7).neq(0), c.v).when(c.id.mod(2).eq(0), F.array(F.lit(null), F.lit(1.5))),
    );
    await rows.write.parquet(temp("rows"));
    const read = spark()
      .read.parquet(temp("rows"))
      .withColumn("file", F.col("_metadata.file_name"));
    const labelled = model
      .transform(read)
      .select("id", "group", "file", "cluster", { named: F.input_file_name() });
    expect(await labelled.explainString()).toContain("LabelInBatches");
    expect(await labelled.explainString()).toMatch(
      /ReadSchema: struct<id:bigint,group:bigint,v:[^,]*$/m,
    );
    const found = await labelled.collect();
    expect(found).toHaveLength(500);
    for (const { id, group, file, named, cluster } of found) {
      expect(cluster).toBe(id % 7n === 0n ? null : clusterOf(group));
      expect(named.endsWith(file)).toBe(true);
    }
  });

  test("from a cache, and reading only the columns that are needed", async () => {
    await lattice({ groups: 4, rows: 40 }).write.parquet(temp("few"));
    const stored = spark().read.parquet(temp("few"));
    // Filling leaves the optimiser nothing to keep between the scan and the call.
    const filling = modelFromJSON({ ...model.toJSON(), missing: "fill" });
    const clusters = (rows) => filling.transform(rows).select("cluster");
    expect(await clusters(stored).explainString()).toMatch(
      /LabelInBatches[^]*struct<v:array<double>>/,
    );
    const cached = await stored.cache();
    const counts = await clusters(cached).groupBy("cluster").count().collect();
    await cached.unpersist();
    expect(new Map(counts.map(({ cluster, count }) => [cluster, count]))).toEqual(
      new Map([0, 1, 2, 3].map((group) => [clusterOf(group), 10n])),
    );
  });

  test("twice in one plan, under a condition, and beside a shuffle", async () => {
    const rows = lattice({ groups: k, rows: 300 });
    const once = model.transform(rows, { clusterColumn: "own", distanceColumn: "gap" });
    const moved = once.withColumn("v", (c) => F.array(F.get(c.v, 0), F.get(c.v, 1).plus(10)));
    const both = model
      .transform(moved.repartition(2))
      .withColumn("even", (c) => F.when(c.id.mod(2).eq(0), c.cluster));
    const found = await both.orderBy("id").select("own", "cluster", "even").collect();
    expect(found).toEqual(
      Array.from({ length: 300 }, (_, id) => ({
        own: clusterOf(id),
        cluster: clusterOf(id + 50),
        even: id % 2 === 0 ? clusterOf(id + 50) : null,
      })),
    );
    expect(
      await model
        .transform(moved)
        .where((c) => c.own.eq(c.cluster))
        .count(),
    ).toBe(0);
    const sameStep = await model.transform(moved).select("own", "cluster").collect();
    expect(sameStep).toEqual(found.map(({ own, cluster }) => ({ own, cluster })));
  });
});

test("arrays of floats give what their doubles give, with gaps and null arrays too", async () => {
  const floats = lattice({ groups: 3, rows: 60 }).withColumn("v", (c) =>
    F.when(c.id.gt(1), c.v)
      .when(c.id.eq(0), F.array(F.lit(null), F.lit(0.1)))
      .cast(T.array(T.float)),
  );
  const rows = (await floats.collect()).map(({ id, v }) => ({ id, v }));
  const doubles = spark().createDataFrame(rows, { id: T.long, v: T.array(T.double) });
  const estimator = new KMeans({ features: ["v"], k: 3, missing: "fill" });
  const [model, expected] = await Promise.all([estimator.fit(floats), estimator.fit(doubles)]);
  expect(model.centres).toEqual(expected.centres);
  expect(model.summary.missing).toEqual(expected.summary.missing);

  const labelled = model.transform(floats).select("cluster", "distance");
  expect(await labelled.collect()).toEqual(rows.map((row) => model.assign(row)));
  expect(await labelled.explainString()).toContain("Widen");
  const own = floats.select((c) => ({ v: c.v.cast(T.array(T.double)) }));
  expect(await own.explainString()).not.toContain("Widen");
});

describe("the search on Spark", () => {
  test("finds the groups from a sample, whatever the partitions and the rows' order", async () => {
    const shape = { groups: 12, rows: 7200 };
    const options = { k: 12, weightColumn: "w", maxIterations: 3, chunks: 12 };
    const [one, other] = await Promise.all([
      fitOnSpark(lattice(shape), options),
      // So many partitions are joined for a pass.
      fitOnSpark(lattice({ ...shape, partitions: 2 }).orderBy(F.col("id").desc()), {
        ...options,
        partitions: 12,
      }),
    ]);
    expect(one.summary.clusters.map(({ size }) => size)).toEqual(Array(12).fill(600));
    expect(other.summary.clusters).toEqual(one.summary.clusters);
    expect(other.summary.costs).toEqual(one.summary.costs);
  });

  test("gives an empty cluster's centre, and a tiny one's, to clusters that hold two groups", async () => {
    const stray = spark().createDataFrame([{ v: [40, 1.5] }]);
    const frame = lattice({ groups: 5, rows: 500 }).select("v").union(stray);
    const start = Points.of([
      [5, 0],
      [25, 0],
      [40, 0],
      [40, 1.5],
      [500, 500],
    ]);
    const model = await fitOnSpark(frame, { k: 5 }, start);
    const sizes = model.summary.clusters.map(({ size }) => size);
    expect(sizes).toEqual([100, 100, 101, 100, 100]);
  });
});

test.each([
  [{ k: 65_536 }, 129, "k must be at most 65027 for rows of 129 numbers, got 65536"],
  [{ k: 2001, distance: "manhattan" }, 2, "at most 2000 for rows of 2 numbers with the manhattan"],
])("%o is refused before a row is packed", async (given, width, message) => {
  const frame = spark().createDataFrame([{ v: Array(width).fill(0.5) }]);
  const phases = new Set();
  const fit = new KMeans({ features: ["v"], ...given }).fit(frame, {
    onProgress: ({ phase }) => phases.add(phase),
  });
  await expect(fit).rejects.toThrow(message);
  expect(phases).not.toContain("pack");
});
