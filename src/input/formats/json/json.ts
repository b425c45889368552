import { readVector } from "../../../common/vector-forms.js";
import { InputError } from "../../../common/input-error.js";
import { readBytes, type SourceFile } from "../../files/source-file.js";
import { placeOf, rowBlock, type Block } from "../../block.js";
import { gridTable } from "../../grid/grid-table.js";
import { findLayout, SAMPLE_ROWS } from "../../grid/layout.js";
import { checkColumnCount } from "../../limits.js";
import type { RawCell, RawRow, ReadContext, Table } from "../../table.js";
import { decodeText } from "../../decode/decode.js";
import { JsonSplitter, type JsonPiece } from "./split-values.js";
import { unwrap } from "./unwrap.js";
import { isRecord, parseInOrder, parsePiece, writtenKey } from "./values.js";

/** Records are flattened to this depth. What lies deeper stays one cell. */
const DEEPEST = 8;

interface JsonRow {
  readonly value: RawCell;
  readonly line: number;
}

type ReadRows = () => AsyncIterable<readonly JsonRow[]> | Iterable<readonly JsonRow[]>;

/** Undefined when the file has no values. */
export async function openJson(file: SourceFile, context: ReadContext): Promise<Table | undefined> {
  const { label } = file;
  async function* readPieces(): AsyncGenerator<JsonPiece[]> {
    const splitter = new JsonSplitter(label);
    for await (const chunk of decodeText(readBytes(file), label, context))
      yield splitter.split(chunk);
    yield splitter.end();
  }
  const parse = (piece: JsonPiece): JsonRow => ({
    value: parsePiece(piece, label),
    line: piece.line,
  });
  let readRows: ReadRows = async function* () {
    for await (const pieces of readPieces()) yield pieces.map(parse);
  };
  let first: JsonPiece[] = [];
  for await (const pieces of readPieces()) {
    first = first.concat(pieces);
    if (first.length >= SAMPLE_ROWS) break;
  }

  const isOneValue = first.length === 1 && !first[0].isItem;
  const inner = isOneValue ? unwrap(parseInOrder(first[0], label), label, context) : undefined;
  const innerRows = inner?.rows.map((value, index) => ({ value, line: index + 1 }));
  if (innerRows) readRows = () => [innerRows];
  const sample = innerRows?.slice(0, SAMPLE_ROWS) ?? first.map(parse);
  if (sample.length === 0) return undefined;
  if (!sample.some(({ value }) => isRecord(value))) {
    return listTable(readRows, sample, label, context);
  }
  const onePerLine = !inner && sample[0].line !== sample.at(1)?.line;
  return {
    ...recordTable(readRows, label, onePerLine ? "line" : "row"),
    declared: inner?.declared,
  };
}

/** Rows that are objects. Every key is a column, and a nested key is named as in `address.city`. */
function recordTable(readRows: ReadRows, label: string, unit: "line" | "row"): Table {
  const names: string[] = [];
  const positions = new Map<string, number>();
  const fill = (cells: RawCell[], record: object, prefix: string, depth: number): RawCell[] => {
    for (const [key, value] of Object.entries(record) as [string, RawCell][]) {
      const name = prefix + writtenKey(key);
      if (isRecord(value) && depth < DEEPEST && !readVector(value)) {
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
  const source = { label, unit };
  return {
    names,
    hasHeader: true,
    async *read(): AsyncGenerator<Block> {
      let count = 0;
      const toRow = (row: JsonRow): RawRow => {
        const line = unit === "line" ? row.line : ++count;
        if (row.value === null) return { cells: [], line };
        if (isRecord(row.value)) return { cells: fill([], row.value, "", 0), line };
        throw new InputError(
          `The value on ${placeOf(source, line)} is not an object, as the others are`,
        );
      };
      for await (const rows of readRows()) yield rowBlock(rows.map(toRow), source);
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
  return layout && gridTable({ readRecords, layout, source: { label, unit: "row" } }, context);
}
