import { statSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { formatClusters } from "../../src/cli/format/clusters.js";
import { CanopyKMeans, cluster, F, KMeans, modelFromJSON, T } from "../../src/index.js";
import { range } from "../../src/ml/numeric/arrays.js";
import { noise } from "../ml/data.js";
import { useSpark, useTempFolder } from "../support/index.js";
import { useServer } from "./use-server.js";

const spark = useSpark(useServer());
const temp = useTempFolder();
const [k, width, ROWS] = [1000, 104, 12_000];

/** Rows about k topics, as floats whose spread falls from one column to the next. */
function embeddings(partitions: number) {
  return spark()
    .range(0, ROWS, 1, partitions)
    .select((c) => {
      const values = range(width).map((at) =>
        noise(c.id.mod(k), at)
          .plus(noise(c.id, -1 - at).divide(4))
          .multiply(0.95 ** at),
      );
      return { id: c.id, v: F.array(...values).cast(T.array(T.float)) };
    });
}

const options = { features: ["v"], k, distance: "cosine" } as const;

test("a fit of embeddings is one model on every path, stays short, and can be refitted", async () => {
  const model = await new KMeans(options).fit(embeddings(3));
  const other = await new CanopyKMeans({ ...options, partitions: 1 }).fit(embeddings(5));
  expect(other.summary.clusters).toEqual(model.summary.clusters);
  expect(other.centres).toEqual(model.centres);

  const loaded = modelFromJSON(JSON.stringify(model));
  const rows = await model.transform(embeddings(2)).collect();
  expect(rows.map((row) => loaded.assign(row))).toEqual(
    rows.map(({ cluster, distance }) => ({ cluster, distance })),
  );
  const pairs = new Set(rows.map(({ id, cluster }) => `${Number(id) % k} ${cluster}`));
  expect(pairs.size).toBeLessThan(1.05 * k);

  expect(model.summary.clusters[0].centre).toEqual({});
  expect(loaded.centres[0].v).toHaveLength(width);
  expect(formatClusters(model.summary, 100).split("\n").length).toBeLessThan(20);

  const again = await new KMeans({ features: ["v"] }).fit(embeddings(2), { previous: loaded });
  expect(again.summary.refit).toMatchObject({ added: [], gone: [] });
  expect(again.summary.refit?.movedRows).toBeLessThan(ROWS / 100);
}, 600_000);

test("given centres keep their order, and the job at such a k writes every row", async () => {
  const first = await new KMeans({ ...options, maxIterations: 2 }).fit(embeddings(2));
  const centres = first.centres.toReversed();
  const again = await new KMeans({ ...options, k: first.k, centres }).fit(embeddings(2));
  expect(again.summary.parameters.search).toBe(false);
  expect(again.summary.cost).toBeLessThanOrEqual(first.summary.cost * (1 + 1e-6));
  const kept = centres.filter((centre, id) => again.predict(centre) === id);
  expect(kept.length).toBeGreaterThan(0.99 * k);

  await embeddings(2).write.parquet(temp("rows"));
  const [input, assignments] = ["rows", "labels"].map((name) => `file://${temp(name)}`);
  const { summary } = await cluster(input, { spark: spark(), k, assignments, out: temp("out") });
  const counts = await spark().read.parquet(assignments).groupBy("cluster").count().collect();
  expect(new Map(counts.map((row) => [row.cluster, Number(row.count)]))).toEqual(
    new Map(summary.clusters.map(({ id, size }) => [id, size])),
  );
  expect(statSync(temp("out/report.html")).size).toBeLessThan(200_000);
}, 600_000);

test("a few weighted rows among many without weight each get a centre", async () => {
  const frame = spark()
    .range(1_100_000)
    .select((c) => ({ x: c.id.cast(T.double), w: c.id.mod(100_000).eq(0).cast(T.double) }));
  const model = await new KMeans({ features: ["x"], k: 2001, weightColumn: "w" }).fit(frame);
  expect(new Set(range(11).map((at) => model.predict({ x: 100_000 * at }))).size).toBe(11);
  expect(modelFromJSON(JSON.stringify(model)).summary.cost).toBeCloseTo(0, 3);
}, 600_000);
