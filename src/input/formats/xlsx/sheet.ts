import { damaged } from "../../../common/packing/damaged.js";
import { quote } from "../../../common/wording.js";
import { unreadable } from "../../files/source-file.js";
import { checkColumnCount, LIMITS } from "../../limits.js";
import { isBlank, type RawCell, type RawRow } from "../../table.js";
import { styledValue } from "./number-styles.js";
import { Package, type Attributes, type XmlVisitor } from "./package.js";
import { TextReader, type Sheet, type Workbook } from "./workbook.js";

/** A stretch of rows that the sheet does not store comes as one blank record. */
export async function* readSheet(
  workbook: Workbook,
  sheet: Sheet,
  warnings: Set<string>,
): AsyncGenerator<RawRow[]> {
  const { file } = workbook;
  const visitor = new SheetVisitor(workbook);
  const parts = await Package.open(file);
  try {
    if (!parts.has(sheet.part))
      throw new Error(`it lacks the part for its sheet ${quote(sheet.name)}`);
    yield* parts.visit(sheet.part, visitor, LIMITS.sheetBytes, () => visitor.rows.splice(0));
  } catch (error) {
    throw unreadable(file.label, error);
  } finally {
    parts.close();
  }
  const { uncalculated } = visitor;
  if (uncalculated !== undefined) {
    warnings.add(
      `${file.label} has formulas without a saved result, first in row ${uncalculated}. ` +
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

class SheetVisitor implements XmlVisitor {
  readonly rows: RawRow[] = [];
  readonly #workbook: Workbook;
  readonly #reader = new TextReader();
  #row: RawRow = { cells: [], line: 0 };
  #cell = { column: -1, type: "", style: 0, isFormula: false };
  /** Shapes that are anchored to a sheet have elements named `row` too. */
  #inData = false;
  /** The first row with a formula of each sort of result. */
  readonly #results: Partial<Record<"none" | "zero" | "other", number>> = {};

  constructor(workbook: Workbook) {
    this.#workbook = workbook;
  }

  /** Libraries that write formulas cannot work them out. They save no result, or 0 for each. */
  get uncalculated(): number | undefined {
    const { none, zero, other } = this.#results;
    return none ?? (this.#workbook.isUncalculated && other === undefined ? zero : undefined);
  }

  open(tag: string, { r: reference, t: type = "n", s: style }: Attributes): void {
    this.#inData ||= tag === "sheetData";
    if (!this.#inData) return;
    this.#reader.open(tag);
    if (tag === "row") {
      const next = this.#row.line + 1;
      const line = Number(reference) > next ? Number(reference) : next;
      if (line > next) this.rows.push({ cells: [], line: next });
      this.#row = { cells: [], line };
      this.#cell.column = -1;
    } else if (tag === "c") {
      const column = reference === undefined ? this.#cell.column + 1 : columnOf(reference);
      checkColumnCount(column + 1, this.#workbook.file.label);
      this.#cell = { column, type, style: Number(style ?? 0), isFormula: false };
    } else if (tag === "f") {
      this.#cell.isFormula = true;
    }
  }

  text(text: string): void {
    this.#reader.text(text);
  }

  close(tag: string): void {
    this.#inData &&= tag !== "sheetData";
    if (!this.#inData) return;
    this.#reader.close(tag);
    if (tag === "row") this.rows.push(this.#row);
    if (tag !== "c") return;

    const { cells, line } = this.#row;
    const { column, type, isFormula } = this.#cell;
    const text = this.#reader.take();
    if (isFormula) {
      this.#results[text === "" && type === "n" ? "none" : text === "0" ? "zero" : "other"] ??=
        line;
    }
    const value = this.#valueOf(text);
    if (isBlank(value)) return;
    while (cells.length < column) cells.push(null);
    cells[column] = value;
  }

  #valueOf(text: string): RawCell {
    const { type, style } = this.#cell;
    const { texts, styles, from1904 } = this.#workbook;
    if (text.trim() === "") return null;
    if (type === "b") return text === "1" || text === "true";
    if (type === "d") return text.replace(/(T00:00:00)?(\.0+)?Z?$/, "").replace("T", " ");
    const value = Number(text);
    if (type === "s") {
      if (!(value in texts)) throw damaged();
      return texts[value];
    }
    return type !== "n" || Number.isNaN(value) ? text : styledValue(value, styles[style], from1904);
  }
}
