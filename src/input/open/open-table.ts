import { InputError } from "../../common/input-error.js";
import { ConnectionError } from "../../connect/index.js";
import { ServerError } from "../../server/server-error.js";
import type { ReadContext, Table } from "../table.js";
import { combineTables, type Part } from "./combine.js";
import type { FileFormat } from "../files/detect-format.js";
import type { LocalFiles } from "../listing/locate.js";
import type { Scratch } from "../files/scratch.js";
import { unreadable, type SourceFile } from "../files/source-file.js";
import { BY_GLOB } from "../listing/data-files.js";
import { BY_MEMBER, unpack } from "../unpack/unpacker.js";

type Open = (
  file: SourceFile,
  context: ReadContext,
  scratch: Scratch,
) => Promise<Table | undefined>;

/** Each reader, with its libraries, is loaded when it is first needed. */
const READERS: Record<FileFormat, () => Promise<Open>> = {
  csv: async () => (await import("../formats/delimited/delimited.js")).openDelimited,
  json: async () => (await import("../formats/json/json.js")).openJson,
  xlsx: async () => (await import("../formats/xlsx/xlsx.js")).openXlsx,
  parquet: async () => (await import("../formats/parquet.js")).openParquet,
  orc: async () => (await import("../formats/orc.js")).openOrc,
  arrow: async () => (await import("../formats/arrow.js")).openArrow,
  libsvm: async () => (await import("../formats/libsvm.js")).openLibsvm,
  arff: async () => (await import("../formats/arff.js")).openArff,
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
  let howToChoose = BY_GLOB;
  for (const { folders = [], ...given } of location.files) {
    try {
      for await (const found of unpack(given, folders, location.member, scratch, context)) {
        const [{ file, format }, first = found] = [found, parts.at(0)];
        if (found.isMember) howToChoose = BY_MEMBER;
        if (first.format !== format) {
          throw new InputError(
            `${first.file.label} is ${first.format} but ${file.label} is ${format}. ${howToChoose}`,
          );
        }
        const table = await (await READERS[format]())(file, context, scratch);
        if (table) parts.push({ ...found, table });
      }
    } catch (error) {
      context.options.signal?.throwIfAborted();
      const isOfServer = error instanceof ConnectionError || error instanceof ServerError;
      throw isOfServer ? error : unreadable(given.label, error);
    }
  }
  if (parts.length === 0) return undefined;
  const table = combineTables(parts, howToChoose);
  return { format: parts[0].format, table, files: parts.map(({ file }) => file) };
}
