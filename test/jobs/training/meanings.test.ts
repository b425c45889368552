// What a column means, judged from its cells.
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import type { Interpreting } from "../../../src/input/profile/profiler.js";
import { interpret } from "../../../src/jobs/training/meanings.js";
import { Random } from "../../../src/ml/numeric/random.js";
import { useTempFolder } from "../../support/index.js";
import { normal } from "../../support/normal.js";
import { seeded } from "../../support/seeded.js";
import { lines, oneOf, readLocal, write } from "../../input/helpers.js";

const temp = useTempFolder();

function read(
  columns: Record<string, (row: number) => unknown>,
  rows = 300,
  options: Interpreting = {},
) {
  const body = lines(rows, (row) =>
    Object.values(columns)
      .map((cell) => cell(row))
      .join("\t"),
  );
  const path = write(temp("data.tsv"), `${Object.keys(columns).join("\t")}\n${body}`);
  const reading: Interpreting = { interpret, ...options };
  return readLocal(path, reading);
}

test("numbers that are dealt out are ids, and measures that all differ are not", async () => {
  const property = fc.asyncProperty(fc.nat(), async (seed) => {
    const random = new Random(seed);
    const serials = random.shuffle(Array.from({ length: 600 }, (_, at) => 4000 + at));
    const { kinds } = await read(
      {
        a: (row) => serials[row],
        b: (row) => oneOf(row, 31_000_000, 55_200_000) + random.below(900_000),
        c: () => 100_000 + random.below(900_000),
        d: () => Math.round(Math.exp(normal(random, 10.5, 0.5))),
        e: (row) => Math.round(normal(random, oneOf(row, 3e5, 7e5), 4e4)),
        f: () => Math.round(Math.exp(normal(random, 18, 0.3))),
        g: () => random.below(900),
        salary: () => 100_000 + random.below(900_000),
      },
      400,
    );
    expect(Object.keys(kinds).filter((name) => kinds[name] === "id")).toEqual(["a", "b", "c"]);
  });
  await fc.assert(property, seeded(10));
});

const coded = (code: unknown, every: number, low: number, span: number) => (row: number) =>
  row % every === 0 ? code : low + ((row * 7) % span) + 0.5;

test("a far value that recurs across columns is missing, in those where it is odd", async () => {
  const columns = {
    a: coded(-99, 9, 0, 30),
    b: coded(-99, 11, 20, 40),
    wide: coded(-99, 13, 0, 900),
    signed: coded(-99, 5, -99, 200),
  };
  const found = await read(columns);
  expect(found.columns.map(({ noReading }) => noReading)).toEqual([-99, -99, -99, undefined]);
  expect(found.values[0]).toEqual([null, null, null, -99]);
  for (const options of [{ missingValues: ["NA"] }, { interpret: undefined }]) {
    expect((await read(columns, 300, options)).values[0]).toEqual([-99, -99, -99, -99]);
  }
  const commas = (every: number) => (row: number) =>
    String(coded(999.9, every, 0, 30)(row)).replace(".", ",");
  expect((await read({ a: commas(9), b: commas(7) })).values.slice(0, 2)).toEqual([
    [null, null],
    [7.5, 7.5],
  ]);
});

test.each<[string, Record<string, (row: number) => unknown>]>([
  ["zero", { a: coded(0, 3, 500, 30), b: coded(0, 4, 700, 30) }],
  ["in one column only", { a: coded(-99, 9, 0, 30), b: coded(-77, 9, 0, 30) }],
  ["in one row only", { a: coded(-99, 999, 0, 30), b: coded(-99, 999, 0, 30) }],
  ["one of two values", { a: (row) => oneOf(row, 1, 100), b: (row) => oneOf(row, 1, 1, 100) }],
  [
    "the top of a scale that most columns fill",
    {
      a: coded(255, 9, 0, 9),
      b: coded(255, 9, 0, 9),
      c: coded(255, 9, 0, 250),
      d: coded(255, 9, 0, 250),
    },
  ],
])("a far value is kept if it is %s", async (_, columns) => {
  expect((await read(columns)).values.flat()).not.toContain(null);
});

test("one word or nothing is a yes or a no, unless either is a stray", async () => {
  const { columns, values } = await read({
    x: (row) => row % 7,
    word: (row) => oneOf(row, "", "", "", "Bus"),
    one: (row) => oneOf(row, "NA", "1"),
    truth: (row) => oneOf(row, "", "TRUE"),
    country: (row) => (row === 0 ? "" : "UK"),
    remark: (row) => (row === 5 ? "check" : ""),
    five: (row) => oneOf(row, "", "5"),
    none: (row) => oneOf(row, "None", "Yes"),
  });
  expect(columns.filter(({ blank }) => blank).map(({ name, leftOut }) => [name, leftOut])).toEqual(
    ["word", "one", "truth"].map((name) => [name, undefined]),
  );
  expect(values[0].slice(1, 4)).toEqual(["(blank)", "(blank)", "(blank)"]);
  expect(values[3].slice(1, 4)).toEqual(["Bus", "1", "TRUE"]);
});

test("labels that change places are a list, and parts that keep theirs are not", async () => {
  const random = new Random(1);
  const some = () =>
    random.shuffle(["a", "hip hop", "r&b", "folk", "ska"]).slice(0, 1 + random.below(3));
  const { columns } = await read({
    bars: () => some().join("|"),
    sorted: () => some().sort().join("; "),
    python: () => `['${some().join("', '")}']`,
    place: (row) => `town ${row % 13}, land ${row % 3}`,
    path: (row) => `shop/aisle${row % 4}/shelf${row % 5}`,
    day: (row) => `${1 + (row % 12)}/${1 + (row % 11)}/2024`,
    prose: (row) => `We met on day ${row}, and it rained for ${row * 3} hours`,
  });
  expect(columns.filter(({ blank }) => blank).map(({ name }) => name)).toEqual([
    "bars",
    "sorted",
    "python",
  ]);
});
