// A value becomes the same feature on every path that labels rows.
import { readFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { modelFromJSON } from "sparkwright/model";
import { cluster, KMeans, KPrototypes, loadModel, predict, T } from "../../src/index.js";
import { range } from "../../src/ml/numeric/arrays.js";
import { write } from "../input/helpers.js";
import { percentWorkbook } from "../input/percent-workbook.js";
import { hasPostgresql, useDatabases } from "../support/databases.js";
import { useSpark, useTempFolder } from "../support/index.js";
import { seeded } from "../support/seeded.js";

const spark = useSpark();
const databases = useDatabases(spark);
const temp = useTempFolder();

const toCsv = (rows) =>
  [
    Object.keys(rows[0]),
    ...rows.map((row) => Object.values(row).map((it) => `"${it ?? ""}"`)),
  ].join("\n");

/** The cluster and distance that the job `predict` gives each row of a file. */
async function predicted(model, path, options = {}) {
  let csv = "";
  await predict(model, path, { ...options, onCsv: (text) => void (csv += text) });
  const ends = csv
    .trimEnd()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").slice(-2));
  return ends.map(([cluster, distance]) =>
    cluster === "" ? null : { cluster: Number(cluster), distance: Number(distance) },
  );
}

async function transformed(model, frame) {
  const rows = await model.transform(frame).collect();
  return rows.map(({ cluster, distance }) => (cluster === null ? null : { cluster, distance }));
}

/** A column's stored type, and the forms of each of its two categories and of an unseen one. */
const NUMBERS = [[2, 2], [0.1, Math.fround(0.1)], [7]];
const SPELT = [
  ["2", " 2", "2.0", "2.00"],
  ["0.1", "0.10", "0.1 "],
  ["7", "0.11"],
];
const FAMILIES = {
  word: [
    [
      T.string,
      [
        ["gold", "gold ", "\u00a0gold"],
        ["caf\u00e9", "cafe\u0301"],
        ["Gold", "cafe"],
      ],
    ],
  ],
  region: [[T.string, [["NA", " NA"], ["서울", "서울".normalize("NFD")], ["null"]]]],
  code: [
    [T.int, [[2], [10_000_000], [3]]],
    [T.long, [[2n], [10_000_000n], [3n]]],
    [T.double, [[2], [1e7], [2.5]]],
    [T.string, [["2", "2.0"], ["10000000", "10000000.0 "], ["20"]]],
  ],
  rate: [
    [T.double, NUMBERS],
    [T.float, NUMBERS],
    [T.decimal(6, 2), [["2.00"], ["0.10"], ["7.00"]]],
    [T.string, SPELT],
  ],
  member: [
    [T.boolean, [[true], [false], [null]]],
    [T.string, [["true", "TRUE"], ["false", " False"], [""]]],
  ],
};
const NAMES = Object.keys(FAMILIES);
const each = (make) => Object.fromEntries(NAMES.map((name) => [name, make(name)]));
const storedAs = fc.record(each((name) => fc.constantFrom(...FAMILIES[name])));
/** For each column, the category (2 is unseen, and 3 missing) and which of its forms. */
const picks = fc.record(each(() => fc.tuple(fc.constantFrom(0, 0, 0, 1, 1, 1, 2, 3), fc.nat(11))));

function frameOf(stored, rows) {
  const values = rows.map(({ x, row }) => ({
    x,
    ...each((name) => {
      const forms = stored[name][1][row[name][0]] ?? [null];
      return forms[row[name][1] % forms.length];
    }),
  }));
  const schema = { x: T.double, ...each((name) => stored[name][0]) };
  return { values, schema, frame: spark().createDataFrame(values, schema) };
}

test("generated models give awkward rows one label, the right one, on every path", async () => {
  const newRows = fc.array(fc.record({ x: fc.constantFrom(1, 8), row: picks }), {
    minLength: 40,
    maxLength: 40,
  });
  const cases = fc.record({
    fitted: storedAs,
    given: storedAs,
    // With two rows of each, the model holds the categories as digests.
    copies: fc.constantFrom(2, 12),
    missing: fc.constantFrom("skip", "fill"),
    newRows,
  });
  // Each case takes seconds, so a longer search is asked for with READING_RUNS.
  let runs = 0;
  const property = fc.asyncProperty(cases, async ({ fitted, given, copies, missing, newRows }) => {
    // Group 0 has one row more, so its categories fill the gaps.
    const training = range(2 * copies + 1).map((at) => ({
      x: 10 * (at % 2),
      row: each(() => [at % 2, at >> 1]),
    }));
    // Two spellings of a fraction or a truth in one fitted text column are two categories.
    for (const { row } of training) row.rate[1] = row.member[1] = 0;
    const options = { features: ["x", ...NAMES], categorical: NAMES, k: 2, gamma: 30, missing };
    const model = await new KPrototypes(options).fit(frameOf(fitted, training).frame);

    const expected = newRows.map(({ x, row }) => {
      const found = NAMES.map((name) =>
        name === "member" && row[name][0] === 2 ? 3 : row[name][0],
      );
      if (missing === "skip" && found.includes(3)) return null;
      const costs = [0, 1].map(
        (group) => (x - 10 * group) ** 2 + 30 * found.filter((it) => it % 3 !== group).length,
      );
      const distance = Math.min(...costs);
      return { cluster: costs.indexOf(distance), distance };
    });

    const run = runs++;
    const engine = run % 2 ? "sql" : "kernel";
    const file = write(temp("model.json"), JSON.stringify({ ...model.toJSON(), engine }));
    const loaded = await loadModel(file);
    const { values, schema, frame } = frameOf(given, newRows);
    expect(values.map((row) => model.assign(row))).toEqual(expected);
    expect((await frame.collect()).map((row) => loaded.assign(row))).toEqual(expected);
    expect(await transformed(loaded, frame)).toEqual(expected);
    expect(await predicted(file, write(temp("rows.csv"), toCsv(values)))).toEqual(expected);
    const scorer = modelFromJSON(readFileSync(file, "utf8"));
    expect(values.map((row) => scorer.assign(row))).toEqual(expected);
    for (const dialect of ["spark", "duckdb", ...(hasPostgresql ? ["postgresql"] : [])]) {
      const [ids] = await databases[dialect]({ schema, rows: values }, [loaded.toSql({ dialect })]);
      expect({ dialect, ids }).toEqual({ dialect, ids: expected.map((it) => it && it.cluster) });
    }

    // The cluster's reader and writer, which `--follow` uses too.
    const [input, assignments] = [`file://${temp(`in${run}`)}`, `file://${temp(`out${run}`)}`];
    await frame.coalesce(1).write.parquet(input);
    await predict(file, input, { spark: spark(), assignments });
    const written = await spark().read.parquet(assignments).collect();
    expect(
      written.map(({ cluster, distance }) => (cluster === null ? null : { cluster, distance })),
    ).toEqual(expected);
  });
  await fc.assert(property, {
    ...seeded(Number(process.env.READING_RUNS ?? 2)),
    endOnFailure: true,
  });
});

test("spellings that the fitted column keeps apart stay apart", async () => {
  const rows = range(20).map((at) => ({
    version: ["1.1", "1.10"][at % 2],
    price: [1234567.01, 1234567.02][at % 2],
  }));
  const frame = spark().createDataFrame(rows);
  const model = await new KPrototypes({ categorical: ["version", "price"], k: 2 }).fit(frame);
  const assigned = rows.map((row) => model.assign(row));
  expect(assigned).toEqual(
    rows.map((_, at) => ({ cluster: (assigned[0].cluster + at) % 2, distance: 0 })),
  );
  expect(await transformed(model, frame)).toEqual(assigned);
});

test("a model keeps its input's missing values and decimal mark", async () => {
  const lines = range(60).map(
    (at) =>
      `${at % 2 ? "9,5" : "1,25"};${at === 3 ? -999 : at % 2};${at === 4 ? "unknown" : "ab"[at % 2]}`,
  );
  const input = write(temp("fitted.csv"), ["size;level;plan", ...lines].join("\n"));
  const options = { spark: spark(), k: 2, missingValues: ["-999", "unknown"], out: temp("kept") };
  expect((await cluster(input, options)).summary.skippedRows).toBe(2);

  const model = await loadModel(temp("kept", "model.json"));
  const rows = [
    { size: 1.25, level: 0, plan: "a" },
    { size: 1.25, level: -999, plan: "a" },
    { size: 1.25, level: 0, plan: "unknown" },
  ];
  const expected = [
    { cluster: model.predict(rows[0]), distance: expect.closeTo(0, 9) },
    null,
    null,
  ];
  expect(rows.map((row) => model.assign(row))).toEqual(expected);
  expect(await transformed(model, spark().createDataFrame(rows))).toEqual(expected);
  // By itself, "1,250" could be over a thousand.
  const file = write(temp("new.csv"), toCsv(rows.map((row) => ({ ...row, size: "1,250" }))));
  expect(await predicted(model, file)).toEqual(expected);
  expect(await predicted(model, file, { missingValues: ["-"] })).toEqual(expected);
});

test("25% is one value in a workbook and in CSV", async () => {
  const percents = range(40).map((at) => (at % 2 ? 70 : 7) + (at % 3));
  const book = write(temp("shares.xlsx"), percentWorkbook(percents.map((it) => it / 100)));
  const { model } = await cluster(book, { spark: spark(), k: 2 });
  expect(model.centres.map(({ share }) => Math.round(share)).sort()).toEqual([71, 8]);
  const csv = write(temp("shares.csv"), ["share", ...percents.map((it) => `${it}%`)].join("\n"));
  const expected = percents.map((share) => model.assign({ share }));
  expect([await predicted(model, book), await predicted(model, csv)]).toEqual([expected, expected]);
});

test("under the cosine distance, vectors of zeros are missing", async () => {
  const rows = range(90).map((at) => ({
    v: [
      [1 + at, 0.5],
      [0.5, 1 + at],
      [0, -0],
    ][at % 3],
  }));
  const frame = spark().createDataFrame(rows, { v: T.array(T.double) });
  const input = write(temp("vectors.json"), JSON.stringify(rows));
  const options = { spark: spark(), k: 2, distance: "cosine", out: temp("cosine") };
  const { model, summary } = await cluster(input, options);
  expect(summary).toMatchObject({ rows: 60, skippedRows: 30, missing: { v: 30 } });
  expect(readFileSync(temp("cosine", "assignments.csv"), "utf8").match(/,,\n/g)).toHaveLength(30);

  const isZero = rows.map((_, at) => at % 3 === 2);
  expect(rows.map((row) => model.predict(row) === null)).toEqual(isZero);
  expect((await transformed(model, frame)).map((it) => it === null)).toEqual(isZero);
  expect(() => model.withMissing("fail").predict(rows[2])).toThrow("no direction");
  const strict = new KMeans({ features: ["v"], k: 2, distance: "cosine" });
  await expect(strict.fit(frame)).rejects.toThrow(/no direction.*30 in "v"/);
});
