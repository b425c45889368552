import { F, T, type Column, type DataFrame } from "../../../dataframe/index.js";
import { InputError } from "../../../input-error.js";
import { nameKey } from "../column-names.js";
import { checkColumnCount } from "../limits.js";
import type { ForcedColumns } from "../options.js";
import { MISSING_TEXT, MISSING_VALUE } from "../profile/missing.js";
import type { PlannedColumn } from "../profile/plan-column.js";
import { needsEveryRow, Profiler, sampleRows } from "../profile/profiler.js";
import { selectColumns } from "../select.js";
import type { RawBatch, RawCell } from "../table.js";
import type { InputDescription, LoadOptions } from "../types.js";
import { counted, firstWarnings, quote } from "../wording.js";
import { presentText, sparkValue } from "./convert.js";
import { explain, labelOf, openOnCluster, type ClusterSource } from "./open.js";
import type { RawFrame } from "./raw-frame.js";

/** Judges the columns from a sample, and has Spark check on every row what a sample cannot tell. */
export async function loadOnCluster(
  source: ClusterSource,
  forced: ForcedColumns,
  options: LoadOptions,
): Promise<InputDescription & { data: DataFrame }> {
  if (options.rowNumber !== undefined)
    throw new InputError("rowNumber needs an input on this machine");
  try {
    const raw = await openOnCluster(source);
    const { planned, sawEveryRow } = await profile(source, raw, forced);
    const chosen = selectColumns(planned, options);
    await reportFaults(source, raw, sawEveryRow ? [] : chosen);
    const values = chosen.map((column) => valueOf(raw, column).alias(column.profile.name));
    return {
      format: raw.format,
      data: raw.frame.select(...values),
      columns: planned.map((column) => column.profile),
      warnings: firstWarnings(source.context.warnings),
    };
  } catch (error) {
    throw explain(error, source);
  }
}

function valueOf(raw: RawFrame, column: PlannedColumn): Column {
  const { cell, type } = raw.columns[column.position];
  return sparkValue(cell, type, column);
}

/** Rows as lists of cells. */
async function collectCells(
  { action }: ClusterSource,
  frame: DataFrame,
  cells: readonly Column[],
  limit = 1,
): Promise<RawCell[][]> {
  const rows = await frame
    .select(...cells.map((cell, at) => cell.alias(`v${at}`)))
    .limit(limit)
    .collect(action);
  return rows.map((row) => Object.values(row) as RawCell[]);
}

async function profile(
  source: ClusterSource,
  raw: RawFrame,
  forced: ForcedColumns,
): Promise<{ planned: PlannedColumn[]; sawEveryRow: boolean }> {
  const { context } = source;
  const label = labelOf(source.input);
  checkColumnCount(raw.names.length, label);
  const limit = sampleRows(raw.names.length);
  const sample = await collectCells(
    source,
    raw.frame,
    raw.columns.map(({ cell }) => cell),
    limit,
  );
  if (sample.length === 0) throw new InputError(`${label} has no rows`);
  const batchOf = (rows: readonly RawCell[][]): RawBatch => ({
    place: (line) => `row ${line} of ${label}`,
    rows: rows.map((cells, at) => ({
      cells: cells.map((cell, position) =>
        raw.columns[position].nested && cell !== null ? { cell } : cell,
      ),
      line: at + 1,
    })),
  });
  const profiler = new Profiler(raw, context);
  profiler.add(batchOf(sample));
  if (sample.length < limit) {
    return { planned: profiler.plan(forced, sample.length, context.warnings), sawEveryRow: true };
  }

  const doubtful = profiler.plan(forced, undefined, new Set()).filter(needsEveryRow);
  const spreads = await measureSpreads(source, raw, doubtful);
  // The least and greatest values stand in for a column that had one value or none in the sample.
  const uniform = doubtful.filter(
    ({ profile: { kind } }) => kind === "constant" || kind === "empty",
  );
  const extremes = (["least", "greatest"] as const).map((end) =>
    raw.names.map((_, position) => spreads.get(position)?.[end]),
  );
  await profiler.recount(
    uniform.map(({ position }) => position),
    [batchOf(extremes)],
  );
  const planned = profiler
    .plan(forced, undefined, context.warnings)
    .map((column): PlannedColumn => {
      const repeats =
        spreads.get(column.position)?.repeats === true && column.tally.words.sentences === 0;
      if (
        !repeats ||
        !["id", "text"].includes(column.profile.kind) ||
        column.profile.type !== "string"
      )
        return column;
      return { ...column, profile: { ...column.profile, kind: "category", leftOut: undefined } };
    });
  return { planned, sawEveryRow: false };
}

interface Spread {
  readonly least: RawCell;
  readonly greatest: RawCell;
  /** Each value occurs twice or more on average. */
  readonly repeats: boolean;
}

async function measureSpreads(
  source: ClusterSource,
  raw: RawFrame,
  columns: readonly PlannedColumn[],
): Promise<Map<number, Spread>> {
  if (columns.length === 0) return new Map();
  const measures = columns.map(({ position, missingValues, profile: { kind } }) => {
    const text = presentText(raw.columns[position].cell, raw.columns[position].type, missingValues);
    const repeats =
      kind === "id" || kind === "text"
        ? F.approx_count_distinct(text).multiply(2).lte(F.count(text))
        : F.lit(false);
    return F.struct(
      F.min(text).alias("least"),
      F.max(text).alias("greatest"),
      repeats.alias("repeats"),
    );
  });
  const [spreads] = await collectCells(source, raw.frame, measures);
  return new Map(columns.map(({ position }, at) => [position, spreads[at] as Spread]));
}

/** Counts the rows that do not fit, and the cells of numeric columns that are no numbers. */
async function reportFaults(
  source: ClusterSource,
  raw: RawFrame,
  columns: readonly PlannedColumn[],
): Promise<void> {
  const { warnings, options } = source.context;
  const parsed = columns.filter(
    ({ profile: { type }, position }) =>
      type === "number" && raw.columns[position].type.kind === "string",
  );
  if (parsed.length === 0 && !raw.misfit) return;
  const measures = parsed.flatMap((column) => {
    const text = presentText(
      raw.columns[column.position].cell,
      T.string,
      options.missingValues ?? MISSING_TEXT,
    );
    const isGap = options.missingValues ? F.lit(false) : F.lower(text).isin(...MISSING_VALUE);
    const stray = F.when(valueOf(raw, column).isNull().and(isGap.not()), text);
    return [F.count(stray), F.max(stray)];
  });
  const [[misfits, ...strays]] = await collectCells(source, raw.frame, [
    F.count_if(raw.misfit ?? F.lit(false)),
    ...measures,
  ]);

  const label = labelOf(source.input);
  if (Number(misfits) > 0) {
    warnings.add(
      `Found ${counted(Number(misfits), "row")} in ${label} whose cells do not fit the ` +
        `${counted(raw.names.length, "column")}. All values of such a row count as missing`,
    );
  }
  const headings = new Set(raw.names.map(nameKey));
  parsed.forEach(({ profile: { name } }, at) => {
    const [count, example] = [Number(strays[2 * at]), strays[2 * at + 1]];
    if (typeof example !== "string") return;
    if (headings.has(nameKey(example)))
      throw new InputError(`The files of ${label} do not all have the same header`);
    warnings.add(
      `In all of ${label}, column ${quote(name)} has ${counted(count, "cell")} without a number, ` +
        `read as missing, such as ${quote(example)}`,
    );
  });
}
