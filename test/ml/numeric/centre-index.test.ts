import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { CentreIndex } from "../../../src/ml/numeric/centre-index.js";
import { costFunction, type Metric } from "../../../src/ml/numeric/metric.js";
import { nearestCentre } from "../../../src/ml/numeric/nearest.js";
import { Points } from "../../../src/ml/numeric/points.js";
import { seeded } from "../../support/seeded.js";

test("the index finds the centre and cost that trying every centre finds, ties included", () => {
  // A coarse grid makes ties common, and the units reach underflow and overflow.
  const points = fc.array(fc.tuple(fc.nat(6), fc.nat(6), fc.nat(2)), {
    minLength: 1,
    maxLength: 25,
    size: "max",
  });
  const unit = fc.constantFrom(1, 0.1, 1e-162, 3e153);
  const metric = fc
    .tuple(fc.constantFrom(1, 2, 2, 3), fc.constantFrom<number[]>([], [], [0], [2.5]))
    .map(([exponent, mismatchCosts]): Metric => {
      return { numbers: 3 - mismatchCosts.length, exponent, mismatchCosts, update: "mean" };
    });
  fc.assert(
    fc.property(points, points, unit, metric, (centreCells, rowCells, size, measure) => {
      const [centres, rows] = [centreCells, rowCells].map((cells) =>
        Points.of(cells.map(([x, y, code]) => [x * size, y * size, code])),
      );
      const [clusters, costs] = [new Int32Array(rows.count), new Float64Array(rows.count)];
      new CentreIndex(centres, measure).assign(rows, { clusters, costs });
      expect([...clusters].map((cluster, row) => ({ cluster, cost: costs[row] }))).toEqual(
        rows.rows().map((row) => nearestCentre(row, centres, costFunction(measure))),
      );
    }),
    seeded(600),
  );
});
