import { InputError } from "../../../common/input-error.js";
import { readVector } from "../../../common/vector-forms.js";
import { placeOf, rowBlock, type Block, type RowSource } from "../../block.js";
import { decodeText } from "../../decode/decode.js";
import { readBytes, type SourceFile } from "../../files/source-file.js";
import { gridTable } from "../../grid/grid-table.js";
import { findLayout, firstRecords } from "../../grid/layout.js";
import { checkColumnCount } from "../../limits.js";
import type { RawCell, RawRow, ReadContext, Table } from "../../table.js";
import { splitValues, type JsonPiece } from "./split-values.js";
import { unwrap } from "./unwrap.js";
import { isList, isRecord, parseInOrder, parsePiece, writtenKey } from "./values.js";

/** Records are flattened to this depth. What lies deeper stays one cell. */
const DEEPEST = 8;

/** Undefined when the file has no values. */
export async function openJson(file: SourceFile, context: ReadContext): Promise<Table | undefined> {
  const { label } = file;
  const readPieces = (): AsyncIterable<JsonPiece[]> =>
    splitValues(decodeText(readBytes(file), label, context), label);
  const first = await firstRecords(readPieces());
  const isOneValue = first.length === 1 && !first[0].isItem;
  const inner = isOneValue ? unwrap(parseInOrder(first[0], label), label, context) : undefined;
  const hasObjects = inner?.rows.some(isRecord) ?? first.some(({ text }) => text.startsWith("{"));
  const isByLine = hasObjects && !inner && first[0].line !== first.at(1)?.line;
  const source = { label, unit: isByLine ? "line" : "row" } as const;

  /** A row that is no list has its value as its only cell. */
  async function* readRecords(): AsyncGenerator<RawRow[]> {
    let count = 0;
    const recordOf = (value: RawCell, line = 0): RawRow => ({
      cells: isList(value) && !hasObjects ? value : [value],
      line: isByLine ? line : ++count,
    });
    if (inner) yield inner.rows.map((value) => recordOf(value));
    for await (const pieces of inner ? [] : readPieces()) {
      yield pieces.map((piece) => recordOf(parsePiece(piece, label), piece.line));
    }
  }
  if (hasObjects) return { ...objectTable(readRecords, source), declared: inner?.declared };
  // Lists may have a first row of names, but no titles.
  const options = { ...context.options, skipLines: 0 };
  const layout = findLayout(await firstRecords(readRecords()), label, { ...context, options });
  return layout && gridTable({ readRecords, layout, source }, context);
}

/** Every key is a column, and a nested key is named as in `address.city`. */
function objectTable(readRecords: () => AsyncIterable<RawRow[]>, source: RowSource): Table {
  const names: string[] = [];
  const positions = new Map<string, number>();
  const fill = (cells: RawCell[], record: object, prefix: string, depth: number): RawCell[] => {
    for (const [key, value] of Object.entries(record) as [string, RawCell][]) {
      const name = prefix + writtenKey(key);
      if (isRecord(value) && depth < DEEPEST && !readVector(value)) {
        fill(cells, value, `${name}.`, depth + 1);
      } else {
        if (!positions.has(name)) positions.set(name, names.push(name) - 1);
        cells[positions.get(name) ?? 0] = value;
      }
    }
    checkColumnCount(names.length, source.label);
    return cells;
  };
  const flatten = ({ cells: [value], line }: RawRow): RawRow => {
    if (value === null || isRecord(value)) return { cells: fill([], value ?? {}, "", 0), line };
    throw new InputError(`The value on ${placeOf(source, line)} is not an object, as others are`);
  };
  async function* read(): AsyncGenerator<Block> {
    for await (const rows of readRecords()) yield rowBlock(rows.map(flatten), source);
  }
  return { names, hasHeader: true, read };
}
