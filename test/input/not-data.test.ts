import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import type { InspectOptions } from "../../src/input/index.js";
import { useTempFolder } from "../support/index.js";
import { seeded } from "../support/seeded.js";
import { lines, oneOf, readLocal, write } from "./helpers.js";

const temp = useTempFolder();
const read = (content: string, options?: InspectOptions) =>
  readLocal(write(temp("data.csv"), content), options);

type Row = [string, number, number];
const HEADER = "shop,sales,visits\n";
const ROWS = Array.from({ length: 12 }, (_, at): Row => [
  `s${at}`,
  100.25 + ((at * 37) % 91),
  11 + ((at * 7) % 13),
]);
const GROUPS = [ROWS.slice(0, 5), ROWS.slice(5, 7), ROWS.slice(7)];
const text = (rows: unknown[][]) => rows.map((row) => `${row.join()}\n`).join("");
const sum = (rows: Row[], at: 1 | 2) => rows.reduce((total, row) => total + row[at], 0);
const total = (label: string, rows = ROWS) => [label, sum(rows, 1), sum(rows, 2)];
const below = (label: string, groups = GROUPS) =>
  groups.flatMap((rows) => [...rows, total(label, rows)]);
const above = (label: string) =>
  GROUPS.flatMap((rows, at) => [total(`${label}${at}`, rows), ...rows]);

describe("totals", () => {
  test.each<[string, unknown[][]]>([
    ["last, with no label", [...ROWS, total("")]],
    ["last, in an unknown language", [...ROWS, total("Samtals")]],
    ["first", [total("Everywhere"), ...ROWS]],
    ["first and last", [total("Everywhere"), ...ROWS, total("")]],
    [
      "with rows added below it",
      [...ROWS.slice(0, 8), total("All", ROWS.slice(0, 8)), ...ROWS.slice(8)],
    ],
    ["under one column only", [...ROWS, ["", sum(ROWS, 1), ""]]],
    ["rounded", [...ROWS, ["", Math.round(sum(ROWS, 1) + 0.6), sum(ROWS, 2)]]],
    ["beside an average", [...ROWS, ["", sum(ROWS, 1), (sum(ROWS, 2) / 12).toFixed(1)]]],
    [
      "above a row of averages",
      [...ROWS, total("Total"), ["Average", sum(ROWS, 1) / 12, sum(ROWS, 2) / 12]],
    ],
    ["out of date", [...ROWS, ["合計", 1500, 180]]],
    ["subtotals with a label", below("Zwischensumme")],
    ["subtotals with none", below("")],
    [
      "subtotals in an unknown language, and their total",
      [...below("Millisamtala"), total("Alls")],
    ],
    ["subtotals above their groups", above("Region ")],
    [
      "the same with a total below, as in a pivot table",
      [...above("Region "), total("Grand Total")],
    ],
    [
      "subtotals of groups of one",
      below("Subtotal", [ROWS.slice(0, 1), ROWS.slice(1, 11), ROWS.slice(11)]),
    ],
    [
      "two levels",
      [
        ...below("", GROUPS.slice(0, 2)),
        total("", ROWS.slice(0, 7)),
        ...below("", GROUPS.slice(2)),
        total(""),
      ],
    ],
  ])("%s", async (_, rows) => {
    const { values, columns, warnings } = await read(HEADER + text(rows));
    expect(values).toEqual(ROWS);
    expect(columns).toEqual((await read(HEADER + text(ROWS))).columns);
    expect(warnings).toEqual([
      expect.stringMatching(`Skipped ${rows.length - 12} rows? of totals`),
    ]);
  });

  test("in money with decimal commas", async () => {
    const money = (value: number) => `${(value * 10).toLocaleString("de-DE")} €`;
    const rows = [...ROWS, total("")].map(
      ([shop, sales, visits]) => `${shop};${money(sales)};${visits}`,
    );
    expect((await read(`shop;sales;visits\n${rows.join("\n")}`)).rowCount).toBe(12);
  });

  test("each file of a folder has its own, and a long file's are found too", async () => {
    const many = Array.from({ length: 30_000 }, (_, at): Row => [
      "s",
      (at * 37) % 101,
      (at % 17) + 0.5,
    ]);
    write(temp("shops/1.csv"), HEADER + text([...ROWS, total("")]));
    write(
      temp("shops/2.csv"),
      HEADER + text(below("", [many.slice(0, 20_000), many.slice(20_000)])),
    );
    const { values, warnings } = await readLocal(temp("shops"));
    expect(JSON.stringify(values) === JSON.stringify([...ROWS, ...many])).toBe(true);
    expect(warnings).toEqual([
      expect.stringMatching(/3 rows of totals, first on line 14 of .*1\.csv/),
    ]);
  });

  test("keepTotals keeps them", async () => {
    const kept = await read(HEADER + text([...ROWS, total("Total")]), { keepTotals: true });
    expect(kept).toMatchObject({ rowCount: 13, warnings: [] });
  });

  test.each<[string, unknown[][]]>([
    ["a sum in one column", [...ROWS, ["s12", sum(ROWS, 1), 14]]],
    ["a firm called Total", [...ROWS, ["Total", 120.5, 14]]],
    ["rows that count up", ROWS.map((_, at) => [`s${at}`, at * 100, at * 1000])],
    [
      "rows that repeat",
      ROWS.map((_, at) => [`s${at}`, oneOf(at, 10, 20, 30), oneOf(at, 15, 25, 40)]),
    ],
    [
      "a running total",
      ROWS.map(([shop, sales], at) => [shop, sales, sum(ROWS.slice(0, at + 1), 1)]),
    ],
  ])("%s is data", async (_, rows) => {
    expect(await read(HEADER + text(rows))).toMatchObject({ values: rows, warnings: [] });
  });

  test("random rows of small numbers, with gaps, all stay", async () => {
    const cell = fc.oneof(
      { arbitrary: fc.nat(9), weight: 12 },
      { arbitrary: fc.constant("NA"), weight: 1 },
    );
    const rows = fc.array(fc.tuple(fc.constantFrom("poor", "average"), cell, cell), {
      minLength: 8,
      maxLength: 40,
    });
    await fc.assert(
      fc.asyncProperty(
        rows,
        async (table) => (await read(HEADER + text(table))).rowCount === table.length,
      ),
      { ...seeded(200), unbiased: true },
    );
  });
});

