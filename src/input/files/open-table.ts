import { InputError } from "../../common/input-error.js";
import type { ReadContext, Table } from "../table.js";
import { combineTables, type Part } from "./combine.js";
import { detectFormat, type FileFormat } from "./detect-format.js";
import type { LocalFiles } from "./locate.js";
import type { Scratch } from "./scratch.js";
import { copyToFile, isGzip, readBytes, unreadable, type SourceFile } from "./source-file.js";

type Open = (file: SourceFile, context: ReadContext) => Promise<Table | undefined>;

/** Each reader, with its libraries, is loaded when it is first needed. */
const READERS: Record<FileFormat, () => Promise<Open>> = {
  csv: async () => (await import("../formats/delimited.js")).openDelimited,
  json: async () => (await import("../formats/json/json.js")).openJson,
  xlsx: async () => (await import("../formats/xlsx/xlsx.js")).openXlsx,
  parquet: async () => (await import("../formats/parquet.js")).openParquet,
  orc: async () => (await import("../formats/orc/orc.js")).openOrc,
};

export interface OpenedFiles {
  readonly format: FileFormat;
  readonly table: Table;
  /** The files that hold the table, unpacked if they had to be. */
  readonly files: readonly SourceFile[];
}

/** Opens local files as one table. Undefined when all are empty. */
export async function openFiles(
  location: LocalFiles,
  scratch: Scratch,
  context: ReadContext,
): Promise<OpenedFiles | undefined> {
  const parts: (Part & { format: FileFormat })[] = [];
  for (const found of location.files) {
    const head = await firstChunk(found);
    if (!head) continue;
    const { format: asked } = context.options;
    const format =
      asked === undefined || asked === "table"
        ? detectFormat(head, found.path, found.label)
        : asked;
    const first = parts.at(0);
    if (first && first.format !== format) {
      throw new InputError(
        `${first.file.label} is ${first.format} but ${found.label} is ${format}. A glob chooses the files`,
      );
    }
    const needsUnpacking = format !== "csv" && format !== "json" && (await isGzip(found));
    const file = needsUnpacking
      ? await copyToFile(readBytes(found), { path: scratch.file(format), label: found.label })
      : found;
    const open = await READERS[format]();
    const table = await open(file, context).catch((error: unknown) => {
      throw unreadable(file.label, error);
    });
    if (table) parts.push({ file, table, format });
  }
  if (parts.length === 0) return undefined;
  const table = combineTables(parts, location.folder);
  return { format: parts[0].format, table, files: parts.map(({ file }) => file) };
}

async function firstChunk(file: SourceFile): Promise<Buffer | undefined> {
  for await (const chunk of readBytes(file)) return chunk;
  return undefined;
}
