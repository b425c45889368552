import { expect, test } from "@jest/globals";
import { SpectralClustering } from "../../../src/index.js";
import { range } from "../../../src/ml/numeric/arrays.js";
import { uncovered } from "../../../src/ml/spectral/cover.js";
import { expectSameModel } from "../../support/fits.js";
import { useSpark } from "../../support/index.js";
import { blobs, sizesOf, XY } from "../data.js";
import { agreement, toRows } from "./naive.js";
import { along, ring } from "./shapes.js";

const spark = useSpark();

const far = blobs([[9, 9]], 30, 0.1).map((row) => ({ ...row, group: 2 }));
const fit = (frame, options) => new SpectralClustering({ features: XY, ...options }).fit(frame);

test("only a far group that the sample lacks is uncovered, and no lone outlier", () => {
  const sample = [...blobs([[0, 0]], 500), far[0]];
  const edge = blobs([[0, 0]], 3000, 1, 2).filter(({ x, y }) => Math.hypot(x, y) > 2.5);
  const [candidates, nodes] = [[...far, { x: -30, y: 0 }, ...edge], sample].map((rows) =>
    toRows(rows.map(({ x, y }) => [x, y])),
  );
  const found = uncovered(candidates, nodes);
  expect(found.slice(0, 29)).toEqual(range(30).slice(1));
  expect(found).not.toContain(30);
  expect(found.length - 29).toBeLessThan(edge.length / 10);
});

test.each(["kernel", "sql"])(
  "landmarks keep a small far group on the %s engine",
  async (engine) => {
    const rows = [...along([ring(1), ring(3)], 3000, 0.05), ...far];
    const model = await fit(spark().createDataFrame(rows), { k: 3, landmarks: 500, engine });
    expect(sizesOf(model)).toEqual([3000, 3000, 30]);
  },
);

test("an approximate graph holds every row, and gives one small model however they are split", async () => {
  // The blobs touch, so that the eigenvectors must be solved for.
  const rows = [
    ...blobs(
      [
        [-3, 0],
        [3, 0],
      ],
      4500,
    ),
    ...far,
  ];
  const options = { k: 3, graph: "approximate", landmarks: 600 };
  const frame = spark().createDataFrame(rows);
  const model = await fit(frame, { ...options, partitions: 2 });
  const { parameters, evidence, iterations, converged } = model.summary;
  expect(parameters).toMatchObject({ graph: "approximate", nodes: 9030, solver: "cluster" });
  expect(parameters.recall).toBeGreaterThan(0.99);
  expect([evidence.components, iterations > 0, converged]).toEqual([2, true, true]);
  expect(model.toJSON().state.labels.length).toBeLessThan(1200);

  const found = rows.map((row) => model.predict(row));
  expect(
    agreement(
      found,
      rows.map(({ group }) => group),
    ).ari,
  ).toBeGreaterThan(0.97);
  expect(sizesOf(model)).toEqual(range(3).map((id) => found.filter((one) => one === id).length));
  expect(sizesOf(model)[2]).toBe(30);

  const split = await fit(frame.repartition(5), { ...options, partitions: 1 });
  expectSameModel(split, model);
  expect(split.summary.evidence).toEqual(evidence);
});

test("rows that an approximate graph leaves without an edge follow their nearest landmarks", async () => {
  const loners = [-30, 42].map((x) => ({ x, y: 0, group: 0 }));
  const rows = [
    ...blobs(
      [
        [0, 0],
        [12, 0],
      ],
      400,
    ),
    ...loners,
  ];
  const rule = { bandwidth: "global", symmetry: "and", eigenvectors: 2 };
  const options = { k: 2, method: "ascos", graph: "approximate", landmarks: 200, ...rule };
  expect(sizesOf(await fit(spark().createDataFrame(rows), options))).toEqual([401, 401]);
});
