import { InputError } from "../../common/input-error.js";
import type { InputFormat } from "../options.js";

export type FileFormat = Exclude<InputFormat, "table">;

const EXTENSIONS: Record<FileFormat, readonly string[]> = {
  csv: ["csv", "tsv", "psv", "tab", "txt", "dat", "data"],
  json: ["json", "jsonl", "ndjson"],
  xlsx: ["xlsx", "xlsm", "xls"],
  parquet: ["parquet", "parq", "pq"],
  orc: ["orc"],
};

/* eslint-disable no-control-regex -- files are told apart by their first bytes */
const SIGNATURES: readonly (readonly [RegExp, FileFormat])[] = [
  [/^PAR1[\0-\x08\x0e-\x1f]/, "parquet"],
  [/^ORC.{0,16}?[\0-\x08\x0e-\x1f]/s, "orc"],
  [/^PK\x03\x04/, "xlsx"],
];

const UNSUPPORTED: readonly (readonly [RegExp, string])[] = [
  [/^\xd0\xcf\x11\xe0/, "an old or password-protected workbook. Save it as xlsx or CSV"],
  [/^(BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf)/, "packed, and not with gzip. Unpack it"],
  [/^.{257}ustar(\0| {2}\0)/s, "a tar archive. Unpack it"],
  [/^%PDF-/, "a PDF, not a table. Export the data as CSV"],
  [/^(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)/i, "HTML or XML. Export the data as CSV"],
];
/* eslint-enable no-control-regex */

// A byte-order mark, a code fence and comment lines may come before the first value.
const JSON_START = /^[\x80-\xff]{0,3}\s*((```|\/\/).*[\r\n]\s*)*(\{\s*["}]|\[\s*[[{\]"\d-])/;

export function formatByExtension(path: string): FileFormat | undefined {
  const extension = /\.(\w+?)(\.gz)?$/.exec(path.toLowerCase())?.[1] ?? "";
  const formats = Object.keys(EXTENSIONS) as FileFormat[];
  return formats.find((format) => EXTENSIONS[format].includes(extension));
}

/** Judges by content first, since exports often carry the wrong extension. */
export function detectFormat(head: Buffer, path: string, label: string): FileFormat {
  const start = head.toString("latin1", 0, 1024);
  const signed = SIGNATURES.find(([signature]) => signature.test(start));
  if (signed) return signed[1];
  const unsupported = UNSUPPORTED.find(([signature]) => signature.test(start));
  if (unsupported) throw new InputError(`${label} is ${unsupported[1]}`);

  const named = formatByExtension(path);
  if (named === "json" || JSON_START.test(start.replaceAll("\0", ""))) return "json";
  return named === "parquet" || named === "orc" ? named : "csv";
}
