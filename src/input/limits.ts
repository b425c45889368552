import { InputError } from "../common/input-error.js";
import { byteSize, counted } from "../common/wording.js";

export const MIB = 2 ** 20;
const GIB = 2 ** 30;

/** The limits that docs/input.md states. */
export const LIMITS = {
  columns: 20_000,
  /** In one line, or in one record that spans lines. */
  lineCharacters: 16 * MIB,
  /** In one JSON value, which may be an object that wraps the whole table. */
  jsonValueCharacters: 64 * MIB,
  /** Of lists and objects inside each other. Much deeper ones would overflow the stack. */
  jsonDepth: 1000,
  /** Of values sent to a server that cannot see the client's disk. */
  uploadBytes: 2 * GIB,
  /** Of standard input, a pipe or an archive's content, which are copied to temporary files. */
  copiedBytes: 16 * GIB,
  /**
   * Tables pack to a tenth or so, and very sparse ones to a hundredth. What packs better than this
   * and is large too would fill the disk or the memory.
   */
  packingRatio: 200,
  /** The unpacked size from which that ratio applies. */
  freelyUnpackedBytes: 64 * MIB,
  /** Of files in a zip archive or parts in a workbook. */
  zipEntries: 50_000,
  /** Of packed files inside each other. */
  packingLayers: 3,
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

/** Refuses what unpacks far past its size. Readers call it before they use the bytes. */
export function checkUnpackedSize(unpacked: number, packed: number, source: string): void {
  if (unpacked > LIMITS.freelyUnpackedBytes && unpacked > LIMITS.packingRatio * packed) {
    throw new InputError(
      `${source} unpacks to more than the limit of ${LIMITS.packingRatio} times its packed size, ` +
        `and past ${byteSize(LIMITS.freelyUnpackedBytes)}. If you trust it, give the data unpacked`,
    );
  }
}
