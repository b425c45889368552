import { expect, jest, test } from "@jest/globals";
import fc from "fast-check";
import { SparkError } from "../../src/connect/index.js";
import { Kernel } from "../../src/dataframe/session/kernel.js";
import { describeWithSharedDisk, useSpark, useTempFolder } from "../support/index.js";
import { seeded } from "../support/seeded.js";
import { lines, oneOf, readLocal, write } from "./helpers.js";
import { readAsLarge } from "./in-spark.js";

const spark = useSpark();
const temp = useTempFolder();

/** The values, the cells as they were written, and which of the two parsers read them. */
async function read(path: string, options = {}) {
  const { data, columns, warnings } = await readAsLarge(spark(), path, {
    ...options,
    storedPrefix: "stored ",
  });
  const rows = (await data.collect()).map(Object.values);
  return {
    parser: /FileScan csv/.test(await data.explainString()) ? "Spark" : "kernel",
    values: rows.map((row) => row.slice(0, columns.length)),
    cells: rows.map((row) => row.slice(columns.length).map((cell) => cell ?? "")),
    warnings,
  };
}

async function expectClientsRows(path: string, parser: string, options = {}) {
  const { values, cells } = await readLocal(path, options);
  expect(await read(path, options)).toMatchObject({ parser, values, cells });
}

describeWithSharedDisk("plain lines", () => {
  test("are read by the kernel, to the client's values and cells", async () => {
    const number = fc.oneof(
      { weight: 4, arbitrary: fc.double({ min: -1e3, max: 1e3, noNaN: true }).map(String) },
      { weight: 4, arbitrary: fc.integer().map((whole) => (whole / 1e4).toFixed(4)) },
      fc.constantFrom("", "NA", "-", "-0", "+3", "7.", "1E3", "007.50"),
    );
    const word = fc.constantFrom("north", "Köln", "東京", 'the "old" mill', "a, b; c", "c:\\x", "");
    const table = fc.record({
      rows: fc.array(fc.tuple(word, number, number), { minLength: 30, size: "small" }),
      delimiter: fc.constantFrom(",", ";", "\t"),
      lineEnd: fc.constantFrom("\n", "\r\n"),
      quotesAll: fc.boolean(),
      start: fc.constantFrom("", "\ufeff"),
    });
    let count = 0;
    const property = fc.asyncProperty(table, async (drawn) => {
      const { rows, delimiter, lineEnd, quotesAll, start } = drawn;
      const spelt = (cell: string) => (delimiter === ";" ? cell.replace(".", ",") : cell);
      const quoted = (cell: string) =>
        quotesAll || /[",;]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
      const numbered = rows.map((cells, at) => [...cells, `${at % 7}.25`]);
      const written = [["town", "x", "y", "z"], ...numbered].map((cells) =>
        cells.map(spelt).map(quoted).join(delimiter),
      );
      const path = write(temp(`${++count}.csv`), start + written.join(lineEnd));
      await expectClientsRows(path, "kernel");
    });
    await fc.assert(property, { ...seeded(3), endOnFailure: true });
  });

  const body = lines(400, (row) => `${oneOf(row, "a", "b")},${row % 9}.5,${row % 4}`);

  test.each([
    ["a blank line and the header again", "\ntag,x,y\nb,1,2", "kernel"],
    ["a number with a sign", "a,$5,1", "kernel"],
    ["a row of blanks", ",,\nb,1,2", "Spark"],
    ["the header in quotes", '"tag","x","y"\nb,1,2', "Spark"],
    ["a line break in a cell", '"a\nb",1,2', "Spark"],
  ])("with %s late in the file", (name, late, parser) =>
    expectClientsRows(write(temp(`${name}.csv`), `tag,x,y\n${body}${late}\n`), parser),
  );

  test("keep the codes that stand for no value", () =>
    expectClientsRows(write(temp("codes.csv"), `tag,x,y\n${body}a,-999,1\n`), "kernel", {
      missingValues: ["-999"],
    }));

  test("are left to Spark in files whose columns have another order", async () => {
    write(temp("years/a.csv"), `tag,2023,2024\n${body}`);
    write(temp("years/b.csv"), "tag,2024,2023\nc,7,8\n");
    const { parser, values } = await read(temp("years"), { header: true });
    expect(parser).toBe("Spark");
    // An object lists the keys that are whole numbers first.
    expect(values).toContainEqual([8, 7, "c"]);
  });

  test("are left to Spark on a server that takes no jars", async () => {
    const late = "a,NaN,1e2\nb,-,+3.\na,,nan\n";
    const refusing = jest.spyOn(Kernel, "of").mockRejectedValue(new SparkError("No jars"));
    const path = write(temp("no jars.csv"), `tag,x,y\n${body}${late}`);
    await expectClientsRows(path, "Spark").finally(() => refusing.mockRestore());
  });

  test.each([
    ["a source", "Source: the till,,"],
    ["words after a gap", "\nProvisional figures,,"],
    ["the same in a file that is not plain", '"a\nb",1,2\n\nProvisional figures,,'],
  ])("that end in a note are refused: %s", async (name, end) => {
    const path = write(temp(`${name}.csv`), `tag,x,y\n${body}${end}\n`);
    await expect(read(path)).rejects.toThrow(/notes below its table/);
  });

  test.each(["0,1,2", '"0","1","2"'])("that read as the header %s are refused", async (header) => {
    const rows = lines(400, (row) => `${row % 3},${row % 4},${row % 5}`);
    const path = write(temp(`digits ${header.length}.csv`), `${header}\n${rows}`);
    await expect(read(path, { header: true })).rejects.toThrow("rows that read as its header");
  });
});
