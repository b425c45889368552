import { InputError } from "../../common/input-error.js";
import { firstWarnings } from "../../common/wording.js";
import type { Scratch } from "../files/scratch.js";
import { inspectFiles } from "../local/inspect.js";
import { loadFiles } from "../local/load.js";
import type { InspectOptions } from "../options.js";
import { selectColumns } from "../profile/select.js";
import { totalsWarning } from "../totals/without-totals.js";
import type { LoadedInput, LoadOptions } from "../types.js";
import { sparkValue } from "../frame/convert.js";
import { Faults } from "./faults.js";
import { fetchIfSmall, isColumnar } from "./fetch.js";
import { asInputError, openRemote } from "./open.js";
import { profileRemote } from "./profile.js";
import type { RawFrame } from "./raw-frame.js";
import { collectCells, type RemoteSource } from "./source.js";
import { GrandTotal, withoutRow } from "./totals.js";

type Loaded = Omit<LoadedInput, "local" | "close">;

/** Reads a path or a table on the cluster, by the same rules as a local file. */
export async function loadRemote(
  source: RemoteSource,
  settings: InspectOptions,
  options: LoadOptions,
  scratch: Scratch,
): Promise<Loaded> {
  if (options.rowNumber !== undefined)
    throw new InputError("rowNumber needs an input on this machine");
  try {
    const fetched = await fetchIfSmall(source, scratch);
    if (!fetched) return await readInSpark(source, settings, options);

    const { warnings } = source.context;
    const files = await inspectFiles(
      fetched.copies,
      { ...settings, ...source.action },
      scratch,
      warnings,
    );
    const { format, columns } = files.description;
    // Only Spark's own reading keeps the types in which these are stored.
    if (isColumnar(format) || (format === "json" && options.storedPrefix !== undefined)) {
      const afresh = { ...source, context: { ...source.context, warnings: new Set<string>() } };
      const typed = await readInSpark(afresh, settings, options).catch((error: unknown) => {
        if (!(asInputError(error, source) instanceof InputError)) throw error;
      });
      if (typed) return typed;
    }
    const data = await loadFiles(source.spark, files, scratch, { ...options, ...source.action });
    return {
      format,
      data,
      columns,
      warnings: files.description.warnings,
      copiedFrom: fetched.uris,
    };
  } catch (error) {
    throw asInputError(error, source);
  }
}

/** Leaves the input where it is, and refuses what Spark would read otherwise than the client. */
export async function readInSpark(
  source: RemoteSource,
  settings: InspectOptions,
  options: LoadOptions,
  opened?: RawFrame,
): Promise<Loaded> {
  const raw = opened ?? (await openRemote(source));
  const context = { ...source.context, warnings: new Set(source.context.warnings) };
  const { planned, sample, sawEveryRow } = await profileRemote(
    { ...source, context },
    raw,
    settings,
  );
  const chosen = selectColumns(planned, options);

  // Both look at every row, so they share one query.
  const faults = new Faults(raw, sawEveryRow ? [] : chosen, context);
  const total = new GrandTotal(source, raw, planned);
  const measures = [...faults.measures, ...total.measures];
  const [figures] = measures.length > 0 ? await collectCells(source, raw.frame, measures) : [[]];
  const totalCells = total.find(figures.slice(faults.measures.length), sample);
  if (totalCells && !opened) {
    source.context.warnings.add(totalsWarning(1, totalCells, `in ${source.label}`));
    return readInSpark(source, settings, options, withoutRow(raw, totalCells));
  }
  faults.report(figures, source.label);

  const values = chosen.map((column) => {
    const { cell, type } = raw.columns[column.position];
    return sparkValue(cell, type, column).alias(column.profile.name);
  });
  const { storedPrefix } = options;
  if (storedPrefix !== undefined) {
    for (const { position, profile } of planned) {
      values.push(raw.columns[position].stored.alias(storedPrefix + profile.name));
    }
  }
  return {
    format: raw.format,
    data: raw.frame.select(...values),
    columns: planned.map((column) => column.profile),
    warnings: firstWarnings(context.warnings),
  };
}
