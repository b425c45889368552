import { cellText, isBlank, type RawCell } from "../table.js";
import { isTyped, isWord, numberIn } from "./cell-shape.js";

type Cells = readonly RawCell[];

export interface HeaderVerdict {
  readonly isHeader: boolean;
  /** Why the verdict may be wrong, as the end of a sentence. */
  readonly doubt?: string;
}

/** Positions of the columns that mostly hold numbers, dates or booleans. */
export function typedColumns(rows: readonly Cells[], width: number): number[] {
  return Array.from({ length: width }, (_, column) => column).filter((column) => {
    const cells = rows.map((row) => row[column]);
    const typed = cells.filter(isTyped).length;
    return typed > 0 && typed >= cells.filter(isWord).length;
  });
}

/** True when the row has words, and nothing else, where the table has numbers. */
export function hasOnlyWordsIn(row: Cells, columns: readonly number[]): boolean {
  return columns.some((at) => isWord(row[at])) && !columns.some((at) => isTyped(row[at]));
}

/** Decides whether a row names the columns, by how it differs from the rows below. */
export function judgeHeader(
  row: Cells,
  below: readonly Cells[],
  typed: readonly number[],
): HeaderVerdict {
  const words = typed.filter((column) => isWord(row[column]));
  const values = typed.filter((column) => isTyped(row[column]));
  if (values.length === 0) return words.length > 0 ? { isHeader: true } : judgeText(row, below);

  if (areLabels(row, below, values)) {
    return {
      isHeader: true,
      doubt: words.length > 0 ? undefined : "its names are numbers or dates",
    };
  }
  if (words.length === 0) return { isHeader: false };
  return { isHeader: words.length >= values.length, doubt: "it has both words and numbers" };
}

/** In a table of text, a name is a value that does not come again in its column. */
function judgeText(row: Cells, below: readonly Cells[]): HeaderVerdict {
  const columns = row.map((_, column) => below.map((other) => cellText(other[column]).trim()));
  const repeats = row.filter(
    (cell, column) => !isBlank(cell) && columns[column].includes(cellText(cell).trim()),
  );
  if (repeats.length > row.length / 2 || row.some(isTyped)) return { isHeader: false };
  const doubt = "every column holds text";
  if (repeats.length > 0) return { isHeader: false, doubt };
  const hasCategories = columns.some((values) => new Set(values).size <= values.length / 2);
  return { isHeader: true, doubt: hasCategories || below.length === 0 ? undefined : doubt };
}

/** Years, dates, 0, 1, 2 or other even steps across the row, above values of another sort. */
function areLabels(row: Cells, below: readonly Cells[], columns: readonly number[]): boolean {
  if (columns.length < 2 || below.length < 2) return false;
  const labels = columns.map((column) => numberIn(row[column]));
  const values = below.flatMap((other) => columns.map((column) => numberIn(other[column])));
  const share = (test: (value: number) => boolean): number =>
    values.filter(test).length / values.length;
  if (labels.every(Number.isNaN)) return share(Number.isFinite) > 0.5;

  const steps = labels.slice(1).map((label, index) => label - labels[index]);
  const ordered = steps.every((step) => step > 0) || steps.every((step) => step < 0);
  if (!ordered || !labels.every(Number.isInteger)) return false;

  const isYear = (value: number): boolean =>
    Number.isInteger(value) && value >= 1800 && value <= 2100;
  if (labels.every(isYear)) {
    // Two measurements may fall among the years by chance. Then the rows below are near them.
    const near = (value: number): boolean => Number.isInteger(value) && value > 900 && value < 4200;
    const even = steps.every((step) => step === steps[0] && Math.abs(step) <= 10);
    return share(even ? isYear : near) < (even ? 0.5 : 0.1);
  }
  if (!steps.every((step) => step === steps[0])) return false;
  // Rows of whole numbers often begin 1, 2, 3. It takes more to tell those from a header.
  const wholeAsWritten = columns.every((column) => /^\s*\d+\s*$/.test(cellText(row[column])));
  const fromZero = labels[0] === 0 && steps[0] === 1;
  const fractions = share((value) => Number.isFinite(value) && !Number.isInteger(value));
  if (isBlank(row[0]) && fromZero) return true;
  if (labels.length >= 8) return fromZero || fractions > 0.5;
  const farAbove = labels.length > 2 && share((value) => value > 10 * labels.length) > 0.9;
  return wholeAsWritten && fromZero && (fractions > 0.9 || farAbove);
}
