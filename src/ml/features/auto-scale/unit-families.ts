import { range } from "../../numeric/arrays.js";
import type { Profile } from "../../numeric/profile.js";
import { SHARED_UNIT } from "../../search/rules.js";
import type { Feature, RowLayout } from "../feature.js";

/** Columns of a row that may share a unit. */
export interface Family {
  /** A `series` is a vector or a run of numbered columns, which may still hold anything. */
  readonly kind: "coordinates" | "series";
  readonly columns: readonly number[];
}

const AXIS = /(?<![a-z])(?:[xyz]|lat|latitude|lon|lng|long|longitude|easting|northing)(?![a-z])/;

/** The columns of a row that scaling applies to. Text has a scale already, which is TF-IDF. */
export function scalableColumns(layout: RowLayout, { variances }: Profile): number[] {
  const owners = layout.owners();
  return range(layout.numbers).filter((at) => owners[at].kind !== "text" && variances[at] > 0);
}

/** Groups columns by their headings, such as `lat` and `lon`, or `pixel1` to `pixel784`. */
export function familiesOf(layout: RowLayout, profile: Profile): Family[] {
  const owners = layout.owners();
  const all = scalableColumns(layout, profile);
  if (areOnOneScale(all, profile)) return [{ kind: "series", columns: all }];
  const families = new Map<string, Family & { columns: number[] }>();
  for (const column of all) {
    const { kind, key } = familyName(owners[column]);
    const family = families.get(key) ?? { kind, columns: [] };
    families.set(key, family);
    family.columns.push(column);
  }
  return [...families.values()].filter(({ columns }) => columns.length > 1);
}

function familyName({ kind, name }: Feature): { kind: Family["kind"]; key: string } {
  if (kind === "vector") return { kind: "series", key: `vector ${name}` };
  const words = name.replace(/([a-z])([A-Z])/g, "$1 $2").toLowerCase();
  if (/\d/.test(words)) return { kind: "series", key: `series ${words.replace(/\d+/g, "#")}` };
  return { kind: "coordinates", key: `axes ${words.replace(AXIS, "#")}` };
}

/** Whether the columns' ranges and deviations alone show that they share a unit. */
export function isPlainlyShared({ columns }: Family, profile: Profile): boolean {
  const isSignal = columns.length >= SHARED_UNIT.leastInSignal;
  return areOnOneScale(columns, profile) || (isSignal && haveEvenDeviations(columns, profile));
}

export function haveEvenDeviations(columns: readonly number[], { variances }: Profile): boolean {
  return areEven(columns.map((column) => Math.sqrt(variances[column])));
}

/** Whether the widest spread is not far above the lower median. */
export function areEven(spreads: readonly number[]): boolean {
  const sorted = Float64Array.from(spreads).sort();
  const [median, widest] = [sorted[(sorted.length - 1) >> 1], sorted[sorted.length - 1]];
  return sorted.length === 0 || widest <= SHARED_UNIT.unevenSpreads * median;
}

/** Pixels and ratings: many columns run from the lowest value of all to the highest. */
function areOnOneScale(columns: readonly number[], { minima, maxima }: Profile): boolean {
  const least = Math.min(...columns.map((column) => minima[column]));
  const greatest = Math.max(...columns.map((column) => maxima[column]));
  const spanning = columns.filter((at) => minima[at] === least && maxima[at] === greatest);
  // Indicators run from 0 to 1 too, but a few shares beside them are not on their scale.
  const isUnitRange = least === 0 && greatest === 1;
  const needed = isUnitRange ? SHARED_UNIT.leastInSignal : SHARED_UNIT.leastOnOneScale;
  return spanning.length >= Math.max(needed, columns.length / 4);
}
