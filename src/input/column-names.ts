import { InputError } from "../common/input-error.js";
import { closestSpelling } from "../common/spelling.js";
import { listSome, quote } from "../common/wording.js";

const NAMES_LISTED = 20;

/** Trims a name and joins its lines, since a header cell may be padded or wrapped. */
export function tidyName(name: string): string {
  return name.normalize("NFC").replace(/\s+/g, " ").trim();
}

/** Equal for names that differ only in case and padding. */
export function nameKey(name: string): string {
  return tidyName(name).toLowerCase();
}

/** Finds a column regardless of case and padding, or throws an error that lists the columns. */
export function findColumn<Named extends { readonly name: string }>(
  columns: readonly Named[],
  name: string,
): Named {
  const key = nameKey(name);
  const found = columns.find((column) => nameKey(column.name) === key);
  if (found) return found;

  const names = columns.map((column) => column.name);
  const listed = listSome(names.map(quote), NAMES_LISTED);
  const similar = closestSpelling(name, names);
  const hint = similar === undefined ? "" : ` (did you mean ${quote(similar)}?)`;
  throw new InputError(`There is no column ${quote(name)}${hint}. The columns are ${listed}`);
}

/** Makes header cells usable as names: a blank third cell is `c3`, and a second `x` is `x_2`. */
export function uniqueNames(cells: readonly string[]): string[] {
  const written = new Set(cells.map(nameKey));
  const taken = new Set<string>();
  return cells.map((cell, index) => {
    const base = tidyName(cell) || `c${index + 1}`;
    const isFree = (name: string): boolean =>
      !taken.has(nameKey(name)) && (name === tidyName(cell) || !written.has(nameKey(name)));
    let name = base;
    for (let copy = 2; !isFree(name); copy++) name = `${base}_${copy}`;
    taken.add(nameKey(name));
    return name;
  });
}
