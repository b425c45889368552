import type { RawCell } from "../table.js";
import {
  isEdgeTotal,
  isLikelyTotal,
  isSureTotal,
  ROUNDING,
  compareWithSums,
  type TotalEvidence,
  type Sum,
} from "./judge-total.js";

/** A column's running figures lie side by side: its sum, its size, its values, those not 0. */
const FIGURES = 4;
/** This many rows at the end may be totals, averages and the like. */
const LAST_ROWS = 3;
/** A total of subtotals is looked for over this many groups, and over the whole table. */
const MOST_GROUPS = 200;
/** Subtotals that only their pattern shows are looked for in groups of up to this many rows. */
const LONGEST_LIKELY_GROUP = 1000;

/** Some rows of a table, with their values in the columns that are added up. */
export interface SummedRows {
  /** The number of rows in the table before these. */
  readonly rowsBefore: number;
  readonly numbers: readonly Float64Array[];
  cells(row: number): readonly RawCell[];
}

interface RowAt {
  readonly rows: SummedRows;
  readonly row: number;
}

/** The running figures where a group may start: at its first row, or at its second. */
interface Start {
  readonly first: Float64Array;
  /** A first row may be a heading, a total on top, or a group of one that needs no subtotal. */
  second?: Float64Array;
}

/** Goes through a table's rows in one direction, and finds those that add up the ones before. */
export class RunningSums {
  readonly #takesLikely: boolean;
  readonly #figures: Float64Array;
  /** The table's start, and that of each group since the last total of a higher level. */
  readonly #starts: Start[];
  readonly #totals: number[] = [];
  readonly #figuresSeen = new Set<string>();
  #rowsInGroup = 0;
  #first: RowAt | undefined;
  /** The latest rows of data. */
  #last: RowAt[] = [];

  /** With `takesLikely`, it finds subtotals that only their pattern shows, or else nothing. */
  constructor(columnCount: number, takesLikely: boolean) {
    this.#takesLikely = takesLikely;
    this.#figures = new Float64Array(FIGURES * columnCount);
    this.#starts = [{ first: this.#figures.slice() }];
  }

  add(rows: SummedRows, isBackwards = false): void {
    const count = rows.numbers[0].length;
    // Data rows up to here are in `#last`. Making an object for every row would slow a clean file.
    let noted = 0;
    const rowAt = (step: number): number => (isBackwards ? count - 1 - step : step);
    const noteUpTo = (end: number): void => {
      for (let step = Math.max(noted, end - LAST_ROWS - 1); step < end; step++) {
        this.#last = [...this.#last.slice(-LAST_ROWS), { rows, row: rowAt(step) }];
      }
      noted = end;
    };
    for (let step = 0; step < count && !this.#hasGivenUp; step++) {
      const row = rowAt(step);
      this.#first ??= { rows, row };
      if (this.#rowsInGroup === 0 || this.#isNearASum(rows.numbers, row)) {
        noteUpTo(step);
        if (this.#closeGroup({ rows, row })) {
          noted++;
          continue;
        }
      }
      this.#addRow(rows.numbers, row, 1);
      if (++this.#rowsInGroup === 1) this.#current.second = this.#figures.slice();
    }
    noteUpTo(count);
  }

  /** The numbers of the rows that are totals. */
  finish(): number[] {
    if (this.#hasGivenUp) return [];
    const last = [...this.#last];
    for (let tries = Math.min(LAST_ROWS, last.length - 1); tries > 0; tries--) {
      const [neighbour, row] = last.slice(-2);
      if (!this.#takeEdge(row, neighbour)) break;
      last.pop();
      this.#rowsInGroup--;
    }
    const neighbour = last.at(-1);
    if (this.#first && neighbour) this.#takeEdge(this.#first, neighbour);
    return !this.#takesLikely || this.#isPattern() ? this.#totals : [];
  }

  get #current(): Start {
    return this.#starts[this.#starts.length - 1];
  }

  get #hasGivenUp(): boolean {
    return this.#takesLikely && this.#rowsInGroup > LONGEST_LIKELY_GROUP;
  }

  /** Every row is in a group, and the groups do not merely repeat, as made-up figures often do. */
  #isPattern(): boolean {
    return this.#rowsInGroup <= 0 && this.#figuresSeen.size > 1;
  }

  #keep({ rows, row }: RowAt): void {
    if (this.#figuresSeen.size < 2)
      this.#figuresSeen.add(rows.numbers.map((values) => values[row]).join());
    this.#totals.push(rows.rowsBefore + row);
  }

  /** A quick look, which nearly every row of data fails. */
  #isNearASum(numbers: readonly Float64Array[], row: number): boolean {
    const table = this.#starts[0];
    const group = this.#current;
    return (
      this.#isNear(numbers, row, group) || (group !== table && this.#isNear(numbers, row, table))
    );
  }

  #isNear(
    numbers: readonly Float64Array[],
    row: number,
    { first, second = first }: Start,
  ): boolean {
    const figures = this.#figures;
    for (let column = 0; column < numbers.length; column++) {
      const value = numbers[column][row];
      const reach = 2 * ROUNDING.sum * Math.abs(value);
      const before = figures[FIGURES * column] - value;
      if (Math.abs(before - first[FIGURES * column]) < reach) return true;
      if (Math.abs(before - second[FIGURES * column]) < reach) return true;
    }
    return false;
  }

