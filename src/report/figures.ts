// The profiles as rows of text, for the report and the terminal alike.
import { formatNumbers, formatShare } from "../display/numbers.js";
import type { ClusterJobSummary, RowsProfile } from "./summary.js";

const CATEGORIES_SHOWN = 6;

/** One outcome, or one category of it. Each list has the clusters in order, and then all rows. */
export interface OutcomeFigures {
  readonly title: string;
  /** The mean, or the share. Null where no row has a value. */
  readonly values: readonly (number | null)[];
  readonly texts: readonly string[];
  readonly medians?: readonly string[];
}

/** Looks up a user's name, which may be one that every object has. */
export function own<Value>(
  record: Readonly<Record<string, Value>>,
  name: string,
): Value | undefined {
  return Object.hasOwn(record, name) ? record[name] : undefined;
}

/** Numbers with the same decimals, and a dash for none. */
export function formatFigures(values: readonly (number | null)[]): string[] {
  const texts = formatNumbers(values.filter((value) => value !== null)).reverse();
  return values.map((value) => (value === null ? "-" : String(texts.pop())));
}

export function outcomeFigures({
  columns,
  profiles,
}: Pick<ClusterJobSummary, "columns" | "profiles">): OutcomeFigures[] {
  if (!profiles) return [];
  const parts: RowsProfile[] = [...profiles.clusters, profiles.all];
  return (columns.outcomes ?? []).flatMap(({ name, kind }): OutcomeFigures | OutcomeFigures[] => {
    if (kind === "number") {
      const values = parts.map(({ numbers }) => numbers[name].mean);
      const medians = formatFigures(parts.map(({ numbers }) => numbers[name].median));
      return { title: name, values, texts: formatFigures(values), medians };
    }
    const commonestFirst = Object.entries(profiles.all.shares[name]).sort(([, a], [, b]) => b - a);
    // Of two categories, the rarer one says it all.
    const shown = commonestFirst.slice(Number(commonestFirst.length === 2), CATEGORIES_SHOWN);
    return shown.map(([category]) => {
      const values = parts.map(({ shares }) =>
        Object.keys(shares[name]).length > 0 ? (own(shares[name], category) ?? 0) : null,
      );
      const texts = values.map((share) => (share === null ? "-" : formatShare(share, 1)));
      return { title: `${name}: ${category}`, values, texts };
    });
  });
}
