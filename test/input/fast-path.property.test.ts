import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { InputError } from "../../src/common/input-error.js";
import { rowsOf } from "../../src/input/block.js";
import { sniffDelimited } from "../../src/input/formats/delimited/delimited.js";
import { gridTable, type Grid } from "../../src/input/grid/grid-table.js";
import type { InspectOptions } from "../../src/input/index.js";
import { columnReader, converterFor, valueAt } from "../../src/input/profile/convert.js";
import { Profiler } from "../../src/input/profile/profiler.js";
import { LineScanner } from "../../src/input/formats/delimited/line-scanner.js";
import { splitLines } from "../../src/input/decode/lines.js";
import { readDelimited } from "../../src/input/formats/delimited/read-records.js";
import { RecordParser } from "../../src/input/formats/delimited/record-parser.js";
import { seeded } from "../support/seeded.js";
import { hardNumbers } from "./hard-numbers.js";
import { messyText } from "./messy-text.js";

test("numbers are scanned exactly as JavaScript reads them", () => {
  const texts = hardNumbers(1500).flatMap((value, at) => [
    String(value),
    value.toPrecision(1 + (at % 30)),
    value.toExponential(18),
  ]);
  // Each lies at, or a hair from, the middle between two doubles.
  const ties = ["9007199254740993", "562949953421312.0625", "562949953421312.06250001", "-0.0"];
  texts.push(...ties);
  const bytes = Buffer.from(`${texts.join("\n")}\n`);
  const scanner = new LineScanner(bytes, { delimiter: ",", runs: false }, 1, texts.length);
  scanner.scan(0);
  expect(texts.filter((text, row) => !Object.is(scanner.values[row], Number(text)))).toEqual([]);
});

/** Everything that is learnt from a text, with the scanner or with the parser alone. */
async function read(text: string, options: InspectOptions, chunkBytes?: number) {
  const context = { options, warnings: new Set<string>() };
  const lines: string[] = [];
  for await (const batch of splitLines([text], "text")) lines.push(...batch);
  const { dialect, skipped, layout } = sniffDelimited(lines, "text", context);
  if (!layout) return undefined;

  const source = { label: "text", unit: "line", delimiter: dialect.delimiter } as const;
  const bytes = Buffer.from(text);
  const readRecords: Grid["readRecords"] = chunkBytes
    ? () => {
        const chunks = Array.from({ length: Math.ceil(bytes.length / chunkBytes) }, (_, at) =>
          bytes.subarray(at * chunkBytes, (at + 1) * chunkBytes),
        );
        return readDelimited(chunks, { dialect, skipped, layout, source });
      }
    : function* () {
        const parser = new RecordParser(dialect, "text", skipped);
        yield parser.parse(lines.slice(skipped));
        parser.end();
      };
  const table = gridTable({ readRecords, layout, dialect, source }, context);
  const batches = [];
  for await (const batch of table.read()) batches.push(batch);
  const profiler = new Profiler(table, context);
  for (const batch of batches) profiler.add(batch);
  const planned = profiler.plan(options, profiler.rows, context.warnings);

  const rows = batches.flatMap((batch) => rowsOf(batch, layout.names.length));
  const values = planned.map((column) =>
    chunkBytes
      ? batches.flatMap((batch) => {
          const values = columnReader(column)(batch);
          return Array.from(values, (_, row) => valueAt(values, row));
        })
      : rows.map(({ cells }) => converterFor(column)(cells[column.position])),
  );
  const columns = planned.map(({ profile, mark, tally }) =>
    JSON.stringify([
      profile,
      mark,
      tally,
      [...tally.numbers.few],
      [...tally.gaps],
      [...tally.marks],
    ]),
  );
  const scanned = batches.reduce((sum, block) => sum + (block.text ? block.rowCount : 0), 0);
  return { scanned, learnt: { rows, values, columns, warnings: [...context.warnings].sort() } };
}

function refusal(error: unknown) {
  if (error instanceof InputError) return { scanned: 0, learnt: error.message };
  throw error;
}

test("the scanner and the parser agree on rows, values, columns and warnings", async () => {
  const options = fc.constantFrom<InspectOptions>(
    {},
    { decimal: "comma" },
    { missingValues: ["7", "-1.50", "NA"] },
    { header: false },
  );
  let scanned = 0;
  await fc.assert(
    fc.asyncProperty(
      messyText,
      options,
      fc.integer({ min: 1, max: 300 }),
      async (text, given, size) => {
        const fast = await read(text, given, size).catch(refusal);
        expect(fast?.learnt).toEqual((await read(text, given).catch(refusal))?.learnt);
        scanned += fast?.scanned ?? 0;
      },
    ),
    seeded(400),
  );
  expect(scanned).toBeGreaterThan(4000);
});

test("a text of many stretches loses no line at their edges", async () => {
  const line = (row: number) =>
    `${row}.5,${row % 997 ? `w${row % 5}`.padEnd(120, "é") : '"a\nb"'},${row % 3}`;
  for (const lineEnd of ["\r\n", "\r"]) {
    const text = ["x,note,y", ...Array.from({ length: 3000 }, (_, row) => line(row))].join(lineEnd);
    const [fast, general] = [await read(text, {}, 1001), await read(text, {})];
    expect(JSON.stringify(fast.learnt) === JSON.stringify(general.learnt)).toBe(true);
    expect(fast.scanned).toBeGreaterThan(2900);
  }
});