  #addRow(numbers: readonly Float64Array[], row: number, times: 1 | -1): void {
    const figures = this.#figures;
    for (let column = 0; column < numbers.length; column++) {
      const value = numbers[column][row];
      if (Number.isNaN(value)) continue;
      figures[FIGURES * column] += times * value;
      figures[FIGURES * column + 1] += times * Math.abs(value);
      figures[FIGURES * column + 2] += times;
      figures[FIGURES * column + 3] += times * Number(value !== 0);
    }
  }

  /** Returns true if the row is the total of the rows since some start. */
  #closeGroup(at: RowAt): boolean {
    const neighbour = this.#last.at(-1);
    if (!neighbour) return false;
    const top = this.#starts.length - 1;
    // A total of a higher level comes straight after a subtotal.
    const lowest = this.#rowsInGroup === 0 ? Math.max(0, top - MOST_GROUPS) : top;
    for (let level = top; level >= 0; level = level > lowest ? level - 1 : Math.min(0, level - 1)) {
      const start = this.#starts[level];
      if (!this.#isNear(at.rows.numbers, at.row, start)) continue;
      const found = [start.first, start.second ?? start.first].map((since) =>
        this.#compare(at, neighbour, since),
      );
      const isFirst = this.#totals.length === 0;
      const isLikely = isFirst
        ? found.some((evidence) => isLikelyTotal(evidence) && evidence.terms > 1)
        : isLikelyTotal(found[0]);
      if (!found.some(isSureTotal) && !(this.#takesLikely && isLikely)) continue;
      this.#keep(at);
      this.#starts.splice(level + 1, Infinity, { first: this.#figures.slice() });
      if (this.#starts.length > 2 * MOST_GROUPS) this.#starts.splice(1, MOST_GROUPS);
      this.#rowsInGroup = 0;
      return true;
    }
    return false;
  }

  /** Takes a row out of the sums if it is the total of all the others. */
  #takeEdge(at: RowAt, neighbour: RowAt): boolean {
    this.#addRow(at.rows.numbers, at.row, -1);
    const isTotal = isEdgeTotal(this.#compare(at, neighbour, this.#starts[0].first));
    if (isTotal) this.#keep(at);
    else this.#addRow(at.rows.numbers, at.row, 1);
    return isTotal;
  }

  #compare({ rows, row }: RowAt, neighbour: RowAt, since: Float64Array): TotalEvidence {
    const sums = rows.numbers.map((_, column): Sum => {
      const at = FIGURES * column;
      const [sum, size, values, nonZero] = [0, 1, 2, 3].map(
        (figure) => this.#figures[at + figure] - since[at + figure],
      );
      return { sum, size, values, nonZero, error: 1e-11 * this.#figures[at + 1] };
    });
    const numbers = rows.numbers.map((values) => values[row]);
    return compareWithSums(
      { numbers, cells: rows.cells(row), neighbour: neighbour.rows.cells(neighbour.row) },
      sums,
    );
  }
}
