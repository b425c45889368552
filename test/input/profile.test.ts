import { describe, expect, test } from "@jest/globals";
import { findColumn, type InspectOptions } from "../../src/input/index.js";
import { useTempFolder } from "../support/index.js";
import { lines, oneOf, readLocal, write } from "./helpers.js";

const temp = useTempFolder();

/** Reads 40 rows of the given columns. */
function read(
  columns: Record<string, (row: number) => unknown>,
  options?: InspectOptions,
  delimiter = "\t",
) {
  const body = lines(40, (row) =>
    Object.values(columns)
      .map((cell) => cell(row))
      .join(delimiter),
  );
  return readLocal(
    write(temp("data.txt"), `${Object.keys(columns).join(delimiter)}\n${body}`),
    options,
  );
}
const x = (row: number) => row % 7;

test("each kind of column is told apart, with the reason for leaving it out", async () => {
  const { columns } = await read({
    n: (row) => row + 1,
    CustomerID: (row) => 9000 + ((row * 17) % 40),
    sku: (row) => `A-${row}x`,
    income: (row) => 20_000 + row * row,
    year: (row) => 1980 + row,
    paid: (row) => row * 3,
    colour: (row) => oneOf(row, "red", "dark green"),
    member: (row) => oneOf(row, "TRUE", "false"),
    day: (row) => oneOf(row, "2024-01-31", "31.01.2024", "1/31/24 5:30 PM", "31 Jan 2024"),
    order_date: (row) => 45_000 + x(row),
    review: (row) => `It took ${row} days to get here, sadly`,
    bonus: (row) => (row % 4 === 0 ? row / 8 : ""),
    plant: () => 7,
    notes: (row) => oneOf(row, "", "NA"),
  });
  expect(columns.map(({ name, kind, leftOut }) => [name, kind, leftOut])).toEqual([
    ["n", "id", "it counts the rows from 1"],
    ["CustomerID", "id", "its name marks it as an id"],
    ["sku", "id", "each row has a value of its own"],
    ["income", "numeric", undefined],
    ["year", "numeric", undefined],
    ["paid", "numeric", undefined],
    ["colour", "category", undefined],
    ["member", "boolean", undefined],
    ["day", "date", "it holds dates or times"],
    ["order_date", "date", "its name and values are those of dates"],
    ["review", "text", "it is free text"],
    ["bonus", "numeric", "over half of its values are missing"],
    ["plant", "constant", "every value is 7"],
    ["notes", "empty", "it has no values"],
  ]);
});

describe("words among numbers", () => {
  test("a stray word is reported with its line, and the column stays numeric", async () => {
    const { columns, values, cells, warnings } = await read({
      x,
      y: (row) => (row === 8 ? "ten" : row / 2),
    });
    expect(columns[1]).toMatchObject({ kind: "numeric", missing: 1 });
    expect([values[8], cells[8]]).toEqual([
      [1, null],
      ["1", "ten"],
    ]);
    expect(warnings).toEqual([expect.stringMatching(/"y".*"ten" on line 10 .*--categorical/)]);
  });

  test("a few numbers beside frequent words are categories, and the run says so", async () => {
    const { kinds, warnings } = await read({
      x,
      doors: (row) => oneOf(row, "2", "3", "4", "5more"),
    });
    expect(kinds.doors).toBe("category");
    expect(warnings).toEqual([expect.stringMatching(/not read as numbers.*"5more" on line 5/)]);
  });
});

describe("missing values", () => {
  test("NA and None are categories where the column shows it", async () => {
    const { values, warnings } = await read({
      x,
      region: (row) => oneOf(row, "NA", "EU", "APAC"),
      sex: (row) => oneOf(row, "NA", "male", "female"),
      extras: (row) => oneOf(row, "None", "Pool"),
    });
    expect(values[0]).toEqual([0, "NA", null, "None"]);
    expect(warnings).toEqual([expect.stringMatching(/"region".*--missing-values NA/)]);
  });

  test("given spellings replace the usual ones", async () => {
    const columns = {
      x: (row: number) => oneOf(row, "-999.0", "4", "5"),
      job: (row: number) => oneOf(row, "unknown", "NA", "cook"),
    };
    const { values } = await read(columns, { missingValues: ["-999", "unknown"] });
    expect(values.slice(0, 2)).toEqual([
      [null, null],
      [4, "NA"],
    ]);
  });
});

describe("numbers that can be read two ways", () => {
  const y = (row: number) => `${1 + x(row)},250`;

  test("the reading and the flag are named", async () => {
    const { values, warnings } = await read({ x, y });
    expect(values[0]).toEqual([0, 1250]);
    expect(warnings).toEqual([expect.stringContaining("read as 1250. --decimal comma reads 1.25")]);
    expect((await read({ x, y }, {}, ";")).values[0]).toEqual([0, 1.25]);
  });

  test("the option or another column settles it", async () => {
    for (const result of [
      await read({ x, y }, { decimal: "comma" }),
      await read({ x: (row) => `${x(row)},5`, y }),
    ]) {
      expect([result.values[0][1], result.warnings]).toEqual([1.25, []]);
    }
  });
});

test("categories that differ only in spelling are pointed out", async () => {
  const { warnings } = await read({
    x,
    level: (row) => oneOf(row, "very_low", "Very Low", "High"),
  });
  expect(warnings).toEqual([expect.stringContaining('both "very_low" and "Very Low"')]);
});

describe("names given by the caller", () => {
  test("force a column's kind, regardless of case and padding", async () => {
    const { columns, values } = await read(
      { Code: (row) => oneOf(row, "007", "3.0"), id: (row) => row, tag: () => "a" },
      { categorical: [" code "], numeric: ["ID"], text: ["TAG"] },
    );
    expect(columns.map(({ kind, leftOut }) => leftOut ?? kind)).toEqual([
      "category",
      "numeric",
      "text",
    ]);
    expect(values.slice(0, 2)).toEqual([
      ["007", 0, "a"],
      ["3", 1, "a"],
    ]);
  });

  test("an unknown one gets a suggestion and the list", async () => {
    await expect(read({ x, species: x }, { categorical: ["speceis"] })).rejects.toThrow(
      'There is no column "speceis" (did you mean "species"?). The columns are "x", "species"',
    );
    await expect(read({ x, y: x }, { categorical: ["x"], text: ["X"] })).rejects.toThrow(
      /cannot be both/,
    );
    expect(() => findColumn([{ name: "a\x1b[2J" }], "b")).toThrow('"a\\u001b[2J"');
  });
});
