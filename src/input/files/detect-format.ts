import { InputError } from "../../common/input-error.js";
import type { InputFormat, InputOptions } from "../options.js";
import { refuseBySignature } from "./foreign-formats.js";
import { isBinary, isMarkup, textFormatOf } from "./sniff-text.js";

export type FileFormat = Exclude<InputFormat, "table">;
export type Packing = "gzip" | "bzip2" | "Zstandard" | "zip";

const EXTENSIONS: Record<FileFormat, readonly string[]> = {
  csv: ["csv", "tsv", "psv", "tab", "txt", "dat", "data"],
  json: ["json", "jsonl", "ndjson"],
  xlsx: ["xlsx", "xlsm", "xls"],
  parquet: ["parquet", "parq", "pq"],
  orc: ["orc"],
  arrow: ["arrow", "arrows", "feather", "ipc"],
  libsvm: ["libsvm", "svm", "svmlight"],
  arff: ["arff"],
};
const PACKED = ["gz", "bz2", "zst", "zstd", "zip"];
const PACKED_EXTENSION = new RegExp(`\\.(${PACKED.join("|")})$`, "i");
export const DATA_EXTENSIONS = [...Object.values(EXTENSIONS).flat(), ...PACKED];

type Signatures<Name> = readonly (readonly [RegExp, Name])[];

/* eslint-disable no-control-regex -- files are told apart by their first bytes */
const SIGNATURES: Signatures<FileFormat> = [
  [/^PAR1[\0-\x08\x0e-\x1f]/, "parquet"],
  [/^ORC.{0,16}?[\0\x02-\x08\x0e-\x1e]/s, "orc"],
  // A stream has no signature, but starts with a marker and the length of its schema.
  [/^(ARROW1\0\0|\xff{4}.{3}\0.\0{3})/s, "arrow"],
  [/^PK\x03\x04/, "xlsx"],
];

const PACKINGS: Signatures<Packing> = [
  [/^\x1f\x8b/, "gzip"],
  [/^BZh\d(1AY|\x17rE)/, "bzip2"],
  // pzstd starts with a frame that a decoder skips.
  [/^(\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)/, "Zstandard"],
  [/^PK(\x03\x04|\x05\x06|\x07\x08)/, "zip"],
];
/* eslint-enable no-control-regex */

function signedAs<Name>(head: Buffer, signatures: Signatures<Name>): Name | undefined {
  const start = head.toString("latin1", 0, 32);
  return signatures.find(([signature]) => signature.test(start))?.[1];
}

/** A workbook is a zip archive too, which only its list of parts tells. */
export function packingOf(head: Buffer): Packing | undefined {
  return signedAs(head, PACKINGS);
}

export function formatByExtension(path: string): FileFormat | undefined {
  const extension = /\.(\w+)$/.exec(path.toLowerCase().replace(PACKED_EXTENSION, ""))?.[1] ?? "";
  const formats = Object.keys(EXTENSIONS) as FileFormat[];
  return formats.find((format) => EXTENSIONS[format].includes(extension));
}

export function isTextFormat(format: FileFormat): boolean {
  return !SIGNATURES.some(([, signed]) => signed === format);
}

/** Spark reads these as the client does, whatever their size. */
export function isColumnar(format: string | undefined): format is "parquet" | "orc" {
  return format === "parquet" || format === "orc";
}

export function hasDataExtension(path: string): boolean {
  return formatByExtension(path) !== undefined || PACKED_EXTENSION.test(path);
}

/**
 * Judges by content first, since exports often carry the wrong extension. It refuses a file that
 * is in no format that can be read, or plainly not in the one that was asked for.
 */
export function detectFormat(
  head: Buffer,
  path: string,
  label: string,
  { format, encoding }: InputOptions = {},
): FileFormat {
  const asked = format === "table" ? undefined : format;
  const signed = signedAs(head, SIGNATURES);
  const contradiction = (found: string): InputError =>
    new InputError(`${label} is ${found}, not ${asked ?? ""}. Leave out --format`);
  if (signed && asked && signed !== asked) throw contradiction(signed);
  if (signed) return signed;
  const packing = packingOf(head);
  if (packing) throw new InputError(`${label} is packed with ${packing}. Unpack it`);
  refuseBySignature(head, label);
  if (!asked && isMarkup(head)) throw new InputError(`${label} is HTML or XML. Export it as CSV`);

  const named = formatByExtension(path);
  if (!isBinary(head, encoding)) {
    if (asked && !isTextFormat(asked)) throw contradiction("text");
    return asked ?? textFormatOf(head, named);
  }
  // The format's own reader can best say what is wrong with a damaged file.
  const expected = asked ?? named;
  if (expected === "parquet" || expected === "orc" || expected === "arrow") return expected;
  throw new InputError(`${label} is a binary file of no known format. Export it as CSV or Parquet`);
}
