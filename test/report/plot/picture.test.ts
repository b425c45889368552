import { describe, expect, test } from "@jest/globals";
import { range } from "d3-array";
import fc from "fast-check";
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { Random } from "../../../src/ml/numeric/random.js";
import { layOut } from "../../../src/report/plot/picture.js";
import { principalComponents } from "../../../src/report/plot/principal-components.js";
import { toSeries } from "../../../src/report/series.js";
import type { UsedColumn } from "../../../src/report/summary.js";
import type { FittedSpace } from "../../../src/report/types.js";
import { writtenModel } from "../../ml/model/written-model.js";
import { seeded } from "../../support/seeded.js";

function lay(kinds: UsedColumn["kind"][], rows: unknown[][], fitted?: FittedSpace) {
  const columns = kinds.map((kind, index) => ({ name: `c${index}`, kind }));
  const clusters = rows.map((_, row) => row % 2);
  return layOut(toSeries(columns, rows), clusters, fitted);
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

  test("distances are those of the fit: its logarithms and factors, and the cost of a mismatch", () => {
    const rows = [
      [0, 7, "a"],
      [2 * Math.expm1(1), 7, "a"],
      [0, 7, "b"],
    ];
    const { definition } = writtenModel({
      features: [
        { kind: "number", name: "c0" },
        { kind: "number", name: "c1" },
        { kind: "category", name: "c2", values: ["a"] },
      ],
      centres: [[0, 0, 0]],
      scaling: { knees: [2, 0], factors: [3, 1] },
      metric: { mismatchCosts: [16] },
    });
    const laid = lay(["number", "number", "category"], rows, definition);
    expect(distance(laid, 0, 1)).toBeCloseTo(3, 5);
    expect(distance(laid, 1, 2)).toBeCloseTo(5, 5);
    expect(
      lay(
        ["number", "number"],
        [
          [8, 7],
          [98, 7],
        ],
        definition,
      ).x,
    ).toEqual({ title: "log10(2 + c0)", values: [1, 2] });
  });

  test("under the cosine, rows of one direction lie together", () => {
    const { definition } = writtenModel({
      features: [{ kind: "vector", name: "c0", length: 3 }],
      centres: [[1, 0, 0]],
      scaling: { unitLength: true },
    });
    const laid = lay(["vector"], [[[1, 2, 0]], [[5, 10, 0]], [[0, 0, 3]]], definition);
    expect([1, 2].map((row) => distance(laid, 0, row))).toEqual(
      [0, Math.SQRT2].map((it) => expect.closeTo(it, 5)),
    );
  });

  test("texts lie together if they share the model's terms", () => {
    const { definition } = writtenModel({
      features: [{ kind: "text", name: "c0", terms: ["wine", "car"], idf: [1, 1] }],
      centres: [[1, 0]],
    });
    const texts = ["The red wine", "The red car", "a WINE cork", "a car"];
    const { values } = lay(
      ["text"],
      texts.map((text) => [text]),
      definition,
    ).x;
    expect(values.map((value) => Math.sign(value * values[0]))).toEqual([1, -1, 1, -1]);
  });
});
