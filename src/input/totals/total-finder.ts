import { counted } from "../../common/wording.js";
import { placeOf, sliceBlock, type Block } from "../block.js";
import { columnReader } from "../profile/convert.js";
import type { PlannedColumn } from "../profile/plan-column.js";
import { sampleRows } from "../profile/profiler.js";
import type { RawCell } from "../table.js";
import { RunningSums, type SummedRow } from "./running-sums.js";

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
  /** The first blocks wait until there are enough of them to say which columns hold numbers. */
  readonly #waiting: Block[] = [];
  #file: ReturnType<typeof sumFile> | undefined;
  #rows = { seen: 0, added: 0 };
  #totals: number[] = [];

  /** `plan` judges the columns by the blocks so far. */
  constructor(
    private readonly width: number,
    private readonly plan: () => readonly PlannedColumn[],
  ) {}

  add(block: Block): void {
    this.#waiting.push(block);
    if ((this.#rows.seen += block.rowCount) >= sampleRows(this.width)) this.#addWaiting();
  }

  /** The numbers of the rows that are totals, from 0 and in order. */
  finish(): number[] {
    this.#addWaiting();
    return this.#totals.concat(this.#file?.finish() ?? []).sort((a, b) => a - b);
  }

  #addWaiting(): void {
    for (const block of this.#waiting.splice(0)) {
      if (this.#file?.label !== block.source.label) {
        this.#totals = this.#totals.concat(this.#file?.finish() ?? []);
        // The columns are judged anew, since each file has a decimal mark of its own.
        this.#file = sumFile(block.source.label, summedColumns(this.plan()), this.width);
      }
      this.#file.add(block, this.#rows.added);
      this.#rows.added += block.rowCount;
    }
  }
}

/** Leaves out, with a warning, the rows that have these numbers, and any block that has no rows. */
export async function* withoutTotals(
  blocks: AsyncIterable<Block>,
  totals: readonly number[],
  warnings: Set<string>,
): AsyncGenerator<Block> {
  let [rowsBefore, next] = [0, 0];
  for await (const block of blocks) {
    for (let start = 0; start < block.rowCount;) {
      const end = Math.min(block.rowCount, (totals.at(next) ?? Infinity) - rowsBefore);
      if (end > start) yield sliceBlock(block, start, end);
      if (end < block.rowCount && next++ === 0) {
        const where = `${totals.length > 1 ? ", first" : ""} on ${placeOf(block.source, block.line(end))}`;
        warnings.add(
          `Skipped ${counted(totals.length, "row")} of totals${where}. --keep-totals reads such rows as data`,
        );
      }
      start = end + 1;
    }
    rowsBefore += block.rowCount;
  }
}

/** Tries each way in which totals may be laid out in one file, and keeps the one that explains most. */
function sumFile(
  label: string,
  columns: readonly PlannedColumn[],
  width: number,
): { label: string; add(block: Block, rowsBefore: number): void; finish(): number[] } {
  const readers = columns.map(columnReader);
  const start = (): RunningSums[] =>
    [false, true].map((byPattern) => new RunningSums(columns.length, byPattern));
  const [downwards, upwards] = [start(), start()];
  let held: SummedRow[] | undefined = [];
  const add = (block: Block, rowsBefore: number): void => {
    const numbers = readers.map((read) => read(block) as Float64Array);
    const cells = (row: number): RawCell[] =>
      Array.from({ length: width }, (_, at) => block.cell(row, at));
    for (let row = 0; row < block.rowCount && columns.length > 0; row++) {
      const summed = { row, index: rowsBefore + row, numbers, cells };
      for (const sums of downwards) sums.add(summed);
      if (held && held.push(summed) > sampleRows(width)) held = undefined;
    }
  };
  const finish = (): number[] => {
    for (const summed of held?.reverse() ?? []) for (const sums of upwards) sums.add(summed);
    const found = [...downwards, ...upwards].map((sums) => sums.finish());
    return found.reduce((best, other) => (other.length > best.length ? other : best));
  };
  return { label, add, finish };
}
