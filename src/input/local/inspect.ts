import { InputError } from "../../common/input-error.js";
import { firstWarnings } from "../../common/wording.js";
import { blockOf } from "../block.js";
import type { LocalFiles } from "../files/locate.js";
import { openFiles, type OpenedFiles } from "../files/open-table.js";
import type { Scratch } from "../files/scratch.js";
import { checkUnchanged } from "../files/source-file.js";
import type { InspectOptions } from "../options.js";
import { columnReader, converterFor } from "../profile/convert.js";
import type { PlannedColumn } from "../profile/plan-column.js";
import { needsEveryRow, Profiler, sampleRows } from "../profile/profiler.js";
import { cellText, type RawBatch, type RawRow, type TablePart } from "../table.js";
import { TotalFinder } from "../totals/total-finder.js";
import { withoutTotals } from "../totals/without-totals.js";
import type { CellValue, ColumnValues, InputRow, LocalInput } from "../types.js";
import { copyEarly, suitsEarlyCopy, type EarlyCopy } from "./early-copy.js";

/** Local files whose columns have been judged. */
export interface ProfiledFiles extends OpenedFiles {
  readonly planned: readonly PlannedColumn[];
  readonly description: LocalInput;
  readonly earlyCopy?: EarlyCopy;
  /** Reads the table again, or fails if a file has changed. */
  read(part?: TablePart): AsyncIterable<RawBatch>;
}

/** Reads text from end to end. Of Parquet and ORC it reads only as much as the judgement needs. */
export async function inspectFiles(
  location: LocalFiles,
  options: InspectOptions,
  scratch: Scratch,
  warnings: Set<string>,
): Promise<ProfiledFiles> {
  const context = { options, warnings };
  const [first, ...others] = location.files;
  const subject = others.length === 0 ? first.label : `The input, from ${first.label} on,`;
  const opened = await openFiles(location, scratch, context);
  if (!opened) throw new InputError(`${subject} has no rows`);
  const { table, format, files } = opened;

  let totals: readonly number[] = [];
  async function* read(part?: TablePart): AsyncGenerator<RawBatch> {
    await Promise.all(files.map(checkUnchanged));
    for await (const batch of withoutTotals(
      table.read(part),
      totals,
      table.names.length,
      warnings,
    )) {
      options.signal?.throwIfAborted();
      yield batch;
    }
    await Promise.all(files.map(checkUnchanged));
  }

  let profiler = new Profiler(table, context);
  const width = table.names.length;
  const guess = (forced = {}): PlannedColumn[] => profiler.plan(forced, undefined, new Set());
  const finder =
    (format === "csv" || format === "xlsx") && !options.keepTotals
      ? new TotalFinder(width, guess)
      : undefined;
  async function* judged(): AsyncGenerator<RawBatch> {
    let checked = false;
    for await (const batch of read({ rowLimit: table.stored && sampleRows(width) })) {
      profiler.add(batch);
      finder?.add(batch);
      // A misspelt name should not have to wait for the end of a large file.
      if (!checked && format !== "json") profiler.checkNames(options);
      checked = true;
      yield batch;
    }
  }
  const batches = judged();
  const fileBytes = files.reduce((sum, { size }) => sum + size, 0);
  let earlyCopy: EarlyCopy | undefined;
  if (options.loadsFeatures && format === "csv" && suitsEarlyCopy(fileBytes, width)) {
    earlyCopy = await copyEarly(batches, width, () => guess(options), scratch);
  }
  while (!(await batches.next()).done);
  totals = finder?.finish() ?? [];
  if (totals.length > 0) {
    earlyCopy = undefined;
    profiler = new Profiler(table, context);
    for await (const batch of read()) profiler.add(batch);
  }
  const rowCount = table.stored?.rowCount ?? profiler.rows;
  if (rowCount === 0) throw new InputError(`${subject} has no rows`);
  if (profiler.rows < rowCount) {
    const doubtful = profiler.plan(options, rowCount, new Set()).filter(needsEveryRow);
    const columns = doubtful.map(({ position }) => position);
    if (columns.length > 0) await profiler.recount(columns, read({ columns }));
  }
  const planned = profiler.plan(options, rowCount, warnings);
  if (planned.length === 0) throw new InputError(`${subject} has no columns`);

  const Row = rowClass(planned);
  const description: LocalInput = {
    format,
    files: location.copied ? [] : location.files.map(({ path }) => path),
    rowCount,
    columns: planned.map(({ profile }) => profile),
    warnings: firstWarnings(warnings),
    async *rows() {
      for await (const { rows } of read()) yield rows.map((row) => new Row(row));
    },
    async *batches(needed) {
      const readers = planned.map(columnReader);
      const positions = planned.map(({ position }) => position);
      for await (const batch of read({ columns: needed?.map((column) => positions[column]) })) {
        const block = blockOf(batch);
        const known: (ColumnValues | undefined)[] = [];
        yield { block, positions, values: (column) => (known[column] ??= readers[column](block)) };
      }
    },
  };
  return { ...opened, planned, description, earlyCopy, read };
}

/** Rows that work out their text and their values only when asked, as both are costly. */
function rowClass(planned: readonly PlannedColumn[]): new (raw: RawRow) => InputRow {
  const converters = planned.map(converterFor);
  return class {
    readonly #raw: RawRow;
    #cells: string[] | undefined;
    #values: CellValue[] | undefined;

    constructor(raw: RawRow) {
      this.#raw = raw;
    }

    get cells(): string[] {
      const written = this.#raw.written ?? this.#raw.cells;
      return (this.#cells ??= planned.map(({ position }) => cellText(written[position])));
    }

    get values(): CellValue[] {
      const { cells } = this.#raw;
      return (this.#values ??= planned.map(({ position }, at) => converters[at](cells[position])));
    }
  };
}
