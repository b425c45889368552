import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import type { InspectOptions } from "../../src/input/index.js";
import { useTempFolder } from "../support/index.js";
import { seeded } from "../support/seeded.js";
import { readLocal, write } from "./helpers.js";
import { fixture, SHOPS, SHOPS_CSV } from "./shops.js";
import { zip } from "./workbook.js";

const temp = useTempFolder();
const read = (content: string | Uint8Array, name = "export.csv", options?: InspectOptions) =>
  readLocal(write(temp(name), content), options);

test.each([
  ["shops.npy", /a NumPy array .*numpy.savetxt/],
  ["shops.npz", /a NumPy archive .*numpy.savetxt/],
  ["shops.pkl", /a Python pickle.*read_pickle/],
  ["shops.dta", /a Stata file.*read_stata/],
  ["shops.db", /an SQLite database.*sqlite3 -header -csv/],
  ["shops.xls", /an old \(.xls\) .*Save it as xlsx or CSV/],
  ["shops.ods", /an .ods spreadsheet. Save it as xlsx or CSV/],
  ["shops.csv.xz", /packed with xz. Unpack it/],
  ["first-version.feather", /Feather of version 1.*read_feather/],
])("%s is refused by name, whatever the options and the packing", async (name, message) => {
  const bytes = readFileSync(fixture(`foreign/${name}`));
  await expect(read(bytes, name)).rejects.toThrow(message);
  await expect(read(bytes, name, { format: "csv", encoding: "shift_jis" })).rejects.toThrow(
    message,
  );
  await expect(read(gzipSync(bytes), `${name}.gz`)).rejects.toThrow(message);
});

test.each([
  ["xl/workbook.bin", /a binary workbook \(.xlsb\). Save it as xlsx/],
  ["word/document.xml", /a Word document/],
])("a package with %s is named", async (part, message) => {
  await expect(read(zip({ "_rels/.rels": "<Relationships/>", [part]: "" }))).rejects.toThrow(
    message,
  );
});

test("bare arrays of numbers and random bytes are never text", async () => {
  const numbers = fc.array(fc.integer({ min: 0, max: 5000 }), {
    minLength: 100,
    size: "max",
    maxLength: 300,
  });
  const types = fc.constantFrom(Float64Array, Float32Array, Int32Array, Uint8Array);
  await fc.assert(
    fc.asyncProperty(numbers, types, fc.constantFrom(1, 7), async (values, Type, divisor) => {
      const bytes = new Uint8Array(new Type(values.map((value) => value / divisor)).buffer);
      await expect(read(bytes)).rejects.toThrow(/binary file of no known format. Export/);
    }),
    seeded(200),
  );
});

test("text is read whatever its name, and whatever signature its first word resembles", async () => {
  expect(await read(SHOPS_CSV, "export.xls")).toMatchObject(SHOPS);
  for (const name of [
    "ORC",
    "PAR1",
    "PARENT",
    "BZh1",
    "SEQ",
    "ID3",
    "MZ",
    "Obj",
    "CDF",
    "ARROW1",
    "RIFF",
  ]) {
    expect((await read(`${name},y\n1,2\n`)).values).toEqual([[1, 2]]);
  }
});

test("a format that the content contradicts is refused", async () => {
  const bytes = readFileSync(fixture("columnar/zlib.orc"));
  await expect(read(bytes, "a", { format: "csv" })).rejects.toThrow(
    "is orc, not csv. Leave out --format",
  );
  for (const format of ["xlsx", "parquet", "orc", "arrow"] as const) {
    await expect(read(SHOPS_CSV, "a", { format })).rejects.toThrow(`is text, not ${format}`);
  }
});