describe("what stands around the table", () => {
  const BODY = text(ROWS);
  const beside = (notes: Record<number, string>, none: string) =>
    (HEADER + BODY)
      .split("\n")
      .slice(0, -1)
      .map((line, at) => `${line}${notes[at] ?? none}\n`)
      .join("");

  test.each<[string, string, RegExp]>([
    [
      "a title in as many pieces as there are columns",
      `Sales, north, final\n${HEADER}${BODY}`,
      /1 line above/,
    ],
    [
      "a title with numbers in it",
      `Sales for May 3, 2024, 12 shops\n${HEADER}${BODY}`,
      /1 line above/,
    ],
    [
      "export details",
      `Report,Sales\nMade,2024-01-02,by us\nRows,12\n${HEADER}${BODY}`,
      /3 lines above/,
    ],
    [
      "descriptions above the names",
      `Name of shop,Sales in May,Visits per day\n${HEADER}${BODY}`,
      /1 line above/,
    ],
    [
      "questions and records below them",
      `${HEADER}Which shop?,How much?,How often?\n"{""id"":1}","{""id"":2}","{""id"":3}"\n${BODY}`,
      /lines 2 to 3/,
    ],
    [
      "descriptions and units",
      `${HEADER}Name of shop,Sales in May,Visits per day\n,(EUR),(count)\n${BODY}`,
      /lines 2 to 3/,
    ],
    ["one unit among dashes", `${HEADER},-,%\n${BODY}`, /line 2 /],
    ["types", `${HEADER}string,float,int\n${BODY}`, /line 2 /],
    [
      "notes below with separators",
      `${HEADER}${BODY}Source: the till, May, all shops\n* Without tax, tips\n`,
      /2 lines of notes/,
    ],
    [
      "padded notes below",
      `${HEADER}${BODY},,\n${lines(8, (at) => `Remark ${at} on it,,`)}Made:,2024-01-02,\n`,
      /9 lines of notes/,
    ],
    ["notes beside", beside({ 0: ",,Notes:", 3: ",,Checked,5" }, ""), /notes beside/],
    [
      "padded notes beside",
      `${beside({ 2: ",,Prices in EUR" }, ",,")},,,,see above\n`,
      /2 notes beside.*line 3/,
    ],
    ["a note at the end of a row", beside({ 4: ",check this" }, ""), /1 note beside.*line 5/],
  ])("%s", async (_, content, warning) => {
    const result = await read(content);
    expect(result).toMatchObject({ names: ["shop", "sales", "visits"], values: ROWS });
    expect(result.warnings).toContainEqual(expect.stringMatching(warning));
  });

  test("a column with a name or of numbers is no note, even after an empty one", async () => {
    expect((await read(beside({ 0: ",,refund", 3: ",,5" }, ",,"))).names).toContain("refund");
    expect((await read(beside({ 3: ",,5" }, ",,"))).names).toHaveLength(5);
  });

  test("questions above columns of text are skipped too", async () => {
    const answers = lines(9, (row) => `${oneOf(row, "a", "b")},${oneOf(row, "x", "y", "z")}`);
    expect(await read(`Q1,Q2\nWhich plan?,Which town?\n${answers}`)).toMatchObject({
      names: ["Q1", "Q2"],
      rowCount: 9,
    });
  });

  test.each([
    [",Sales,,Visits,\nshop,min,max,min,max", "min", "max"],
    ["shop,Sales,,Visits,\n,min,max,min,max", "min", "max"],
    [",Sales,Sales,Visits,Visits\n,min,max,min,max\nshop,,,,", "min", "max"],
    [",Sales,,Visits,\nshop,2023,2024,2023,2024", "2023", "2024"],
  ])("the tiers of %j are joined", async (header, left, right) => {
    const rows = ROWS.map((row) => [...row, row[2] + 0.5, row[1] - 3]);
    const names = ["Sales", "Visits"].flatMap((group) => [`${group} ${left}`, `${group} ${right}`]);
    expect(await read(`${header}\n${text(rows)}`)).toMatchObject({
      names: ["shop", ...names],
      values: rows,
    });
  });
});

test("a line break in quotes stays as it was written", async () => {
  const { cells } = await read('note,x\r\n"a\r\nb",1\r\n"c\nd",2\r\n');
  expect(cells.map(([note]) => note)).toEqual(["a\r\nb", "c\nd"]);
});

test("a column of several currencies gets a warning, and one of two spellings none", async () => {
  expect((await read("x,y\n$1,1\n2 USD,2\n$4,5\n")).warnings).toEqual([]);
  expect((await read("x,y\n$1,1\n¥200,2\n4 €,5\n")).warnings).toEqual([
    expect.stringMatching(/"x" mixes units.*"\$1" on line 2.*"¥200" on line 3/),
  ]);
});
