import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { meanOf } from "../../../src/ml/numeric/arrays.js";
import { Points } from "../../../src/ml/numeric/points.js";
import { Random } from "../../../src/ml/numeric/random.js";
import { asOneCloud } from "../../../src/ml/search/confidence/one-cloud.js";
import { withTiesSpread } from "../../../src/ml/search/ties.js";
import { normal } from "../../support/normal.js";
import { seeded } from "../../support/seeded.js";
import { random, times } from "./samples.js";

const columnOf = (points, at) => points.rows().map((row) => row[at]);
const byValue = (left, right) => left - right;

test("one cloud keeps every column's values", () => {
  const row = fc.array(fc.integer({ min: -5, max: 5 }), { minLength: 3, maxLength: 3 });
  const property = fc.property(fc.array(row, { minLength: 1 }), fc.nat(3), (rows, numbers) => {
    const [points, source] = [Points.of(rows), new Random(rows.length)];
    const cloud = asOneCloud(points, numbers, source);
    for (const at of [0, 1, 2]) {
      expect(columnOf(cloud, at).sort(byValue)).toEqual(columnOf(points, at).sort(byValue));
    }
  });
  fc.assert(property, seeded(100));
});

test("one cloud keeps the correlation of numbers, and loses that of categories", () => {
  const rows = times(4000, () => {
    const x = normal(random);
    return [x, -0.8 * x + 0.6 * normal(random), Math.sign(x)];
  });
  const cloud = asOneCloud(Points.of(rows), 2, new Random(1));
  const withFirst = (at) => meanOf(cloud.rows().map((row) => row[0] * row[at]));
  expect([withFirst(1), withFirst(2)]).toEqual([expect.closeTo(-0.8, 1), expect.closeTo(0, 1)]);
});

test("a heaped value is spread over the step of the heaping, and a single one stays", () => {
  const counts = [
    [40, 400],
    [41, 50],
    [42, 50],
    [45, 400],
    [70.5, 1],
  ];
  const column = Float64Array.from(counts.flatMap(([value, count]) => times(count, () => value)));
  const spread = withTiesSpread(column, new Random(1));
  const reach = (value) =>
    Math.max(...spread.map((moved, at) => (column[at] === value ? Math.abs(moved - value) : 0)));
  expect([40, 41, 70.5].map((value) => Math.ceil(reach(value)))).toEqual([5, 1, 0]);
});
