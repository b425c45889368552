import { readVector, toDense } from "../../common/vector-forms.js";
import { BLANK } from "../../ml/features/feature.js";
import { SPELLING, type Block } from "../block.js";
import { cellText, type RawCell } from "../table.js";
import type { CellValue, ColumnValues } from "../types.js";
import { parseBoolean, tidyText, WHOLE_WITH_POINT } from "../cells/cell-text.js";
import { isNumber, isNumberList } from "../cells/exact-number.js";
import { parseNumber } from "../cells/numbers.js";
import type { PlannedColumn } from "./plan-column.js";

/** The client's reading of a column's cells. `frame/convert.ts` does the same in Spark. */
export function converterFor(column: PlannedColumn): (cell: RawCell) => CellValue {
  const { profile, mark, missingValues } = column;
  const textOf = (cell: RawCell): string | null => {
    const text = tidyText(cellText(cell));
    return text === "" || missingValues.has(text) ? null : text;
  };
  switch (profile.type) {
    case "number": {
      const codes = missingCodes(column);
      return (cell) => {
        const value =
          typeof cell === "string" ? parseNumber(cell, mark) : isNumber(cell) ? Number(cell) : NaN;
        return Number.isFinite(value) && !codes.includes(value) ? value : null;
      };
    }
    case "string":
      return (cell) =>
        textOf(cell)?.replace(WHOLE_WITH_POINT, "$1") ?? (profile.blank ? BLANK : null);
    case "boolean":
      return (cell) => parseBoolean(textOf(cell) ?? "") ?? null;
    case "array":
      return (cell) => {
        if (isNumberList(cell)) {
          return cell.map((item) => (item === null || item === undefined ? null : Number(item)));
        }
        const isText = typeof cell === "string";
        const vector = readVector(isText ? tidyText(cell) : cell);
        // Text such as `(5)` is one number, and no vector.
        return vector && vector.length >= (isText ? 2 : 1) ? toDense(vector) : null;
      };
  }
}

/** Reads a column of a block as `converterFor` reads each of its cells. */
export function columnReader(column: PlannedColumn): (block: Block) => ColumnValues {
  const { position, profile } = column;
  return (block) => {
    const inFile = { ...column, mark: column.marks.get(block.source.label) ?? column.mark };
    const [convert, codes] = [converterFor(inFile), missingCodes(inFile)];
    const read = (row: number): CellValue => convert(block.cell(row, position));
    if (profile.type !== "number")
      return Array.from({ length: block.rowCount }, (_, row) => read(row));
    const { values = new Float64Array(block.rowCount).fill(NaN), spellings } =
      block.numbers(position) ?? {};
    const doubtful = doubtfulRows(values, spellings, inFile.mark === "point", codes);
    const result = doubtful.length > 0 ? values.slice() : values;
    for (const row of doubtful) result[row] = Number(read(row) ?? NaN);
    return result;
  };
}

/** The rows whose cells must be read one by one. The scanner takes any mark for the decimal one. */
function doubtfulRows(
  values: Float64Array,
  spellings: Uint8Array | undefined,
  hasPoint: boolean,
  codes: readonly number[],
): number[] {
  const wrong = hasPoint ? 1 << SPELLING.comma : (1 << SPELLING.point) | (1 << SPELLING.either);
  const rows: number[] = [];
  for (let row = 0; row < values.length; row++) {
    const isMisread = spellings !== undefined && ((wrong >> spellings[row]) & 1) === 1;
    const isCode = codes.length > 0 && codes.includes(values[row]);
    if (isMisread || isCode || !Number.isFinite(values[row])) rows.push(row);
  }
  return rows;
}

/** One value of a column, with null for a missing number too. */
export function valueAt<Value>(values: Readonly<Record<number, Value>>, row: number): Value | null {
  const value = values[row];
  return Number.isNaN(value) ? null : value;
}

/** The spellings of a missing value that are numbers, such as -999. */
export function missingCodes({ missingValues, mark }: PlannedColumn): number[] {
  return [...missingValues].map((text) => parseNumber(text, mark)).filter(Number.isFinite);
}
