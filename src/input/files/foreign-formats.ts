// The formats that are not read. Each is refused by name, with the way to get its table out.
import { InputError } from "../../common/input-error.js";

export type Foreign = readonly [what: string, wayOut: string];

interface ForeignFormat {
  readonly foreign: Foreign;
  /** Of the first bytes, read as Latin-1. */
  readonly signature?: RegExp;
  /** For binary files whose format, or an older version of it, has no signature. */
  readonly extensions?: readonly string[];
}

const UNPACK = "Unpack it";
const EXPORT = "Export the data as CSV or Parquet";
const SAVE_AS = "Save it as xlsx or CSV";
const withPandas = (reader: string): string =>
  `Convert it in Python: pandas.${reader}(path).to_parquet("data.parquet")`;
const FROM_NUMPY =
  'Convert it in Python: numpy.savetxt("data.csv", numpy.load(path), delimiter=",")';

function known(what: string, wayOut: string, signature?: RegExp, extensions = ""): ForeignFormat {
  return { foreign: [what, wayOut], signature, extensions: extensions.match(/\w+/g) ?? [] };
}

/* eslint-disable no-control-regex -- files are told apart by their first bytes */
const FORMATS: readonly ForeignFormat[] = [
  known("a NumPy array (.npy)", FROM_NUMPY, /^\x93NUMPY/),
  known(
    "a Python pickle",
    withPandas("read_pickle"),
    /^(\x80[\x02-\x05][\x95c(\]})]|\([dl]p\d+\n|ccopy_reg\n|c\w+(\.\w+)+\n\w+\np\d+\n)/,
    "pkl pickle joblib",
  ),
  known(
    "an old (.xls) or password-protected workbook",
    `${SAVE_AS}, with no password`,
    /^\xd0\xcf\x11\xe0/,
    "xls",
  ),
  known(
    "an SQLite database",
    'Export a table: sqlite3 -header -csv FILE "SELECT * FROM name" > data.csv',
    /^SQLite format 3\0/,
  ),
  known("a DuckDB database", "Export a table: COPY name TO 'data.parquet'", /^.{8}DUCK.\0/s),
  known("an Access database", EXPORT, /^\0\x01\0\0Standard (Jet|ACE)/),
  known("a dBase table", EXPORT, undefined, "dbf"),
  known(
    "a MATLAB file",
    "Export it with writetable or writematrix",
    /^MATLAB \d\.\d MAT-file/,
    "mat",
  ),
  known("an HDF5 file", `${withPandas("read_hdf")}, or with h5py`, /^\x89HDF\r?\n/, "h5 hdf5 h5ad"),
  known("a netCDF file", EXPORT, /^CDF[\x01\x02\x05]\0/),
  known(
    "an R data file",
    "Export it in R with write.csv",
    /^(RD[ABX]\d\n|X\n\0\0\0)/,
    "rds rda rdata fst qs",
  ),
  known("an SPSS file", withPandas("read_spss"), /^\$FL[23]@/, "sav zsav"),
  known(
    "a Stata file",
    withPandas("read_stata"),
    /^(<stata_dta>|[\x69-\x73][\x01\x02]\x01\0)/,
    "dta",
  ),
  known(
    "a SAS file",
    withPandas("read_sas"),
    /^(\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7})/,
    "sas7bdat",
  ),
  known("Feather of version 1", withPandas("read_feather"), /^FEA1\0/),
  known("encrypted Parquet", "Save a copy without encryption", /^PARE.{0,3}[\0-\x08]/s),
  known("an Avro file", "Convert it to Parquet, or make it a catalog table", /^Obj\x01/),
  known("a Hadoop sequence file", EXPORT, /^SEQ[\x04-\x06]/),
  known("an IDX array, as MNIST comes in", EXPORT, /^\0\0[\x08-\x0e][\x01-\x04]\0/),
  known("a file of tensors", EXPORT, undefined, "safetensors pt pth tfrecord tfrecords"),
  known("packed with xz", UNPACK, /^\xfd7zXZ/, "lzma"),
  known("packed with LZ4", UNPACK, /^\x04\x22\x4d\x18/, "lz4"),
  known("packed with Snappy", UNPACK, /^\xff\x06\0\0sNaPpY/, "snappy"),
  known("packed with compress (.Z)", UNPACK, /^\x1f\x9d/),
  known("packed with Brotli", UNPACK, undefined, "br"),
  known("a 7z archive", UNPACK, /^7z\xbc\xaf/),
  known("a RAR archive", UNPACK, /^Rar!\x1a/),
  known("a tar archive", UNPACK, /^.{257}ustar(\0| {2}\0)/s, "tar"),
  known("an RTF document, not a table", "Save it as plain text", /^\{\\rtf/),
  known("a PDF, not a table", EXPORT, /^%PDF-/),
  known(
    "a picture, not a table",
    EXPORT,
    /^(\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF.{4}WEBP)/s,
    "bmp heic",
  ),
  known(
    "sound or video, not a table",
    EXPORT,
    /^(RIFF.{4}(WAVE|AVI )|ID3[\x02-\x04]|OggS\0|fLaC|\0\0\0.ftyp)/s,
    "mp3 mkv",
  ),
  known(
    "a program, not a table",
    "Give the data file",
    /^(\x7fELF|MZ\x90\0|\xca\xfe\xba\xbe|\xcf\xfa\xed\xfe)/,
  ),
];
/* eslint-enable no-control-regex */

