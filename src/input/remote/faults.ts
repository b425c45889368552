import { InputError } from "../../common/input-error.js";
import { counted, quote } from "../../common/wording.js";
import { F, T, type Column } from "../../dataframe/index.js";
import { couldBeMissing, MISSING_VALUE } from "../cells/missing.js";
import { LOOK_ALIKES, magnitudePattern, SIGNS, type DecimalMark } from "../cells/numbers.js";
import { nameKey } from "../column-names.js";
import { isColumnar } from "../files/detect-format.js";
import { presentText, sparkValue } from "../frame/convert.js";
import { converterFor } from "../profile/convert.js";
import { mixedUnitsWarning, unitOf } from "../profile/currencies.js";
import type { PlannedColumn } from "../profile/plan-column.js";
import type { RawFrame } from "./raw-frame.js";
import { collectCells, FILE, numberedLines, type RemoteSource } from "./source.js";

/** Past this share of cells that are no numbers, the client might not take a column for numbers. */
const MOST_UNREAD = 0.1;

/** What all rows show of a column of text that a sample showed to hold numbers or booleans. */
export interface Faults {
  readonly cells: bigint;
  /** Cells that are neither a value nor a spelling of a missing one. */
  readonly unread: bigint;
  readonly example: string | null;
  /** A number that speaks for the other decimal mark. */
  readonly otherMark: string | null;
  /** The first and the last sign of a unit, in the order of text. */
  readonly signs: readonly (string | null)[];
}

/** Whether the column's values are read from text that may hold something else. */
export function mayHaveFaults(raw: RawFrame, column: PlannedColumn): boolean {
  const { type, asNumbers } = raw.columns[column.position];
  const isParsed = ["number", "boolean"].includes(column.profile.type) && type.kind === "string";
  return isParsed && !asNumbers?.(column);
}

/** Whether a word stands for no value in this column, and so is no fault. */
export function isGap({ context }: RemoteSource, column: PlannedColumn, word: string): boolean {
  const isUsual = !context.options.missingValues && couldBeMissing(word);
  return (isUsual || column.missingValues.has(word)) && converterFor(column)(word) === null;
}

/** An aggregate: the cells that Spark's own cast might not read to a finite value or to none. */
export function countOdd(source: RemoteSource, raw: RawFrame, column: PlannedColumn): Column {
  const { cell } = raw.columns[column.position];
  const number = String.raw`[+-]?\d{1,200}([${column.mark === "point" ? "." : ","}]\d*)?([eE][+-]?\d\d?)?`;
  const plain = column.profile.type === "number" ? number : "(?i:true|false)";
  const gaps = [...column.missingValues, ...MISSING_VALUE].filter(
    (word) => !/\d|inf/i.test(word) && isGap(source, column, word),
  );
  return F.count_if(
    cell
      .rlike(`^${plain}\\z`)
      .or(cell.isin("", ...gaps))
      .not(),
  );
}

/** An aggregate that gives `Faults`. */
export function measureFaults(
  { context: { options } }: RemoteSource,
  raw: RawFrame,
  column: PlannedColumn,
): Column {
  const { mark, tally, profile, position, missingValues } = column;
  const { cell } = raw.columns[position];
  const [own, other] = mark === "point" ? [".", ","] : [",", "."];
  // Most cells are plain, and cost only this one match.
  const isOdd = cell
    .rlike(profile.type === "number" ? `^-?\\d+([${own}]\\d+)?$` : "^(true|false)$")
    .not();
  const text = presentText(cell, T.string, missingValues);
  const isUsualGap = F.lower(text)
    .isin(...MISSING_VALUE)
    .and(!options.missingValues);
  const unread = F.when(
    isOdd.and(sparkValue(cell, T.string, column).isNull()).and(isUsualGap.not()),
    text,
  );

  const fits = (one: DecimalMark): Column =>
    F.translate(cell, LOOK_ALIKES.from, LOOK_ALIKES.to).rlike(
      `^(kr\\.|[^\\d.,])*${magnitudePattern(one)}\\D*$`,
    );
  // With no mark in the sample, the point was taken for lack of evidence. Then `1,250` is in doubt too.
  const isGuess =
    mark === "point" &&
    [...tally.marks.values()].every(({ point, either }) => point.count + either.count === 0);
  const hasOtherMark = isOdd
    .and(profile.type === "number" && !options.decimal)
    .and(cell.contains(other))
    .and(fits(mark === "point" ? "comma" : "point"))
    .and(fits(mark).not().or(isGuess));
  const sign = F.when(isOdd.and(tally.units.size === 1), F.regexp_substr(cell, F.lit(SIGNS)));
  return F.struct({
    cells: F.count(cell),
    unread: F.count(unread),
    example: F.max(unread),
    otherMark: F.min(F.when(hasOtherMark, cell)),
    signs: F.array(F.min(sign), F.max(sign)),
  });
}

export async function otherMarkError(
  source: RemoteSource,
  raw: RawFrame,
  { profile: { name }, position, mark }: PlannedColumn,
  number: string,
): Promise<InputError> {
  const place = await placeOfCell(source, raw, position, number);
  return new InputError(
    `Column ${quote(name)} was judged to have a decimal ${mark}, but has ${quote(number)} ${place}. ` +
      `--decimal sets the mark, and numbers with the other one are then missing`,
  );
}

/** Spark numbers no lines, so this finds a file with the cell, then its line, and counts those above. */
async function placeOfCell(
  source: RemoteSource,
  { frame, columns, format, delimiter = "," }: RawFrame,
  position: number,
  text: string,
): Promise<string> {
  if (!source.files) return `in ${source.label}`;
  const withCell = frame.where(columns[position].cell.eq(text));
  const [[uri]] = await collectCells(source, withCell, [F.col(FILE)]);
  const found = source.files.find((one) => one.uri === uri);
  if (!found || isColumnar(format)) return `in ${found?.label ?? source.label}`;
  const lines = numberedLines(source, [found.pattern]);
  const line = F.concat(F.lit(delimiter), F.col("value"), F.lit(delimiter));
  const isBare = line.contains(delimiter + text + delimiter).and(!text.includes(delimiter));
  const first = lines
    .where(isBare.or(line.contains(`"${text}"`)))
    .select({ first: F.min("place") });
  const upToIt = lines.crossJoin(first).where(F.col("place").lte(F.col("first")));
  const count = await upToIt.count(source.action);
  return count > 0 ? `on line ${count} of ${found.label}` : `in ${found.label}`;
}

/** Warns of a few cells that are read as missing, and throws for many, unless the kind was forced. */
export function reportFaults(
  { label, context }: RemoteSource,
  { profile: { name, type } }: PlannedColumn,
  { cells, unread, example, signs }: Faults,
): void {
  const units = new Set(signs.flatMap((sign) => unitOf(sign ?? "") ?? []));
  if (units.size > 1) context.warnings.add(mixedUnitsWarning(name, [...units].map(quote)));
  if (example === null) return;
  const found = `In all of ${label}, column ${quote(name)} has ${counted(Number(unread), "cell")} without a ${type}`;
  const isForced = context.options.numeric?.some((forced) => nameKey(forced) === nameKey(name));
  if (!isForced && unread > (type === "number" ? MOST_UNREAD * Number(cells) : 0)) {
    throw new InputError(
      `${found}, such as ${quote(example)}. --categorical reads it as categories, ` +
        `and --missing-values names words that stand for no value`,
    );
  }
  context.warnings.add(`${found}, read as missing, such as ${quote(example)}`);
}
