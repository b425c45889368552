import type { Block } from "../block.js";
import { columnReader } from "../profile/convert.js";
import type { PlannedColumn } from "../profile/plan-column.js";
import { sampleRows } from "../profile/profiler.js";
import { RunningSums, type SummedRows } from "./running-sums.js";

/** More columns would add time to every clean file, and little evidence. */
const MOST_SUMMED_COLUMNS = 8;

/** The columns whose sums tell a total. */
export function summedColumns(planned: readonly PlannedColumn[]): PlannedColumn[] {
  return planned.filter(({ profile }) => profile.kind === "numeric").slice(0, MOST_SUMMED_COLUMNS);
}

/**
 * Finds the totals and subtotals among a table's rows by adding them up, file by file. Those that
 * stand above their groups are found only in a file that is short enough to hold.
 */
export class TotalFinder {
  readonly #width: number;
  readonly #plan: () => readonly PlannedColumn[];
  /** The first blocks wait until there are enough of them to say which columns hold numbers. */
  readonly #waiting: Block[] = [];
  #waitingRows = 0;
  #readers: ReturnType<typeof columnReader>[] = [];
  #file: FileSums | undefined;
  #rows = 0;
  #totals: number[] = [];

  /** `plan` judges the columns by the blocks so far. */
  constructor(width: number, plan: () => readonly PlannedColumn[]) {
    this.#width = width;
    this.#plan = plan;
  }

  add(block: Block): void {
    this.#waiting.push(block);
    this.#waitingRows += block.rowCount;
    if (this.#waitingRows >= sampleRows(this.#width)) this.#addWaiting();
  }

  /** The numbers of the rows that are totals, from 0 and in order. */
  finish(): number[] {
    this.#addWaiting();
    this.#endFile();
    return this.#totals;
  }

  #addWaiting(): void {
    for (const block of this.#waiting.splice(0)) {
      if (this.#file?.label !== block.source.label) {
        this.#endFile();
        // Each file has a decimal mark of its own.
        this.#readers = summedColumns(this.#plan()).map(columnReader);
      }
      const readers = this.#readers;
      this.#file ??= new FileSums(block.source.label, readers.length, sampleRows(this.#width));
      if (readers.length > 0)
        this.#file.add({
          rowsBefore: this.#rows,
          numbers: readers.map((read) => read(block) as Float64Array),
          cells: (row) => Array.from({ length: this.#width }, (_, at) => block.cell(row, at)),
        });
      this.#rows += block.rowCount;
    }
  }

  #endFile(): void {
    this.#totals = this.#totals.concat(this.#file?.finish().sort((a, b) => a - b) ?? []);
    this.#file = undefined;
  }
}

/** Tries each way in which totals may be laid out in one file, and keeps the one that explains most. */
class FileSums {
  readonly #columnCount: number;
  readonly #downwards: readonly RunningSums[];
  #held: SummedRows[] = [];
  #room: number;

  constructor(
    readonly label: string,
    columnCount: number,
    mostHeldRows: number,
  ) {
    this.#columnCount = columnCount;
    this.#downwards = this.#start();
    this.#room = mostHeldRows;
  }

  add(rows: SummedRows): void {
    for (const sums of this.#downwards) sums.add(rows);
    this.#room -= rows.numbers[0].length;
    if (this.#room >= 0) this.#held.push(rows);
    else this.#held = [];
  }

  finish(): number[] {
    const upwards = this.#start();
    for (const rows of this.#held.toReversed()) for (const sums of upwards) sums.add(rows, true);
    return [...this.#downwards, ...upwards]
      .map((sums) => sums.finish())
      .reduce((best, found) => (found.length > best.length ? found : best));
  }

  #start(): RunningSums[] {
    return [false, true].map((takesLikely) => new RunningSums(this.#columnCount, takesLikely));
  }
}
