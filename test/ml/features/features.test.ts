import { describe, expect, test } from "@jest/globals";
import { F, InputError, KMeans, KPrototypes, T } from "../../../src/index.js";
import { useSpark } from "../../support/index.js";
import { sizesOf, XY } from "../data.js";

const spark = useSpark();
const fitFrame = (frame, options) => new KMeans({ features: XY, k: 1, ...options }).fit(frame);
const fit = (rows, options) => fitFrame(spark().createDataFrame(rows), options);

async function expectRefusal(work, message) {
  await expect(work).rejects.toThrow(InputError);
  await expect(work).rejects.toThrow(message);
}

describe("missing values", () => {
  const rows = [
    { x: 1, y: 10 },
    { x: 3, y: 20 },
    { x: null, y: 30 },
    { x: NaN, y: 40 },
    { x: 8, y: -Infinity },
  ];

  test("are refused by default, with their columns", async () => {
    await expectRefusal(fit(rows), '2 in "x", 1 in "y"');
  });

  test("are skipped and counted, and a skipped row has no cluster", async () => {
    const model = await fit(rows, { missing: "skip" });
    expect(model.centres).toEqual([{ x: 2, y: 15 }]);
    expect(model.summary).toMatchObject({ rows: 2, skippedRows: 3, missing: { x: 2, y: 1 } });
    const frame = spark().createDataFrame(rows);
    const labelled = await model.transform(frame).collect();
    expect(labelled.map(({ cluster }) => cluster)).toEqual([0, 0, null, null, null]);
    expect(rows.map((row) => model.predict(row))).toEqual([0, 0, null, null, null]);

    const strict = model.withMissing("fail");
    expect(() => strict.predict(rows[4])).toThrow('column "y" is null, NaN or infinite');
    await expectRefusal(
      strict.cost(spark().createDataFrame([rows[4]])),
      'column "y" is null, NaN or infinite',
    );
  });

  test("are filled with the column's mean", async () => {
    const model = await fit(rows, { missing: "fill" });
    expect(model.centres).toEqual([{ x: 4, y: 25 }]);
    expect(model.assign({ x: null, y: 28 })).toEqual({ cluster: 0, distance: 3 });
    expect(await model.cost(spark().createDataFrame(rows))).toBe(26 + 500);
  });
});

test("numbers of every type, arrays and odd names are features", async () => {
  const schema = {
    "a.b": T.byte,
    "c `d`": T.long,
    e: T.decimal(5, 2),
    f: T.boolean,
    g: T.array(T.float),
  };
  const rows = [
    { "a.b": 1, "c `d`": 10n, e: "1.50", f: true, g: [0.5, 1] },
    { "a.b": 3, "c `d`": 30n, e: "2.50", f: false, g: [1.5, 2] },
  ];
  const frame = spark().createDataFrame(rows, schema);
  const model = await fitFrame(frame, { features: Object.keys(schema) });
  expect(model.centres).toEqual([{ "a.b": 2, "c `d`": 20, e: 2, f: 0.5, g: [1, 1.5] }]);
  expect(await model.transform(frame).collect()).toEqual(
    rows.map((row) => ({ ...row, ...model.assign(row) })),
  );
});

test("a decimal category is found by a number of any type", async () => {
  const prices = spark().sql("SELECT * FROM VALUES (1.50BD), (2.00BD) AS t(price)");
  const model = await new KPrototypes({ categorical: ["price"], k: 2 }).fit(prices);
  expect(model.centres.map(({ price }) => price).sort()).toEqual(["1.50", "2.00"]);
  expect(await model.cost(prices)).toBe(0);

  const rows = [{ price: 1.5 }, { price: 2 }, { price: 2.5 }];
  const labelled = await model.transform(spark().createDataFrame(rows)).collect();
  expect(labelled.map(({ distance }) => distance)).toEqual([0, 0, 1]);
  expect(labelled).toEqual(rows.map((row) => ({ ...row, ...model.assign(row) })));
});

test("an ML vector is a feature", async () => {
  const vectors = spark()
    .range(3)
    .select((c) => ({ v: F.call("array_to_vector", F.array(c.id.cast(T.double), F.lit(1.5))) }));
  expect((await fitFrame(vectors, { features: ["v"] })).centres).toEqual([{ v: [1, 1.5] }]);
});

describe("scaling and weights", () => {
  // x has two clear groups, and y is a thousand times wider but has none.
  const rows = Array.from({ length: 40 }, (_, at) => ({ x: at % 4 === 0 ? 1 : 0, y: 25 * at }));

  test("auto weighs uneven columns, and says so", async () => {
    const model = await fit(rows, { k: 2, scale: "auto" });
    expect(sizesOf(model)).toEqual([30, 10]);
    expect(model.summary.parameters.scale).toBe("auto");
    expect(model.summary.preparation).toMatchObject([
      { kind: "scaled", columns: ["y"], undo: 'scale: "none"' },
      { kind: "indicator", columns: ["x"] },
    ]);
    expect(model.summary.warnings).toEqual(model.summary.preparation.map((said) => said.sentence));
    expect(model.summary.notices).toEqual([
      { kind: "scaled", columns: ["y"], drastic: true },
      { kind: "indicator", columns: ["x"], drastic: true },
    ]);
  });

  test("a column's weight multiplies its squared differences", async () => {
    const model = await fit(
      [
        { x: 0, y: 0 },
        { x: 2, y: 2 },
      ],
      { columnWeights: { y: 9 } },
    );
    expect([model.centres, model.summary.cost]).toEqual([[{ x: 1, y: 1 }], 2 + 2 * 9]);
  });
});

test.each([
  ["an unknown column", [{ x: 1, z: 2 }], {}, 'There is no column "y". There are: "x", "z"'],
  ["text", [{ x: 1, y: "a" }], {}, 'Column "y" must hold numbers, but its type is string'],
  ["no features", [{ x: 1 }], { features: [] }, "features must name at least one column"],
  [
    "a weight for no feature",
    [{ x: 1, y: 1 }],
    { columnWeights: { z: 2 } },
    'columnWeights names "z"',
  ],
  [
    "a negative weight",
    [{ x: 1, y: 1, w: -1 }],
    { weightColumn: "w" },
    '"w" must hold weights of 0 or more',
  ],
  [
    "ragged arrays",
    [{ x: [1, 2] }, { x: [1] }],
    { features: ["x"] },
    'Arrays in column "x" must all have',
  ],
  [
    "huge numbers",
    [
      { x: 1e300, y: 0 },
      { x: -1e300, y: 0 },
    ],
    {},
    '"x" holds numbers too large',
  ],
  ["an empty column", [{ x: 1, y: NaN }], { missing: "fill" }, 'No row has a value in column "y"'],
  ["short centres", [{ x: 1, y: 1 }], { centres: [[1]] }, "centres.0 must have 2 numbers"],
])("refuses %s", async (_, rows, options, message) => {
  await expectRefusal(fit(rows, options), message);
});
