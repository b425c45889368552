import { quote } from "../../common/wording.js";
import { nameKey } from "../../input/column-names.js";
import type { Model } from "../../ml/index.js";
import { hasNames, NAME_COLUMN } from "../../ml/model/names.js";

/** The columns that a job may add to the input's. */
export const ADDED_COLUMNS = ["cluster", "distance", NAME_COLUMN] as const;

/** Those that it adds under this model. */
export function addedColumns({ summary }: Model): readonly string[] {
  return hasNames(summary.clusters) ? ADDED_COLUMNS : ADDED_COLUMNS.slice(0, -1);
}

/**
 * Matches the start of text that a spreadsheet would run, unless all of it is a signed number or a
 * bare sign. It is valid for both JavaScript and Java.
 */
export const FORMULA = String.raw`^(?![+-][\d.,' %$€£¥]*(?:\d[eE][+-]?\d+)?$)(?=[\t\r]|\s*[=+@＝＋－＠-])`;
const FORMULA_START = new RegExp(FORMULA);

/** The output's columns: the input's, and then ours, whose names never change. */
export function outputNames(
  names: readonly string[],
  added: readonly string[],
): { names: string[]; warnings: string[] } {
  const taken = new Set(names.map(nameKey));
  const warnings: string[] = [];
  const renamed = names.map((name) => {
    if (!added.some((ours) => nameKey(ours) === nameKey(name))) return name;
    let free = name;
    while (taken.has(nameKey(free))) free = `input_${free}`;
    warnings.push(`The input's column ${quote(name)} is ${quote(free)} in the assignments`);
    return free;
  });
  return { names: [...renamed, ...added], warnings };
}

export function csvHeader(names: readonly string[]): string {
  return `${names.map((name) => csvCell(name, isFormula(name))).join(",")}\n`;
}

export function isFormula(text: string): boolean {
  return FORMULA_START.test(text);
}

/** Semicolons and tabs are quoted too, since some spreadsheets would split a cell there. */
export function csvCell(text: string, needsGuard: boolean): string {
  const inert = needsGuard ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
