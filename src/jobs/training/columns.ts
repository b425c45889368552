import { InputError } from "../../common/input-error.js";
import { listSome, quote } from "../../common/wording.js";
import { findColumn } from "../../input/column-names.js";
import { ALL_DIFFER } from "../../input/profile/column-kind.js";
import type { ColumnProfile, ValueType } from "../../input/types.js";
import { METHODS, type Method } from "../../ml/methods.js";
import { NAME_COLUMN } from "../../ml/model/names.js";
import type { ColumnChoice, LeftOutColumn, UsedColumn } from "../../report/summary.js";
import type { ColumnSettings } from "../options.js";
import type { MethodOptions } from "./methods.js";
import { IS_OUTCOME } from "./outcomes.js";

const KINDS: Record<ValueType, UsedColumn["kind"]> = {
  number: "number",
  array: "vector",
  string: "category",
  boolean: "category",
};
const NAMES_LISTED = 6;

type Settings = Partial<Omit<ColumnSettings, "scale" | "missing" | "columnWeights">>;

/** Decides which columns are features. The settings may spell names in any case. */
export function chooseColumns(
  profiles: readonly ColumnProfile[],
  settings: Settings,
): ColumnChoice {
  const find = (...names: readonly (string | undefined)[]): ColumnProfile[] =>
    names.flatMap((name) => (name === undefined ? [] : findColumn(profiles, name)));
  const texts = new Set(find(...(settings.text ?? [])));
  const categories = new Set(find(...(settings.categorical ?? [])));
  const listed = settings.columns && new Set([...find(...settings.columns), ...texts]);
  const ignored = new Set(find(...(settings.ignore ?? [])));
  const outcomes = new Set(find(...(settings.outcomes ?? [])));
  const label = find(settings.label).at(0);
  const weight = find(settings.weightColumn).at(0);
  const earlier = earlierResult(profiles);

  const reasonToLeaveOut = (column: ColumnProfile): string | undefined => {
    if (column === label) return "it is the label";
    if (outcomes.has(column)) return IS_OUTCOME;
    if (column === weight) return "it holds the rows' weights";
    if (ignored.has(column)) return "it is ignored";
    if (listed && !listed.has(column)) return "it is not among the chosen columns";
    if (texts.has(column) || categories.has(column)) return undefined;
    // As a category, such a column would mismatch every centre.
    if (listed) return column.leftOut === ALL_DIFFER ? ALL_DIFFER : undefined;
    return earlier.includes(column) ? "it is the result of an earlier run" : column.leftOut;
  };

  const used: UsedColumn[] = [];
  const leftOut: LeftOutColumn[] = [];
  for (const column of profiles) {
    const { name } = column;
    const reason = reasonToLeaveOut(column);
    if (reason) leftOut.push({ name, reason });
    else if (column.kind === "empty") throw new InputError(`Column ${quote(name)} has no values`);
    else if (column.codes && !listed) used.push({ name, kind: "category" });
    else if (texts.has(column) || listsLabels(column)) used.push({ name, kind: "text" });
    else used.push({ name, kind: KINDS[column.type] });
  }
  return checked({ used, leftOut, ...(label && { label: label.name }) });
}

function listsLabels({ kind, blank }: ColumnProfile): boolean {
  return kind === "text" && blank === true;
}

/** Says how cells were interpreted, with the way to undo it. */
function readingWarnings(profiles: readonly ColumnProfile[]): string[] {
  const about = (
    test: (column: ColumnProfile) => boolean,
    say: (names: string) => string,
  ): string[] => {
    const names = profiles.filter(test).map(({ name }) => quote(name));
    return names.length > 0 ? [say(listSome(names, NAMES_LISTED))] : [];
  };
  const codes = new Set(profiles.flatMap(({ noReading }) => noReading ?? []));
  return [
    ...[...codes].flatMap((code) =>
      about(
        ({ noReading }) => noReading === code,
        (names) =>
          `Read ${code} as missing in ${names}, as it recurs far from the other values. --missing-values NA keeps it a number`,
      ),
    ),
    ...about(
      ({ kind, blank }) => kind === "category" && blank === true,
      (names) =>
        `Read ${names} as yes or no, with an empty cell for no. --ignore leaves a column out`,
    ),
    ...about(
      listsLabels,
      (names) => `Read ${names} as lists of labels. --categorical takes each cell whole`,
    ),
  ];
}