/** Zip archives that are documents, by a part that each has. */
const PACKAGES: readonly (readonly [RegExp, Foreign])[] = [
  [/^xl\/workbook\.bin$/, ["a binary workbook (.xlsb)", SAVE_AS]],
  [/^meta-inf\/manifest\.xml$/, ["an OpenDocument file, such as an .ods spreadsheet", SAVE_AS]],
  [/^index\/document\.iwa$/, ["an Apple Numbers or Pages document", "Export it as xlsx or CSV"]],
  [/^word\/document\.xml$/, ["a Word document, not a table", EXPORT]],
  [/^ppt\/presentation\.xml$/, ["a PowerPoint presentation, not a table", EXPORT]],
  [/^[^/]+\/data\.pkl$/, ["a PyTorch file", EXPORT]],
];
const NUMPY_ARCHIVE: Foreign = [
  "a NumPy archive (.npz)",
  FROM_NUMPY.replace("(path)", "(path)[name]"),
];

const MARKUP = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*<(\?xml|!doctype|html|table)/i;

export function refusal(
  label: string,
  [what, wayOut]: Foreign = ["a binary file of no known format", EXPORT],
): InputError {
  return new InputError(`${label} is ${what}. ${wayOut}`);
}

export function foreignBySignature(head: Buffer): Foreign | undefined {
  const start = head.toString("latin1", 0, 512);
  return FORMATS.find(({ signature }) => signature?.test(start))?.foreign;
}

/** An extension counts only for a binary file: many an `.xls` is text with tabs. */
export function foreignByExtension(path: string): Foreign | undefined {
  const extension = /\.(\w+?)(\.gz)?$/.exec(path.toLowerCase())?.[1] ?? "";
  return FORMATS.find(({ extensions }) => extensions?.includes(extension))?.foreign;
}

export function foreignText(head: Buffer): Foreign | undefined {
  const start = head.toString("latin1", 0, 1024).replaceAll("\0", "");
  return MARKUP.test(start) ? ["HTML or XML", "Export the data as CSV"] : undefined;
}

/** Takes the lower-case names of a zip archive's files. */
export function foreignPackage(names: readonly string[]): Foreign | undefined {
  if (names.length > 0 && names.every((name) => name.endsWith(".npy"))) return NUMPY_ARCHIVE;
  return PACKAGES.find(([part]) => names.some((name) => part.test(name)))?.[1];
}
