import { describe, expect, test } from "@jest/globals";
import { range } from "d3-array";
import fc from "fast-check";
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { Random } from "../../../src/ml/numeric/random.js";
import type { Weighing } from "../../../src/report/plot/dimensions.js";
import { layOut } from "../../../src/report/plot/picture.js";
import { principalComponents } from "../../../src/report/plot/principal-components.js";
import { toSeries } from "../../../src/report/series.js";
import type { UsedColumn } from "../../../src/report/summary.js";
import { seeded } from "../../support/seeded.js";

function lay(kinds: UsedColumn["kind"][], rows: unknown[][], weighing: Partial<Weighing> = {}) {
  const columns = kinds.map((kind, index) => ({ name: `c${index}`, kind }));
  const clusters = rows.map((_, row) => row % 2);
  return layOut(toSeries(columns, rows), clusters, { scale: "none", gamma: 1, ...weighing });
}

function distance({ x, y }: ReturnType<typeof lay>, a: number, b: number) {
  return Math.hypot(x.values[a] - x.values[b], y.values[a] - y.values[b]);
}

test("principal components hold the variance that a singular value decomposition finds", () => {
  const property = fc.property(fc.nat(), fc.integer({ min: 2, max: 8 }), (seed, width) => {
    const random = new Random(seed);
    const cells = range(40).map(() => range(width).map((at) => random.uniform() * 0.6 ** at));
    const data = new Matrix(cells).center("column");
    const squares = new SingularValueDecomposition(data).diagonal.map((value) => value ** 2);
    const columns = range(width).map((at) => Float64Array.from(data.getColumn(at)));
    principalComponents(columns, 40).forEach(({ share }, rank) => {
      expect(share).toBeCloseTo(squares[rank] / data.norm() ** 2, 2);
    });
  });
  fc.assert(property, seeded(100));
});

describe("layOut", () => {
  test("two numbers are the axes, with the mean for a missing one", () => {
    const rows = [1, null, 5].map((value, row) => [value, 10 * row]);
    expect(lay(["number", "number"], rows)).toEqual({
      x: { title: "c0", values: [1, 3, 5] },
      y: { title: "c1", values: [0, 10, 20] },
    });
  });

  test("one number is set against the clusters, or against a category", () => {
    const alone = lay(["number"], [[4], [9], [5]]);
    expect(alone.y).toMatchObject({ title: "cluster", bands: ["0", "1"] });
    expect(alone.y.values.map((value) => Math.abs(Math.round(value)))).toEqual([0, 1, 0]);
    const rows = ["b", "a", null].map((word, row) => [word, row]);
    expect(lay(["category", "number"], rows).y.bands).toEqual(["(missing)", "a", "b"]);
  });

  test("distances are those of the fit: scaled numbers, and gamma for each mismatch", () => {
    const rows = [
      [1e9, 7, "a"],
      [1e9 + 3, 7, "a"],
      [1e9, 7, "b"],
    ];
    const kinds: UsedColumn["kind"][] = ["number", "number", "category"];
    const unscaled = lay(kinds, rows, { gamma: 16 });
    expect(distance(unscaled, 0, 1)).toBeCloseTo(3, 5);
    expect(distance(unscaled, 1, 2)).toBeCloseTo(5, 5);
    expect(distance(lay(kinds, rows, { scale: "minmax" }), 0, 1)).toBeCloseTo(1, 5);
  });

  test("texts that share words lie together", () => {
    const texts = ["Red wine, glass", "fast car road", "red WINE cork", "fast car tyre"];
    const rows = texts.map((text) => [text]);
    const { values } = lay(["text"], rows).x;
    expect(values.map((value) => Math.sign(value * values[0]))).toEqual([1, -1, 1, -1]);
  });
});
