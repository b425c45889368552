import { InputError } from "../../../common/input-error.js";
import { quote } from "../../../common/wording.js";
import { readBytes, type SourceFile } from "../../files/source-file.js";
import { gridTable } from "../../grid/grid-table.js";
import { findLayout, SAMPLE_ROWS } from "../../grid/layout.js";
import { checkColumnCount } from "../../limits.js";
import type { RawBatch, RawCell, RawRow, ReadContext, Table } from "../../table.js";
import { decodeText } from "../../text/decode.js";
import { JsonSplitter, type JsonPiece } from "./split-values.js";
import { isRecord, unwrap } from "./unwrap.js";

/** Records are flattened to this depth. What lies deeper stays one cell. */
const DEEPEST = 8;
const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
/** What Python and hand edits leave: NaN, infinities, trailing commas and comments. */
const SLIPS = new RegExp(String.raw`${STRING}|(-?Infinity|NaN)|(,(?=\s*[\]}])|//.*)`, "g");
/** Whole numbers that a double would round, such as 64-bit ids. They are kept as text. */
const LONG_NUMBER = /(:\s*)(-?\d{16,})(?=\s*[,}])/;
const STRING_OR_LONG_NUMBER = new RegExp(`${STRING}|${LONG_NUMBER.source}`, "g");

interface JsonRow {
  readonly value: RawCell;
  readonly line: number;
  readonly isItem?: boolean;
}

type ReadRows = () => AsyncIterable<readonly JsonRow[]> | Iterable<readonly JsonRow[]>;

/** Undefined when the file has no values. */
export async function openJson(file: SourceFile, context: ReadContext): Promise<Table | undefined> {
  const { label } = file;
  let readRows: ReadRows = async function* () {
    const splitter = new JsonSplitter(label);
    const parse = (piece: JsonPiece): JsonRow => ({
      value: parsePiece(piece, label),
      line: piece.line,
      isItem: piece.isItem,
    });
    for await (const chunk of decodeText(readBytes(file), label, context)) {
      yield splitter.split(chunk).map(parse);
    }
    yield splitter.end().map(parse);
  };
  let sample: JsonRow[] = [];
  for await (const rows of readRows()) {
    sample = sample.concat(rows);
    if (sample.length >= SAMPLE_ROWS) break;
  }

  const isOneValue = sample.length === 1 && !sample[0].isItem;
  const inner = isOneValue ? unwrap(sample[0].value, label, context.warnings) : undefined;
  if (inner) {
    const rows = inner.map((value, index) => ({ value, line: index + 1 }));
    readRows = () => [rows];
    sample = rows.slice(0, SAMPLE_ROWS);
  }
  if (sample.length === 0) return undefined;
  if (!sample.some(({ value }) => isRecord(value))) {
    return listTable(readRows, sample, label, context);
  }
  const onePerLine = !inner && sample[0].line !== sample.at(1)?.line;
  return recordTable(readRows, label, onePerLine ? "line" : "row");
}

function parsePiece({ text, line }: JsonPiece, label: string): RawCell {
  const exact = LONG_NUMBER.test(text)
    ? text.replace(STRING_OR_LONG_NUMBER, (all, colon?: string, digits?: string) =>
        colon === undefined ? all : `${colon}"${digits ?? ""}"`,
      )
    : text;
  try {
    return JSON.parse(exact) as RawCell;
  } catch {
    // The repair below is tried only on text that needs it.
  }
  const repaired = exact.replace(SLIPS, (all, word?: string, extra?: string) => {
    if (word !== undefined) return `"${word}"`;
    return extra === undefined ? all : "";
  });
  try {
    return JSON.parse(repaired) as RawCell;
  } catch (cause) {
    throw new InputError(
      `Line ${line} of ${label} begins a value that is not JSON: ${quote(text)}`,
      { cause },
    );
  }
}

/** Rows that are objects. Every key is a column, and a nested key is named as in `address.city`. */
function recordTable(readRows: ReadRows, label: string, unit: "line" | "row"): Table {
  const names: string[] = [];
  const positions = new Map<string, number>();
  const fill = (cells: RawCell[], record: object, prefix: string, depth: number): RawCell[] => {
    for (const [key, value] of Object.entries(record) as [string, RawCell][]) {
      const name = prefix + key;
      if (isRecord(value) && depth < DEEPEST) {
        fill(cells, value, `${name}.`, depth + 1);
        continue;
      }
      let position = positions.get(name);
      if (position === undefined) {
        position = names.push(name) - 1;
        positions.set(name, position);
        checkColumnCount(names.length, label);
      }
      cells[position] = value;
    }
    return cells;
  };
  const place = (line: number): string => `${unit} ${line} of ${label}`;
  return {
    names,
    hasHeader: true,
    async *read(): AsyncGenerator<RawBatch> {
      let count = 0;
      const toRow = (row: JsonRow): RawRow => {
        const line = unit === "line" ? row.line : ++count;
        if (row.value === null) return { cells: [], line };
        if (isRecord(row.value)) return { cells: fill([], row.value, "", 0), line };
        throw new InputError(`The value on ${place(line)} is not an object, as the others are`);
      };
      for await (const rows of readRows()) yield { rows: rows.map(toRow), place };
    },
  };
}

/** Rows that are lists or single values, with or without a first row of names. */
function listTable(
  readRows: ReadRows,
  sample: readonly JsonRow[],
  label: string,
  context: ReadContext,
): Table | undefined {
  const toRecords = (rows: readonly JsonRow[], before: number): RawRow[] =>
    rows.map(({ value }, index) => ({
      cells: Array.isArray(value) ? (value as RawCell[]) : [value],
      line: before + index + 1,
    }));
  const options = { ...context.options, skipLines: 0 };
  const layout = findLayout(toRecords(sample, 0), label, { ...context, options });
  async function* readRecords(): AsyncGenerator<RawRow[]> {
    let count = 0;
    for await (const rows of readRows()) {
      yield toRecords(rows, count);
      count += rows.length;
    }
  }
  return layout && gridTable({ readRecords, layout, label, unit: "row" }, context);
}
