import { InputError } from "../../common/input-error.js";
import { F } from "../../dataframe/index.js";
import { rowBlock, type Block } from "../block.js";
import { checkColumnCount } from "../limits.js";
import type { ForcedColumns } from "../options.js";
import type { PlannedColumn } from "../profile/plan-column.js";
import { needsEveryRow, Profiler, sampleRows } from "../profile/profiler.js";
import type { RawCell } from "../table.js";
import { presentText } from "../frame/convert.js";
import type { RawFrame } from "./raw-frame.js";
import { collectCells, type RemoteSource } from "./source.js";

/** Judges the columns from a sample, and has Spark look at all rows of those that it would leave out. */
export async function profileRemote(
  source: RemoteSource,
  raw: RawFrame,
  forced: ForcedColumns,
): Promise<{ planned: PlannedColumn[]; sample: Block; sawEveryRow: boolean }> {
  const { context, label } = source;
  checkColumnCount(raw.names.length, label);
  const limit = sampleRows(raw.names.length);
  const sample = await collectCells(
    source,
    raw.frame,
    raw.columns.map(({ cell }) => cell),
    limit,
  );
  if (sample.length === 0) throw new InputError(`${label} has no rows`);
  const batchOf = (rows: readonly RawCell[][]): Block =>
    rowBlock(
      rows.map((cells, at) => ({
        cells: cells.map((cell, position) =>
          raw.columns[position].nested && cell !== null ? { cell } : cell,
        ),
        line: at + 1,
      })),
      { label, unit: "row", delimiter: raw.delimiter },
    );
  const profiler = new Profiler(raw, context);
  const batch = batchOf(sample);
  profiler.add(batch);
  if (sample.length < limit) {
    return {
      planned: profiler.plan(forced, sample.length, context.warnings),
      sample: batch,
      sawEveryRow: true,
    };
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
    .map((column) => (spreads.get(column.position)?.repeats ? asCategory(column) : column));
  return { planned, sample: batch, sawEveryRow: false };
}

function asCategory(column: PlannedColumn): PlannedColumn {
  return { ...column, profile: { ...column.profile, kind: "category", leftOut: undefined } };
}

interface Spread {
  readonly least: RawCell;
  readonly greatest: RawCell;
  /** It seemed to be an id or text, but each value occurs twice or more on average. */
  readonly repeats: boolean;
}

async function measureSpreads(
  source: RemoteSource,
  raw: RawFrame,
  columns: readonly PlannedColumn[],
): Promise<Map<number, Spread>> {
  if (columns.length === 0) return new Map();
  const measures = columns.map(({ position, missingValues, profile: { kind }, tally }) => {
    const text = presentText(raw.columns[position].cell, raw.columns[position].type, missingValues);
    const repeats =
      (kind === "id" || kind === "text") && tally.words.sentences === 0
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
