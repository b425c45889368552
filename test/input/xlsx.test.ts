import { expect, test } from "@jest/globals";
import type { InspectOptions } from "../../src/input/index.js";
import { useTempFolder } from "../support/index.js";
import { readLocal, write } from "./helpers.js";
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
      expect.stringContaining('"Results"'),
    ],
  });
  expect((await readLocal(book, { sheet: " notes" })).names).toEqual(["About"]);
  expect((await readLocal(book, { sheet: "2" })).rowCount).toBe(3);
  await expect(readLocal(book, { sheet: "Q3" })).rejects.toThrow('Its sheets are "Notes", "Data"');
});

test("a zip bomb, a cell far to the right and a plain zip are refused", async () => {
  await expect(read(workbook({ Data: " ".repeat(20 * 2 ** 20) }))).rejects.toThrow(
    /200 times its packed size/,
  );
  await expect(read(workbook({ Data: '<row><c r="ZZZZZZ1"><v>1</v></c></row>' }))).rejects.toThrow(
    /20,000 columns/,
  );
  await expect(read(zip({ "a.csv": "x\n1" }))).rejects.toThrow(/zip archive, not an xlsx/);
});
