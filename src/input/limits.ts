import { InputError } from "../common/input-error.js";
import { counted } from "../common/wording.js";

export const MIB = 2 ** 20;
const GIB = 2 ** 30;

/** The limits that docs/input.md states. */
export const LIMITS = {
  columns: 20_000,
  /** In one line, or in one record that spans lines. */
  lineCharacters: 16 * MIB,
  /** In one JSON value, which may be an object that wraps the whole table. */
  jsonValueCharacters: 64 * MIB,
  /** Of values sent to a server that cannot see the client's disk. */
  uploadBytes: 2 * GIB,
  /** Of standard input or a pipe, which is copied to a temporary file. */
  copiedBytes: 16 * GIB,
  /** Of a workbook's sheet, unpacked. */
  sheetBytes: 2 * GIB,
  /** Of a workbook's other parts, unpacked. Its text table is held in memory. */
  workbookPartBytes: 256 * MIB,
} as const;

export function checkColumnCount(count: number, source: string): void {
  if (count > LIMITS.columns) {
    throw new InputError(
      `${source} has more than the limit of ${counted(LIMITS.columns, "column")}`,
    );
  }
}
