import { readVector, toDense } from "../../common/vector-forms.js";
import { SPELLING, type Block } from "../block.js";
import { cellText, type RawCell } from "../table.js";
import type { CellValue, ColumnValues } from "../types.js";
import { parseBoolean, tidyText, WHOLE_WITH_POINT } from "../cells/cell-text.js";
import { isNumber } from "../cells/exact-number.js";
import { parseNumber, type DecimalMark } from "../cells/numbers.js";
import type { PlannedColumn } from "./plan-column.js";
import { isNumberList } from "./tally.js";

export type Converter = (cell: RawCell) => CellValue;

/** The client's reading of a column's cells. `remote/convert.ts` does the same in Spark. */
export function converterFor(column: PlannedColumn): Converter {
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
      return (cell) => textOf(cell)?.replace(WHOLE_WITH_POINT, "$1") ?? null;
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
  const readers: Partial<Record<DecimalMark, (block: Block) => ColumnValues>> = {};
  return (block) => {
    const mark = column.marks.get(block.source.label) ?? column.mark;
    return (readers[mark] ??= blockReader({ ...column, mark }))(block);
  };
}

function blockReader(column: PlannedColumn): (block: Block) => ColumnValues {
  const { position, profile, mark } = column;
  const convert = converterFor(column);
  if (profile.type !== "number") {
    return (block) => {
      const values: CellValue[] = [];
      for (let row = 0; row < block.rowCount; row++)
        values.push(convert(block.cell(row, position)));
      return values;
    };
  }
  const codes = missingCodes(column);
  // A bit for each spelling whose scanned value holds under the column's mark.
  const trusted =
    (1 << SPELLING.unmarked) |
    (1 << SPELLING[mark]) |
    (mark === "point" ? 1 << SPELLING.either : 0);
  return (block) => {
    const { values = new Float64Array(block.rowCount).fill(NaN), spellings } =
      block.numbers(position) ?? {};
    let result = values;
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      const isTrusted = !spellings || ((trusted >> spellings[row]) & 1) === 1;
      if (Number.isFinite(value) && isTrusted && (codes.length === 0 || !codes.includes(value))) {
        continue;
      }
      if (result === values) result = values.slice();
      result[row] = (convert(block.cell(row, position)) as number | null) ?? NaN;
    }
    return result;
  };
}

/** One value of a column, with null for a missing number too. */
export function valueAt<Values extends ArrayLike<unknown>>(
  values: Values,
  row: number,
): Values[number] | null {
  const value = values[row];
  return Number.isNaN(value) ? null : value;
}

/** The spellings of a missing value that are numbers, such as -999. */
export function missingCodes({ missingValues, mark }: PlannedColumn): number[] {
  return [...missingValues].map((text) => parseNumber(text, mark)).filter(Number.isFinite);
}
