import { expect, test } from "@jest/globals";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import iconv from "iconv-lite";
import { InputError } from "../../src/common/input-error.js";
import { nameKey, uniqueNames } from "../../src/input/column-names.js";
import { splitValues } from "../../src/input/formats/json/split-values.js";
import { DistinctCounter } from "../../src/input/profile/distinct-counter.js";
import { parseNumber, parsePlainNumber } from "../../src/input/cells/numbers.js";
import { decodeText } from "../../src/input/decode/decode.js";
import { splitLines } from "../../src/input/decode/lines.js";
import { RecordParser } from "../../src/input/formats/delimited/record-parser.js";
import { useTempFolder } from "../support/index.js";
import { seeded } from "../support/seeded.js";
import { readLocal, write } from "./helpers.js";

const temp = useTempFolder();
const textOf = (characters: string, maxLength = 6) =>
  fc.string({ unit: fc.constantFrom(...characters), maxLength });
const chunkSize = fc.integer({ min: 4, max: 20 });

function chunks<Whole extends string | Buffer>(whole: Whole, size: number): Whole[] {
  const count = Math.ceil(whole.length / size);
  return Array.from({ length: count }, (_, at) => whole.slice(at * size, (at + 1) * size) as Whole);
}

test("records agree with csv-parse, however the text is cut into chunks", async () => {
  const table = fc.array(fc.array(textOf('ab ,;\t"\né'), { minLength: 2, maxLength: 4 }), {
    maxLength: 6,
  });
  const dialect = fc.tuple(fc.constantFrom(",", ";", "\t"), fc.constantFrom("\n", "\r\n", "\r"));
  await fc.assert(
    fc.asyncProperty(table, dialect, chunkSize, async (rows, [delimiter, lineEnd], size) => {
      const quoted = (cell: string) =>
        /[,;\t"\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
      const text = rows.map((row) => row.map(quoted).join(delimiter)).join(lineEnd);
      const parser = new RecordParser({ delimiter, runs: false }, "text");
      const records = [];
      for await (const lines of splitLines(chunks(text, size), "text"))
        records.push(...parser.parse(lines));
      parser.end();
      expect(records.map(({ cells }) => cells)).toEqual(
        parse(text, { delimiter, relaxColumnCount: true }),
      );
    }),
    seeded(1000),
  );
});

test("Unicode survives any chunking", async () => {
  const encoding = fc.constantFrom("utf-8", "utf-16le", "utf-16be");
  await fc.assert(
    fc.asyncProperty(textOf("a,\né東👩", 30), encoding, chunkSize, async (body, name, size) => {
      const context = { options: {}, warnings: new Set<string>() };
      const bytes = iconv.encode(`x${body}`, name, { addBOM: true });
      let text = "";
      for await (const piece of decodeText(chunks(bytes, size), "text", context)) text += piece;
      expect([text, ...context.warnings]).toEqual([`x${body}`]);
    }),
    seeded(300),
  );
});

test("plain numbers are read exactly as JavaScript reads them", () => {
  const decimal = fc.tuple(fc.double({ min: -1e9, max: 1e9, noNaN: true }), fc.nat(12));
  const written = fc.oneof(
    decimal.map(([value, digits]) => value.toFixed(digits)),
    fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
  );
  fc.assert(
    fc.property(written, (text) => Object.is(parsePlainNumber(text), Number(text))),
    seeded(5000),
  );
  const words = [
    "",
    ".",
    "-",
    "1.2.3",
    "0x10",
    "1e",
    "1e999",
    "Infinity",
    "12 34",
    "1,23",
    "5 kg",
    "10²",
  ];
  expect(words.filter((word) => !Number.isNaN(parseNumber(word, "point")))).toEqual([]);
});

test("money is read as Intl writes it", () => {
  const locale = fc.constantFrom(
    ["en-US", "USD", "point"] as const,
    ["en-IN", "INR", "point"] as const,
    ["de-DE", "EUR", "comma"] as const,
    ["fr-FR", "EUR", "comma"] as const,
    ["pt-BR", "BRL", "comma"] as const,
    ["sv-SE", "SEK", "comma"] as const,
  );
  const sign = fc.constantFrom("standard" as const, "accounting" as const);
  fc.assert(
    fc.property(fc.integer(), locale, sign, (cents, [name, currency, mark], currencySign) => {
      const text = (cents / 100).toLocaleString(name, {
        style: "currency",
        currency,
        currencySign,
      });
      expect(parseNumber(text, mark)).toBe(cents / 100);
    }),
    seeded(300),
  );
});

test("JSON rows are found in a list or on lines, however the text is cut", async () => {
  const rows = fc.array(fc.dictionary(textOf('a"\\{]'), fc.jsonValue({ maxDepth: 2 })), {
    maxLength: 5,
  });
  await fc.assert(
    fc.asyncProperty(rows, fc.boolean(), chunkSize, async (values, asList, size) => {
      const written = values.map((value) => JSON.stringify(value));
      const text = asList ? JSON.stringify(values, null, 1) : written.join("\n");
      const pieces = [];
      for await (const some of splitValues(chunks(text, size), "text")) pieces.push(...some);
      expect(pieces.map((piece) => JSON.stringify(JSON.parse(piece.text)))).toEqual(written);
    }),
    seeded(300),
  );
});

test("a table of numbers is read whole in any dialect, with a header or none", async () => {
  const number = fc.option(
    fc.integer({ min: -9999, max: 9999 }).map((n) => (2 * n + 1) / 4),
    { freq: 12 },
  );
  const table = fc
    .integer({ min: 2, max: 5 })
    .chain((width) =>
      fc.array(fc.array(number, { minLength: width, maxLength: width }), { minLength: 4 }),
    )
    .filter((rows) => rows.every((row) => row.some((cell) => cell !== null)))
    .filter((rows) => rows[0].every((_, at) => rows.slice(1).some((row) => row[at] !== null)));
  const dialect = fc.constantFrom(
    [",", "."],
    [";", ","],
    ["\t", "."],
    ["\t", ","],
    ["|", "."],
    ["  ", "."],
    [" ", ","],
  );
  await fc.assert(
    fc.asyncProperty(table, dialect, fc.boolean(), async (rows, [delimiter, mark], header) => {
      const gap = delimiter.startsWith(" ") ? "NA" : "";
      const cells = rows.map((row) =>
        row.map((cell) => (cell === null ? gap : String(cell).replace(".", mark))),
      );
      const all = header ? [rows[0].map((_, at) => `v${at}`), ...cells] : cells;
      const { values } = await readLocal(
        write(temp("table"), all.map((row) => row.join(delimiter)).join("\n")),
      );
      expect(values).toEqual(rows);
    }),
    seeded(300),
  );
});

test("any text is read or refused with an InputError", async () => {
  await fc.assert(
    fc.asyncProperty(
      textOf('a1.,;"\n\n \t#-{}[]:', 40),
      fc.constantFrom("csv", "json"),
      async (text, extension) => {
        const result = await readLocal(write(temp(`noise.${extension}`), text)).catch(
          (error) => error,
        );
        if (!(result instanceof InputError)) expect(result.values).toHaveLength(result.rowCount);
      },
    ),
    seeded(300),
  );
});

test("column names come out unique, and those that were unique stay", () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom("a", "A", "a_2", "c2", "", " b")), (cells) => {
      const names = uniqueNames(cells);
      expect(new Set(names.map(nameKey)).size).toBe(cells.length);
      if (cells.includes("a_2")) expect(names[cells.indexOf("a_2")]).toBe("a_2");
    }),
    seeded(300),
  );
});

test.each([
  [100, 0],
  [100_000, 0.05],
])("%i distinct values are counted to within %d", (count, error) => {
  const counter = new DistinctCounter();
  for (let value = 0; value < 2 * count; value++) counter.add(`id-${value % count}`);
  expect(Math.abs(counter.count / count - 1)).toBeLessThanOrEqual(error);
});
