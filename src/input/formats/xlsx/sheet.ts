import { damaged } from "../../../common/packing/damaged.js";
import { unreadable } from "../../files/source-file.js";
import { checkColumnCount, LIMITS } from "../../limits.js";
import { isBlank, type RawCell, type RawRow } from "../../table.js";
import { styledValue } from "./number-styles.js";
import { contentOf, streamElements, type Element } from "./parts.js";
import type { Sheet, Workbook } from "./workbook.js";

/** A stretch of rows that the sheet does not store comes as one blank record. */
export async function* readSheet(
  workbook: Workbook,
  sheet: Sheet,
  warnings: Set<string>,
): AsyncGenerator<RawRow[]> {
  const { file } = workbook;
  let line = 0;
  /** The first row with a formula of each sort of result. */
  const results: Partial<Record<"none" | "zero" | "other", number>> = {};
  const recordsOf = (row: Element): RawRow[] => {
    const gap = { cells: [], line: line + 1 };
    line = Math.max(gap.line, Number(row.attributes.r) || 0);
    const cells: RawCell[] = [];
    let column = -1;
    for (const cell of row.children) {
      const { r: reference, t: type = "n", s: style = "0" } = cell.attributes;
      column = reference === undefined ? column + 1 : columnOf(reference);
      checkColumnCount(column + 1, file.label);
      const text = contentOf(cell);
      if (cell.children.at(0)?.tag === "f") {
        results[text === "" && type === "n" ? "none" : text === "0" ? "zero" : "other"] ??= line;
      }
      const value = isBlank(text) ? null : valueOf(text, type, Number(style), workbook);
      if (!isBlank(value)) cells[column] = value;
    }
    return [...(line > gap.line ? [gap] : []), { cells: Array.from(cells), line }];
  };
  try {
    for await (const rows of streamElements(file, sheet.part, ["row"], LIMITS.sheetBytes)) {
      yield rows.flatMap(recordsOf);
    }
  } catch (error) {
    throw unreadable(file.label, error);
  }
  // Libraries that write formulas cannot work them out. They save no result, or 0 for each.
  const first = results.none ?? (workbook.isUncalculated && !results.other && results.zero);
  if (first) {
    warnings.add(
      `${file.label} has formulas without a saved result, first in row ${first}. ` +
        `Open it in a spreadsheet program, recalculate it and save it`,
    );
  }
}

/** `C7` is in column 2. */
export function columnOf(reference: string): number {
  let column = 0;
  for (const letter of reference.replace(/[$\d]/g, "")) {
    column = column * 26 + parseInt(letter, 36) - 9;
  }
  if (!(column > 0)) throw damaged();
  return column - 1;
}

function valueOf(text: string, type: string, style: number, workbook: Workbook): RawCell {
  const [value, { texts, styles, from1904 }] = [Number(text), workbook];
  if (type === "b") return text === "1" || text === "true";
  if (type === "d") return text.replace(/(T00:00:00)?(\.0+)?Z?$/, "").replace("T", " ");
  if (type === "s" && !(value in texts)) throw damaged();
  if (type === "s") return texts[value];
  return type !== "n" || Number.isNaN(value) ? text : styledValue(value, styles[style], from1904);
}
