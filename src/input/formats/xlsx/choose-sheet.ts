import { InputError } from "../../../common/input-error.js";
import { listSome, quote } from "../../../common/wording.js";
import { nameKey } from "../../column-names.js";
import { isBlank, type RawCell, type RawRow } from "../../table.js";
import { isTyped } from "../../grid/cell-shape.js";
import type { Sheet, Workbook } from "./workbook.js";

const NAMES_LISTED = 20;
/** With fewer rows, its header among them, a sheet is more likely to be a summary than the data. */
const FEWEST_ROWS = 7;
const ASIDE =
  /^(cover|title|about|read ?me|info|notes?|instructions|contents|summary|overview|look ?ups?|legend|code ?book|(data )?dictionary|metadata)\b/i;

/** How much a sheet looks like the data, from least to most. */
const LOOK = { empty: 0, other: 1, smallTable: 2, table: 3 } as const;

export function namedSheet({ sheets, file }: Workbook, wanted: string): Sheet {
  const byName = sheets.find(({ name }) => nameKey(name) === nameKey(wanted));
  const sheet = byName ?? sheets.find((_, index) => String(index + 1) === wanted);
  if (sheet) return sheet;
  const names = namesOf(sheets);
  throw new InputError(`${file.label} has no sheet ${quote(wanted)}. Its sheets are ${names}`);
}

/** The first visible sheet that holds a table. If none does, the fullest. */
export async function likeliestSheet(
  { sheets, file }: Workbook,
  sampleOf: (sheet: Sheet) => Promise<RawRow[]>,
  warnings: Set<string>,
): Promise<Sheet | undefined> {
  const visible = sheets.filter(({ hidden }) => !hidden);
  if (visible.length <= 1) return visible.at(0);
  const judged: { sheet: Sheet; look: number; cells: number }[] = [];
  for (const sheet of visible) {
    const rows = (await sampleOf(sheet)).map(({ cells }) => cells);
    const cells = rows.reduce((sum, row) => sum + filled(row).length, 0);
    judged.push({ sheet, cells, look: cells === 0 ? LOOK.empty : lookOf(sheet, rows) });
  }
  const { sheet: chosen } = judged.reduce((best, other) => {
    const isFuller = other.look === LOOK.other && other.cells > 3 * best.cells;
    return other.look > best.look || (other.look === best.look && isFuller) ? other : best;
  });
  const others = judged.filter(({ sheet, cells }) => sheet !== chosen && cells > 0);
  if (others.length > 0) {
    const names = namesOf(others.map(({ sheet }) => sheet));
    warnings.add(
      `Read the sheet ${quote(chosen.name)} of ${file.label}, not ${names}. --sheet picks another`,
    );
  }
  return chosen;
}

/**
 * Data has several columns of numbers or of categories. A cover, a glossary or a lookup list has
 * mostly words that differ in every row.
 */
function lookOf({ name }: Sheet, sample: readonly (readonly RawCell[])[]): number {
  const rows = sample.filter((row) => filled(row).length > 1);
  const width = Math.max(0, ...rows.map((row) => row.length));
  let [numbers, categories] = [0, 0];
  for (let column = 0; column < width; column++) {
    const cells = filled(rows.slice(1).map((row) => row[column]));
    if (cells.length < Math.max(2, rows.length / 3)) continue;
    if (cells.filter(isTyped).length >= 0.7 * cells.length) numbers++;
    else if (new Set(cells).size <= cells.length / 2) categories++;
  }
  if (numbers + categories < (numbers > 0 ? 2 : 3)) return LOOK.other;
  return rows.length >= FEWEST_ROWS && !ASIDE.test(name.trim()) ? LOOK.table : LOOK.smallTable;
}

function filled(cells: readonly RawCell[]): RawCell[] {
  return cells.filter((cell) => !isBlank(cell));
}

function namesOf(sheets: readonly Sheet[]): string {
  const names = sheets.map(({ name }) => quote(name));
  return listSome(names, NAMES_LISTED);
}