/** Says what became of codes, and of chosen columns that cannot be used, with the way to undo it. */
export function columnWarnings(
  profiles: readonly ColumnProfile[],
  { leftOut }: ColumnChoice,
  { columns }: Settings,
): string[] {
  const reasons = new Map(leftOut.map(({ name, reason }) => [name, reason]));
  const doubts = profiles.flatMap((column) => {
    const [name, reason] = [quote(column.name), reasons.get(column.name)];
    if (reason !== column.leftOut) return [];
    if (columns) {
      const ways = "--categorical uses it as categories, and --text as words";
      return reason === undefined ? [] : `Left out ${name}, as ${reason}. ${ways}`;
    }
    if (column.codes === undefined) return [];
    const done = reason === undefined ? `Used ${name} as categories` : `Left out ${name}`;
    return `${done}, taking its numbers for codes: ${column.codes}. Named in --columns, it is a number`;
  });
  const read = profiles.filter(
    ({ name }) => !reasons.has(name) || reasons.get(name) === IS_OUTCOME,
  );
  return [...readingWarnings(read), ...doubts];
}

/** The columns that end an assignments file, which would give its clusters away. */
function earlierResult(profiles: readonly ColumnProfile[]): readonly ColumnProfile[] {
  const last = profiles.slice(profiles.at(-1)?.name === NAME_COLUMN ? -3 : -2);
  return last[0]?.name === "cluster" && last[1]?.name === "distance" ? last : [];
}

/** The choice for a method that cannot use categories, and the warning that says so. */
export function withoutCategories(
  choice: ColumnChoice,
  method: string,
): { choice: ColumnChoice; warnings: string[] } {
  const names = namesOf(choice, "category");
  if (names.length === 0) return { choice, warnings: [] };

  const reason = `it holds categories, which ${method} cannot use`;
  const used = choice.used.filter(({ kind }) => kind !== "category");
  const leftOut = [...names.map((name) => ({ name, reason })), ...choice.leftOut];
  const warning =
    `Left out ${listSome(names.map(quote), NAMES_LISTED)}: ${method} cannot use categories, ` +
    `but --method kprototypes can`;
  return { choice: checked({ ...choice, used, leftOut }), warnings: [warning] };
}

/**
 * By the Euclidean distance, a centre of many unlike texts is short and so near to every text: it
 * swallows small topics. An option that is a distance itself keeps its meaning.
 */
export function distanceForText(
  { used }: ColumnChoice,
  method: Method,
  given: MethodOptions,
): { options: MethodOptions; warnings: string[] } {
  const suits =
    used.every(({ kind }) => kind === "text") &&
    ["distance", "p", "t1", "t2", "sigma"].every((name) => given[name] === undefined) &&
    METHODS[method].options.shape.distance.safeParse("cosine").success;
  if (!suits) return { options: {}, warnings: [] };
  const warning =
    "Compared the texts by their cosine, so one with only common or rare words gets no cluster. " +
    "--distance euclidean gives it one";
  return { options: { distance: "cosine" }, warnings: [warning] };
}

export function namesOf(choice: ColumnChoice, ...kinds: UsedColumn["kind"][]): string[] {
  return choice.used.filter(({ kind }) => kinds.includes(kind)).map(({ name }) => name);
}

function checked(choice: ColumnChoice): ColumnChoice {
  if (choice.used.length > 0) return choice;
  const reasons = choice.leftOut.map(({ name, reason }) => `${quote(name)} (${reason})`);
  throw new InputError(
    `No column is left to cluster on: ${listSome(reasons, NAMES_LISTED)}. ` +
      `--columns, --categorical and --text bring one in`,
  );
}
