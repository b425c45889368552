import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { rowsOf } from "../../src/dataframe/compiler/ml.js";
import { fromPythonJson, toPythonJson } from "../../src/mllib/storage.js";
import { toArray } from "../../src/mllib/vectors.js";
import { seeded } from "../support/seeded.js";

test("a matrix has the same rows, dense or sparse, by row or by column", () => {
  const cell = fc.constantFrom(0, 0, 1.5, -2, 7);
  const matrices = fc
    .integer({ min: 1, max: 4 })
    .chain((width) =>
      fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 1 }),
    );
  const property = fc.property(matrices, fc.boolean(), (rows, isByRow) => {
    const lines = isByRow ? rows : rows[0].map((_, column) => rows.map((row) => row[column]));
    const places = lines.map((line) => [...line.keys()].filter((at) => line[at] !== 0));
    const starts = [...places, []].map((_, line) => places.slice(0, line).flat().length);
    const shape = [rows.length, rows[0].length] as const;
    expect(rowsOf([1, ...shape, null, null, lines.flat(), isByRow])).toEqual(rows);
    expect(
      rowsOf([0, ...shape, starts, places.flat(), lines.flat().filter(Boolean), isByRow]),
    ).toEqual(rows);
  });
  fc.assert(property, seeded(100));
});

test("a sparse vector's zeros are filled in", () => {
  expect(toArray({ type: 0, size: 4, indices: [1, 3], values: [5, 6] })).toEqual([0, 5, 0, 6]);
});

test("Python's JSON keeps NaN, the infinities and large seeds", () => {
  const text =
    '{"seed":-5387697053847413545,"metrics":[NaN,-Infinity,0.12345678901234568],"uid":"NaN \\" 1"}';
  const value = {
    seed: -5387697053847413545n,
    metrics: [NaN, -Infinity, 0.12345678901234568],
    uid: 'NaN " 1',
  };
  expect(fromPythonJson(text)).toEqual(value);
  expect(toPythonJson(value)).toBe(text);
  const items = fc.array(
    fc.oneof(
      fc.string(),
      fc.double().map((number) => number + 0),
      fc.bigInt(2n ** 53n, 2n ** 63n),
    ),
  );
  const asNumbers = (list: unknown): unknown =>
    (list as unknown[]).map((item) => (typeof item === "bigint" ? Number(item) : item));
  fc.assert(
    fc.property(
      items,
      (list) => void expect(asNumbers(fromPythonJson(toPythonJson(list)))).toEqual(asNumbers(list)),
    ),
    seeded(200),
  );
});
