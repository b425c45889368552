import { describe, expect, test } from "@jest/globals";
import type { InspectOptions } from "../../src/input/index.js";
import { useTempFolder } from "../support/index.js";
import { readLocal, write } from "./helpers.js";
import { fixture, SHOPS } from "./shops.js";
import { row, workbook, zip } from "./workbook.js";

const temp = useTempFolder();
const read = (content: Uint8Array, options?: InspectOptions) =>
  readLocal(write(temp("book.xlsx"), content), options);

test("cells keep their meaning: shared and rich text, formulas, dates, booleans and errors", async () => {
  const texts =
    "<si><r><t>R&amp;</t></r><r><t>D</t></r><rPh><t>guide</t></rPh></si><si><t>a_x0009_b</t></si>";
  const header = ["team", "day", "cost", "ok"]
    .map((name) => `<c t="str"><v>${name}</v></c>`)
    .join("");
  const sheet =
    `<row>${header}</row>` +
    '<row><c t="s"><v>0</v></c><c s="1"><v>45322</v></c><c s="2"><f>1+1.5</f><v>2.5</v></c><c t="b"><v>1</v></c></row>' +
    '<row><c t="s"><v>1</v></c><c s="1"><v>45323.75</v></c><c t="e"><v>#N/A</v></c><c t="b"><v>0</v></c></row>';
  expect((await read(workbook({ Data: sheet }, texts))).values).toEqual([
    ["R&D", "2024-01-31", 2.5, true],
    ["a\tb", "2024-02-01 18:00:00", null, false],
  ]);
});

test("a percentage has the value that it has in CSV, except for the models that knew it otherwise", async () => {
  const cell = (share: number) => `<row><c s="3"><v>${share}</v></c></row>`;
  const book = workbook({
    Data: `<row><c t="str"><v>share</v></c></row>${[0.25, 0.07, -0.575].map(cell).join("")}`,
  });
  const text = await readLocal(write(temp("book.csv"), "share\n25%\n7%\n-57.5%\n"));
  expect([(await read(book)).values, text.values]).toEqual(Array(2).fill([[25], [7], [-57.5]]));
  expect((await read(book, { percentAsFraction: true })).values).toEqual([
    [0.25],
    [0.07],
    [-0.575],
  ]);
});

test("the table is found past a notes sheet, a title and a margin", async () => {
  const data = [
    row(2, "Results"),
    row(4, "x", "y"),
    row(5, 1.5, "1,200.5"),
    row(6, 2, null),
    row(7, 3, 4),
  ];
  const book = write(
    temp("two.xlsx"),
    workbook({ Notes: row(1, "About") + row(2, "Us"), Data: data.join("") }),
  );
  expect(await readLocal(book)).toMatchObject({
    format: "xlsx",
    names: ["x", "y"],
    values: [
      [1.5, 1200.5],
      [2, null],
      [3, 4],
    ],
    warnings: [
      expect.stringMatching(/sheet "Data".*--sheet/),
      expect.stringContaining("3 lines above"),
    ],
  });
  expect((await readLocal(book, { sheet: " notes" })).names).toEqual(["About"]);
  expect((await readLocal(book, { sheet: "2" })).rowCount).toBe(3);
  await expect(readLocal(book, { sheet: "Q3" })).rejects.toThrow('Its sheets are "Notes", "Data"');
});

test("a zip bomb and a cell far to the right are refused", async () => {
  await expect(read(workbook({ Data: " ".repeat(65 * 2 ** 20) }))).rejects.toThrow(
    /200 times its packed size/,
  );
  await expect(read(workbook({ Data: '<row><c r="ZZZZZZ1"><v>1</v></c></row>' }))).rejects.toThrow(
    /20,000 columns/,
  );
});

describe.each(["openpyxl", "libreoffice", "gnumeric"])("a workbook from %s", (producer) => {
  const path = fixture(`workbooks/${producer}.xlsx`);

  test("the table is found among a cover, lookup sheets, a title and a note, with its merged cells", async () => {
    const table = await readLocal(path);
    expect(table).toMatchObject(SHOPS);
    expect(table.warnings[0]).toMatch(
      /sheet "Shops" .* not "Front", "Regions", "Postcodes", "Cells"/,
    );
  });

  test("formats tell dates, durations and codes from amounts", async () => {
    const { cells, warnings } = await readLocal(path, { sheet: "Cells" });
    const calculates = producer !== "openpyxl";
    expect(cells).toEqual([
      ["2024-01-31", "25:30:00", "00501", calculates ? "1002" : "", "true", "1.5"],
      ["2024-02-01 18:00:00", "00:05:00", "12345", calculates ? "24690" : "", "false", "2.5"],
    ]);
    expect(warnings.some((warning) => warning.includes("without a saved result"))).toBe(
      !calculates,
    );
  });
});

