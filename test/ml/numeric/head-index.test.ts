import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { range } from "../../../src/ml/numeric/arrays.js";
import { HeadIndex } from "../../../src/ml/numeric/head-index.js";
import { costFunction, euclidean } from "../../../src/ml/numeric/metric.js";
import { nearestCentre } from "../../../src/ml/numeric/nearest.js";
import { Points } from "../../../src/ml/numeric/points.js";
import { Random } from "../../../src/ml/numeric/random.js";
import { seeded } from "../../support/seeded.js";

const shapes = fc.record({
  seed: fc.nat(),
  width: fc.integer({ min: 1, max: 30 }),
  fall: fc.constantFrom(1, 0.7),
  offset: fc.constantFrom(0, 1e6),
  // Few levels make many ties.
  levels: fc.constantFrom(2, 1000),
});

test("the heads rule out no centre that a plain search would choose", () => {
  fc.assert(
    fc.property(shapes, ({ seed, width, fall, offset, levels }) => {
      const random = new Random(seed);
      const point = () => range(width).map((at) => offset + fall ** at * random.below(levels));
      const centres = Points.of(range(50).map(point));
      const rows = Points.of([...range(20).map(point), centres.row(7), Array(width).fill(1e200)]);
      const found = { clusters: new Int32Array(rows.count), costs: new Float64Array(rows.count) };
      new HeadIndex(centres).assign(rows, found);
      const between = costFunction(euclidean(width));
      expect(
        range(rows.count).map((at) => ({ cluster: found.clusters[at], cost: found.costs[at] })),
      ).toEqual(rows.rows().map((row) => nearestCentre(row, centres, between)));
    }),
    seeded(60),
  );
});
