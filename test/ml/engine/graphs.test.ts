import { expect, test } from "@jest/globals";
import { F } from "../../../src/index.js";
import { countSlices, meetingsOf } from "../../../src/ml/engine/kernel/schedule.js";
import { comparisonFor } from "../../../src/ml/features/scaling.js";
import { prepareRows } from "../../../src/ml/fit/prepare.js";
import { range, sum } from "../../../src/ml/numeric/arrays.js";
import { Points } from "../../../src/ml/numeric/points.js";
import { Run } from "../../../src/ml/run/run.js";
import { ClientGraph } from "../../../src/ml/spectral/graph/client-graph.js";
import { spectralOptions } from "../../../src/ml/spectral/options.js";
import { useSpark } from "../../support/index.js";
import { blobs, expectNear, XY } from "../data.js";
import { naiveLists, ruleOf } from "../spectral/naive.js";

const spark = useSpark();

/** Whole numbers, so that every engine's costs are exact and many of them tie. */
const lattice = (rowsEach) =>
  blobs(
    [
      [-300, 0],
      [300, 0],
    ],
    rowsEach,
    20,
  ).map(({ x, y }) => ({ x: Math.round(x), y: Math.round(y) }));

function withNodes(rows, options, body) {
  const settings = { ...spectralOptions.parse({ features: XY, ...options }), chunks: 2 };
  const frame = spark().createDataFrame(rows);
  return Run.on(frame, {}, async (run) => {
    const { packed, space } = await prepareRows(frame, settings, comparisonFor(settings), run);
    await body(await packed.drawNodes(space, 1, 1, settings.partitions));
  });
}

test("every two slices meet exactly once, and each meets itself", async () => {
  const seats = await spark()
    .range(5)
    .select("id", F.inline(meetingsOf(F.col("id"), 5)))
    .collect();
  const meetings = range(15).map((number) =>
    seats.filter(({ meeting }) => Number(meeting) === number),
  );
  const pairs = meetings.map((guests) =>
    guests
      .map(({ id }) => id)
      .sort()
      .join(""),
  );
  expect(pairs.sort().join(" ")).toBe("0 01 02 03 04 1 12 13 14 2 23 24 3 34 4");
  expect(meetings.map((guests) => guests.filter(({ visits }) => !visits).length)).toEqual(
    Array(15).fill(1),
  );
});

test.each([
  ["kernel", 600, 3],
  ["sql", 60, 1],
])("the %s engine finds each row's exact neighbours", (engine, rowsEach, slices) => {
  const rows = lattice(rowsEach);
  return withNodes(rows, { engine, partitions: 6 }, async (nodes) => {
    expect(countSlices(nodes.rows.count, 2, 7, 6)).toBe(slices);
    const copies = range(nodes.rows.count).flatMap((node) =>
      Array(nodes.copies[node]).fill(nodes.rows.row(node).join()),
    );
    expect(copies.sort()).toEqual(rows.map(({ x, y }) => `${x},${y}`).sort());
    expect(await nodes.neighbourLists(7)).toEqual(naiveLists(nodes.rows, 7));
  });
});

test("the kernel's sharded graph is the one on the client", () =>
  withNodes(
    blobs(
      [
        [-30, 0],
        [30, 0],
      ],
      150,
    ),
    {},
    async (nodes) => {
      const rule = ruleOf(6);
      const { count } = nodes.rows;
      const plan = { rule, shards: 5, tasks: 2, groups: 30, landmarks: count, seed: 1 };
      const remote = await nodes.shard(plan);
      const local = new ClientGraph(naiveLists(remote.landmarks.rows, 6), rule);
      expect([remote.landmarks.rows.count, remote.edgeCount]).toEqual([count, local.edgeCount]);
      expectNear(sum(remote.groups.volumes), sum(local.degrees), 1e-6);

      const steps = range(2).map((at) => ({ product: 1.5, latest: at / 10, earlier: -1 }));
      const start = Float64Array.from(range(count), Math.sin);
      const roots = local.degrees.map(Math.sqrt);
      const [image] = await local.apply([start.map((value, node) => value * roots[node])], steps);
      const { landmarks, overlaps } = await remote.filter(new Points(start, 1), steps);
      const errors = landmarks.values.map((value, node) =>
        Math.abs(value - image[node] / roots[node]),
      );
      expect(Math.max(...errors)).toBeLessThan(1e-5);
      expectNear(overlaps.values[0], sum(image.map((value) => value * value)), 1e-5);
    },
  ));
