import { rm } from "node:fs/promises";
import { InputError } from "../../common/input-error.js";
import { firstWarnings } from "../../common/wording.js";
import type { Block } from "../block.js";
import type { LocalFiles } from "../listing/locate.js";
import { openFiles, type OpenedFiles } from "../open/open-table.js";
import type { Scratch } from "../files/scratch.js";
import { checkUnchanged } from "../files/source-file.js";
import type { InspectOptions } from "../options.js";
import { columnReader } from "../profile/convert.js";
import type { PlannedColumn } from "../profile/plan-column.js";
import { needsEveryRow, Profiler, sampleRows } from "../profile/profiler.js";
import type { TablePart } from "../table.js";
import { TotalFinder, withoutTotals } from "../totals/total-finder.js";
import type { ColumnValues, LocalInput } from "../types.js";
import { copyEarly, suitsEarlyCopy, type EarlyCopy } from "./early-copy.js";

/** Local files whose columns have been judged. */
export interface ProfiledFiles extends OpenedFiles {
  readonly planned: readonly PlannedColumn[];
  readonly description: LocalInput;
  readonly earlyCopy?: EarlyCopy;
  /** Reads the table again, or fails if a file has changed. */
  read(part?: TablePart): AsyncIterable<Block>;
}

/** Reads text from end to end. Of a typed format it reads only as much as the judgement needs. */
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
  const width = table.names.length;

  let totals: readonly number[] = [];
  async function* read(part?: TablePart): AsyncGenerator<Block> {
    await Promise.all(files.map(checkUnchanged));
    for await (const block of withoutTotals(table.read(part), totals, warnings)) {
      options.signal?.throwIfAborted();
      yield block;
    }
    await Promise.all(files.map(checkUnchanged));
  }

  let profiler = new Profiler(table, context);
  let finder: TotalFinder | undefined;
  const guess = (forced = {}): PlannedColumn[] => profiler.plan(forced, undefined, new Set());
  /** Starts the judgement afresh, and passes on each block once it is counted. */
  async function* judged(): AsyncGenerator<Block> {
    profiler = new Profiler(table, context);
    const seeksTotals = /csv|xlsx/.test(format) && !options.keepTotals && totals.length === 0;
    finder = seeksTotals ? new TotalFinder(width, guess) : undefined;
    for await (const block of read({ rowLimit: table.stored && sampleRows(width) })) {
      const isFirst = profiler.rows === 0;
      profiler.add(block);
      finder?.add(block);
      // A misspelt name should not have to wait for the end of a large file.
      if (isFirst && format !== "json") profiler.checkNames(options);
      yield block;
    }
  }
  const judge = async (mostRows = Infinity): Promise<void> => {
    let rows = 0;
    for await (const { rowCount } of judged()) if ((rows += rowCount) >= mostRows) return;
  };

  const fileBytes = files.reduce((sum, { size }) => sum + size, 0);
  let earlyCopy: EarlyCopy | undefined;
  if (options.loadsFeatures && format === "csv" && suitsEarlyCopy(fileBytes, width)) {
    await judge(sampleRows(width));
    earlyCopy = await copyEarly(judged(), guess(options), scratch.file("parquet"));
  }
  if (!earlyCopy) await judge();
  totals = finder?.finish() ?? [];
  if (totals.length > 0) {
    if (earlyCopy) await rm(earlyCopy.path);
    earlyCopy = undefined;
    await judge();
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

  const description: LocalInput = {
    format,
    files: location.copied ? [] : location.files.map(({ path }) => path),
    rowCount,
    columns: planned.map(({ profile }) => profile),
    warnings: firstWarnings(warnings),
    async *batches(needed) {
      const readers = planned.map(columnReader);
      const positions = planned.map(({ position }) => position);
      for await (const block of read({ columns: needed?.map((column) => positions[column]) })) {
        const known: (ColumnValues | undefined)[] = [];
        yield { block, positions, values: (column) => (known[column] ??= readers[column](block)) };
      }
    },
  };
  return { ...opened, planned, description, earlyCopy, read };
}
