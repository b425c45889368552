import { InputError } from "../../common/input-error.js";
import { counted, quote } from "../../common/wording.js";
import { F, T, type Column } from "../../dataframe/index.js";
import { MISSING_TEXT, MISSING_VALUE } from "../cells/missing.js";
import { SIGNS } from "../cells/numbers.js";
import { presentText, sparkValue } from "../frame/convert.js";
import { mixedUnitsWarning, unitOf } from "../profile/currencies.js";
import type { PlannedColumn } from "../profile/plan-column.js";
import type { RawFrame } from "./raw-frame.js";
import { fileLabel, type RemoteSource } from "./source.js";

/** Past this share of cells that are no numbers, the client might not take a column for numbers. */
const MOST_UNREAD = 0.1;

/** What all rows show of a column of text that a sample showed to hold numbers or booleans. */
export interface Faults {
  readonly values: bigint;
  /** Cells that are neither a value nor a spelling of a missing one. */
  readonly unread: bigint;
  readonly example: string | null;
  /** A number that the other decimal mark would explain. */
  readonly otherMark: { cell: string; file: string | null; row: string } | null;
  readonly signs: readonly string[];
}

export function isParsed(raw: RawFrame, { profile: { type }, position }: PlannedColumn): boolean {
  return (type === "number" || type === "boolean") && raw.columns[position].type.kind === "string";
}

/** An aggregate that gives `Faults`. `row` is a row's text. */
export function measureFaults(
  { context: { options } }: RemoteSource,
  raw: RawFrame,
  column: PlannedColumn,
  row: Column,
): Column {
  const { cell } = raw.columns[column.position];
  const value = sparkValue(cell, T.string, column);
  const text = presentText(cell, T.string, options.missingValues ?? MISSING_TEXT);
  const isGap = options.missingValues ? F.lit(false) : F.lower(text).isin(...MISSING_VALUE);
  const unread = F.when(value.isNull(), F.when(isGap.not(), text));

  const { mark, tally, profile } = column;
  const other = { ...column, mark: mark === "point" ? "comma" : "point" } as const;
  const fitsOnlyOther = value.isNull().and(sparkValue(cell, T.string, other).isNotNull());
  // With no mark in the sample the point was taken for lack of evidence, so `1,250` is in doubt too.
  const isUnproven =
    mark === "point" &&
    [...tally.marks.values()].every(({ point, either }) => point.count + either.count === 0);
  const isInDoubt = isUnproven
    ? fitsOnlyOther.or(cell.rlike("^[^.,]*\\d,\\d{3}[^\\d.,]*$"))
    : fitsOnlyOther;
  const asksMark = profile.type === "number" && !options.decimal;
  const place = F.struct({ cell, file: raw.file ?? F.lit(null, T.string), row });
  const sign = tally.units.size === 1 ? F.regexp_extract(cell, SIGNS, 0) : F.lit("");
  const ends = [F.min, F.max].map((end) => F.coalesce(end(F.nullif(sign, F.lit(""))), F.lit("")));
  return F.struct({
    values: F.count(value),
    unread: F.count(unread),
    example: F.max(unread),
    otherMark: asksMark ? F.min(F.when(isInDoubt, place)) : F.lit(null, T.string),
    signs: F.array(...ends),
  });
}

/** Warns of a few cells that are read as missing, and throws where the sample was misleading. */
export function reportFaults(
  source: RemoteSource,
  { profile: { name, type }, mark }: PlannedColumn,
  { values, unread, example, otherMark, signs }: Faults,
  isForced: boolean,
): void {
  const { label, context } = source;
  if (otherMark) {
    throw new InputError(
      `Column ${quote(name)} was judged to have a decimal ${mark}, but has ${quote(otherMark.cell)} in the ` +
        `line ${quote(otherMark.row)} of ${fileLabel(source, otherMark.file)}. ` +
        `--decimal sets the mark, and numbers with the other one are then missing`,
    );
  }
  const units = new Set(signs.flatMap((sign) => unitOf(sign) ?? []));
  if (units.size > 1) context.warnings.add(mixedUnitsWarning(name, [...units].map(quote)));
  if (example === null) return;
  const found = `In all of ${label}, column ${quote(name)} has ${counted(Number(unread), "cell")} without a ${type}`;
  const tolerated = type === "number" ? Math.max(1, MOST_UNREAD * Number(values + unread)) : 0;
  if (unread > tolerated && !isForced) {
    throw new InputError(
      `${found}, such as ${quote(example)}. --categorical reads it as categories, ` +
        `and --missing-values names words that stand for no value`,
    );
  }
  context.warnings.add(`${found}, read as missing, such as ${quote(example)}`);
}
