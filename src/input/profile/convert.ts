import { cellText, type RawCell } from "../table.js";
import type { CellValue } from "../types.js";
import { parseBoolean, tidyText, WHOLE_WITH_POINT } from "./cell-text.js";
import { parseNumber } from "./numbers.js";
import type { PlannedColumn } from "./plan-column.js";
import { isNumberList } from "./tally.js";

export type Converter = (cell: RawCell) => CellValue;

/** The client's reading of a column's cells. `cluster/convert.ts` does the same in Spark. */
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
        const value = typeof cell === "string" ? parseNumber(cell, mark) : storedNumber(cell);
        return Number.isFinite(value) && !codes.includes(value) ? value : null;
      };
    }
    case "string":
      return (cell) => textOf(cell)?.replace(WHOLE_WITH_POINT, "$1") ?? null;
    case "boolean":
      return (cell) => parseBoolean(textOf(cell) ?? "") ?? null;
    case "array":
      return (cell) =>
        isNumberList(cell)
          ? cell.map((item) => (item === null || item === undefined ? null : Number(item)))
          : null;
  }
}

/** The spellings of a missing value that are numbers, such as -999. */
export function missingCodes({ missingValues, mark }: PlannedColumn): number[] {
  return [...missingValues].map((text) => parseNumber(text, mark)).filter(Number.isFinite);
}

function storedNumber(cell: RawCell): number {
  return typeof cell === "number" || typeof cell === "bigint" ? Number(cell) : NaN;
}
