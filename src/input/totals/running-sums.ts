import type { RawCell } from "../table.js";
import { compareWithSums, isEdgeTotal, isLikelyTotal, isSureTotal } from "./judge-total.js";
import { ROUNDING, type TotalEvidence } from "./judge-total.js";

/** A column's running figures lie side by side: its sum, its size, its values, those not 0. */
const FIGURES = 4;
/** This many rows at the end may be totals, averages and the like. */
const LAST_ROWS = 3;
/** A total of subtotals is looked for over this many groups, and over the whole table. */
const MOST_GROUPS = 200;
/** Subtotals that only their pattern shows are looked for in groups of up to this many rows. */
const LONGEST_LIKELY_GROUP = 1000;

/** A row of a block, with the block's values in the columns that are added up. */
export interface SummedRow {
  readonly row: number;
  /** The row's number in the whole table. */
  readonly index: number;
  readonly numbers: readonly Float64Array[];
  readonly cells: (row: number) => readonly RawCell[];
}

/**
 * The running figures where a group starts, and after its first row. That may be a heading, a
 * total on top, or a group of one that needs no subtotal.
 */
type Start = [Float64Array, Float64Array];

/** Goes through a table's rows in one direction, and finds those that add up the ones before. */
export class RunningSums {
  readonly #figures: Float64Array;
  /** The table's start, and that of each group since the last total of a higher level. */
  readonly #starts: Start[];
  /** The figures of each total, by its row's number. */
  readonly #totals = new Map<number, string>();
  /** The first row, and the latest rows of data. */
  #first: SummedRow | undefined;
  readonly #last: SummedRow[] = [];
  #rowsInGroup = 0;

  /** With `byPattern`, it finds subtotals that divide the whole table among them, or nothing. */
  constructor(
    columnCount: number,
    private readonly byPattern: boolean,
  ) {
    this.#figures = new Float64Array(FIGURES * columnCount);
    this.#starts = [[this.#figures.slice(), this.#figures.slice()]];
  }

  get #hasGivenUp(): boolean {
    return this.byPattern && this.#rowsInGroup > LONGEST_LIKELY_GROUP;
  }

  add(at: SummedRow): void {
    if (this.#hasGivenUp) return;
    this.#first ??= at;
    if (this.#closeGroup(at)) return;
    this.#addRow(at, 1);
    if (this.#last.push(at) > LAST_ROWS + 1) this.#last.shift();
    if (++this.#rowsInGroup === 1) this.#starts[this.#starts.length - 1][1] = this.#figures.slice();
  }

  /** The numbers of the rows that are totals. */
  finish(): number[] {
    const last = this.#last;
    if (this.#hasGivenUp) return [];
    while (last.length > 1 && this.#takeEdge(last[last.length - 1], last[last.length - 2])) {
      last.pop();
      this.#rowsInGroup--;
    }
    if (this.#first && last.length > 0) this.#takeEdge(this.#first, last[last.length - 1]);
    // Groups that merely repeat, as made-up figures often do, are no pattern.
    const isPattern = this.#rowsInGroup <= 0 && new Set(this.#totals.values()).size > 1;
    return !this.byPattern || isPattern ? [...this.#totals.keys()] : [];
  }

  #keep({ index, numbers, row }: SummedRow): void {
    this.#totals.set(index, numbers.map((values) => values[row]).join());
  }

  /** A quick look, which nearly every row of data fails. */
  #isNearSum({ numbers, row }: SummedRow, start: Start): boolean {
    for (let column = 0; column < numbers.length; column++) {
      const value = numbers[column][row];
      const reach = 2 * ROUNDING.sum * Math.abs(value);
      const before = this.#figures[FIGURES * column] - value;
      if (Math.abs(before - start[0][FIGURES * column]) < reach) return true;
      if (Math.abs(before - start[1][FIGURES * column]) < reach) return true;
    }
    return false;
  }

  #addRow({ numbers, row }: SummedRow, times: 1 | -1): void {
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
  #closeGroup(at: SummedRow): boolean {
    const top = this.#starts.length - 1;
    // A total of a higher level comes straight after a subtotal.
    const lowest = this.#rowsInGroup === 0 ? Math.max(0, top - MOST_GROUPS) : top;
    for (let level = top; level >= 0; level = level > lowest ? level - 1 : Math.min(0, level - 1)) {
      if (this.#last.length === 0 || !this.#isNearSum(at, this.#starts[level])) continue;
      const neighbour = this.#last[this.#last.length - 1];
      const found = this.#starts[level].map((since) => this.#compare(at, neighbour, since));
      const isLikely =
        this.#totals.size === 0
          ? found.some((evidence) => isLikelyTotal(evidence) && evidence.terms > 1)
          : isLikelyTotal(found[0]);
      if (!found.some(isSureTotal) && !(this.byPattern && isLikely)) continue;
      this.#keep(at);
      this.#starts.splice(level + 1, Infinity, [this.#figures.slice(), this.#figures.slice()]);
      if (this.#starts.length > 2 * MOST_GROUPS) this.#starts.splice(1, MOST_GROUPS);
      this.#rowsInGroup = 0;
      return true;
    }
    return false;
  }

  /** Takes a row out of the sums if it is the total of all the others. */
  #takeEdge(at: SummedRow, neighbour: SummedRow): boolean {
    this.#addRow(at, -1);
    const isTotal = isEdgeTotal(this.#compare(at, neighbour, this.#starts[0][0]));
    if (isTotal) this.#keep(at);
    else this.#addRow(at, 1);
    return isTotal;
  }

  #compare(
    { numbers, row, cells }: SummedRow,
    other: SummedRow,
    since: Float64Array,
  ): TotalEvidence {
    const grown = this.#figures.map((figure, at) => figure - since[at]);
    const sums = numbers.map((_, column) => {
      const [sum, size, values, nonZero] = grown.subarray(FIGURES * column);
      return { sum, size, values, nonZero, error: 1e-11 * this.#figures[FIGURES * column + 1] };
    });
    const candidate = { cells: cells(row), neighbour: other.cells(other.row) };
    return compareWithSums({ ...candidate, numbers: numbers.map((values) => values[row]) }, sums);
  }
}