test("pandas' merged index is filled in, and XlsxWriter's zeros for formulas get a warning", async () => {
  const path = fixture("workbooks/xlsxwriter.xlsx");
  expect(await readLocal(path)).toMatchObject(SHOPS);
  expect((await readLocal(path, { sheet: "Cells" })).warnings).toEqual([
    expect.stringMatching(/without a saved result, first in row 2/),
  ]);
});

test("a header of merged groups joins its lines, as pandas writes it above its index", async () => {
  const data = [
    row(1, null, null, "2023", null, "2024", null),
    row(2, null, null, "min", "max", "min", "max"),
    row(3, "region", "shop"),
    ...[4, 5, 6, 7].map((line) =>
      row(line, line === 4 ? "north" : null, `s${line}`, 1, line, 2, 9),
    ),
  ];
  const merges = ["D1:E1", "F1:G1", "B4:B7"].map((range) => `<mergeCell ref="${range}"/>`);
  const sheet = `<sheetData>${data.join("")}</sheetData>${merges.join("")}`;
  expect(await read(workbook({ Data: sheet }))).toMatchObject({
    names: ["region", "shop", "2023 min", "2023 max", "2024 min", "2024 max"],
    rowCount: 4,
  });
});

test("a merge holds across columns in the data, and over more rows than one chunk has", async () => {
  const rows = Array.from({ length: 3000 }, (_, at) =>
    row(at + 4, at === 0 ? "long" : null, at % 7, at % 5),
  );
  const data = [row(1, "kind", "low", "high"), row(2, "a", 1, 2), row(3, "b", 7, null), ...rows];
  const merges = '<mergeCells><mergeCell ref="B4:B3003"/><mergeCell ref="C3:D3"/></mergeCells>';
  const { values } = await read(
    workbook({ Data: `<sheetData>${data.join("")}</sheetData>${merges}` }),
  );
  expect(values[1]).toEqual(["b", 7, 7]);
  expect(values.filter(([kind]) => kind === "long")).toHaveLength(3000);
});

test.each<[string, (string | number)[][]]>([
  ["a glossary", Array.from({ length: 30 }, (_, at) => [`column ${at}`, "number", `About ${at}`])],
  ["a table of contents", Array.from({ length: 30 }, (_, at) => [at + 1, `Chapter ${at}`])],
  [
    "a small summary",
    [
      ["north", 1, 2.5],
      ["south", 3, 4.5],
    ],
  ],
])("%s before the data is passed over", async (_, front) => {
  const sheet = (rows: (string | number)[][]) =>
    rows.map((cells, at) => row(at + 1, ...cells)).join("");
  const sheets = {
    One: sheet([["a", "b", "c"], ...front]),
    Two: sheet([SHOPS.names, ...SHOPS.values]),
  };
  expect(await read(workbook(sheets))).toMatchObject(SHOPS);
});

test("parts are found by their relationships, in any place, prefix and encoding", async () => {
  const links = (...targets: [string, string][]) =>
    `<Relationships>${targets.map(([type, target]) => `<Relationship Id="${type}" Type="http://purl.oclc.org/ooxml/officeDocument/relationships/${type}" Target="${target}"/>`).join("")}</Relationships>`;
  const cells = (...values: string[]) =>
    `<x:row>${values.map((value) => `<x:c ${value}</x:v></x:c>`).join("")}</x:row>`;
  const sheet =
    '\ufeff<?xml version="1.0" encoding="UTF-16"?><x:worksheet><x:sheetData>' +
    cells('t="s"><x:v>0', 't="s"><x:v>1') +
    cells('t="d"><x:v>2024-01-31T00:00:00Z', "><x:v>1.5") +
    cells('t="d"><x:v>2024-02-01T18:00:00', "><x:v>2") +
    "</x:sheetData></x:worksheet>";
  const book = zip({
    "_rels/.rels": links(["officeDocument", "/book/main.xml"]),
    "/book/main.xml": '<x:workbook><x:sheet name="Data" rel:id="worksheet"/></x:workbook>',
    "book\\_rels\\main.xml.rels": links(
      ["worksheet", "../Pages/page%201.xml"],
      ["sharedStrings", "words.xml"],
    ),
    "book/words.xml": "<sst><si><t>día</t></si><si><t>x\x0b</t></si></sst>",
    "pages/page 1.xml": Buffer.from(sheet, "utf16le"),
  });
  expect(await read(book)).toMatchObject({
    names: ["día", "x"],
    values: [
      ["2024-01-31", 1.5],
      ["2024-02-01 18:00:00", 2],
    ],
  });
});
