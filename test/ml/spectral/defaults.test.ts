import { expect, test } from "@jest/globals";
import { range } from "../../../src/ml/numeric/arrays.js";
import { Random } from "../../../src/ml/numeric/random.js";
import { embed } from "../../../src/ml/spectral/embedding.js";
import { neighbourCounts } from "../../../src/ml/spectral/graph/candidates.js";
import { ClientGraph } from "../../../src/ml/spectral/graph/client-graph.js";
import { partition } from "../../../src/ml/spectral/partition.js";
import { blobs, grid } from "../data.js";
import { agreement, naiveLists, ruleOf, toRows } from "./naive.js";
import { SHAPES } from "./shapes.js";

/** The steps of a fit that need no server. */
async function fit(data, options, rule = {}) {
  const rows = toRows(data.map(({ x, y }) => [x, y]));
  const counts = neighbourCounts(rows.count, options);
  const lists = naiveLists(rows, counts[0]);
  const graphs = counts.map((count) => async () => new ClientGraph(lists, ruleOf(count, rule)));
  const random = new Random(1);
  const embedding = await embed(
    graphs,
    { method: "scos", maxIterations: 1000, ...options },
    random,
  );
  const copies = new Float64Array(rows.count).fill(1);
  const { labels } = await partition(embedding, { rows, copies }, 1, random);
  return {
    ...embedding,
    ...agreement(
      labels,
      data.map(({ group }) => group),
    ),
  };
}

test.each(Object.keys(SHAPES))("the defaults find %s", async (name) => {
  const data = SHAPES[name](41);
  const k = 1 + Math.max(...data.map(({ group }) => group));
  expect((await fit(data, { k })).ari).toBeGreaterThan(0.99);
});

test.each([
  ["rings", SHAPES.circles(42), 2],
  ["six touching blobs", blobs(grid(3, 2, 6), 50), 6],
  [
    "two near blobs and a far one",
    blobs(
      [
        [0, 0],
        [7, 0],
        [90, 0],
      ],
      80,
    ),
    3,
  ],
  ["more groups than are looked for", blobs(grid(5, 5, 100), 14), 25],
])("k is found for %s", async (_, data, k) => {
  const found = await fit(data, {});
  expect(found.k).toBe(k);
  expect(found.ari).toBeGreaterThan(0.975);
});

test("a few outliers together do not take a cluster", async () => {
  const outliers = blobs([[2.5, 15]], 3, 0.01).map((row) => ({ ...row, group: -1 }));
  const found = await fit([...blobs(grid(2, 1, 5), 150), ...outliers], { k: 2 });
  expect(found.points.width).toBe(3);
  // The blobs overlap, and a cluster of the outliers would score 0.
  expect(found.ari).toBeGreaterThan(0.87);
});

test("rows that lose all their edges follow their nearest rows", async () => {
  const loners = [-9, 21].map((x, group) => ({ x, y: 0, group }));
  const data = [...blobs(grid(2, 1, 12), 150), ...loners];
  const found = await fit(data, { k: 2, neighbours: 10 }, { symmetry: "and" });
  expect(found.components.unembedded.length).toBeGreaterThan(0);
  expect(found.ari).toBe(1);
});

test("a graph that the threshold leaves without edges is passed over", async () => {
  // Adjacent points have a similarity of 0.96 with 40 neighbours, and of 0.88 with 20.
  const data = [0, 1].flatMap((group) =>
    range(100).map((at) => {
      const angle = (2 * Math.PI * at) / 100;
      return { x: 9 * group + Math.cos(angle), y: Math.sin(angle), group };
    }),
  );
  const found = await fit(data, { k: 2 }, { threshold: 0.9 });
  expect(found.graph.rule.neighbours).toBe(40);
  expect(found.ari).toBe(1);
  await expect(fit(data, { k: 2 }, { threshold: 0.99 })).rejects.toThrow("drops every edge");
});

test("power iteration finds blobs, and the eigenvectors may outnumber them", async () => {
  const found = await fit(blobs(grid(2, 2, 7), 60), { method: "ascos", k: 4, eigenvectors: 5 });
  expect(found.points.width).toBe(5);
  expect(found.ari).toBeGreaterThan(0.975);
});
