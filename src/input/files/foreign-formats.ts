// Formats that hold tables but are not read. Each is refused by name, with the way to convert it.
import { InputError } from "../../common/input-error.js";

/** What tells the format, and the rest of the sentence "The file is …". */
type Refusals = readonly (readonly [sign: RegExp, refusal: string])[];

const EXPORT = "Export the data as CSV or Parquet";
const SAVE_AS = "Save it as xlsx or CSV";
const FROM_NUMPY = 'Convert it in Python: numpy.savetxt("data.csv", array, delimiter=",")';
const SQLITE = 'Export a table: sqlite3 -header -csv FILE "SELECT * FROM name" > data.csv';
const pandas = (reader: string): string =>
  `Convert it in Python: pandas.read_${reader}(path).to_parquet("data.parquet")`;

/* eslint-disable no-control-regex -- files are told apart by their first bytes */
const BY_SIGNATURE: Refusals = [
  [/^\x93NUMPY/, `a NumPy array (.npy). ${FROM_NUMPY}`],
  [/^(\x80[\x02-\x05][\x95c(\]})]|\([dl]p\d+\n)/, `a Python pickle. ${pandas("pickle")}`],
  [/^\xd0\xcf\x11\xe0/, `an old (.xls) or password-protected workbook. ${SAVE_AS}`],
  [/^SQLite format 3\0/, `an SQLite database. ${SQLITE}`],
  [/^.{8}DUCK.\0/s, "a DuckDB database. Export a table: COPY name TO 'data.parquet'"],
  [/^MATLAB \d\.\d MAT-file/, "a MATLAB file. Export it with writetable or writematrix"],
  [/^\x89HDF\r?\n/, `an HDF5 file. ${pandas("hdf")}`],
  [/^(RD[ABX]\d\n|X\n\0\0\0)/, "an R data file. Export it in R with write.csv"],
  [/^\$FL[23]@/, `an SPSS file. ${pandas("spss")}`],
  [/^(<stata_dta>|[\x69-\x73][\x01\x02]\x01\0)/, `a Stata file. ${pandas("stata")}`],
  [/^(\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7})/, `a SAS file. ${pandas("sas")}`],
  [/^FEA1\0/, `Feather of version 1. ${pandas("feather")}`],
  [/^PARE.{0,3}[\0-\x08]/s, "encrypted Parquet. Save a copy without encryption"],
  [/^Obj\x01/, "an Avro file. Convert it to Parquet, or make it a catalog table"],
  [/^\xfd7zXZ/, "packed with xz. Unpack it"],
  [/^(7z\xbc\xaf|Rar!\x1a|.{257}ustar(\0| {2}\0))/s, "a 7z, RAR or tar archive. Unpack it"],
  [/^(%PDF-|\{\\rtf)/, `a PDF or RTF document, not a table. ${EXPORT}`],
];
/* eslint-enable no-control-regex */

/** Zip archives that are documents, by the name of a part that each has. */
const BY_PART: Refusals = [
  [/^xl\/workbook\.bin$/, `a binary workbook (.xlsb). ${SAVE_AS}`],
  [/^meta-inf\/manifest\.xml$/, `an OpenDocument file, such as an .ods spreadsheet. ${SAVE_AS}`],
  [/^index\/document\.iwa$/, "an Apple Numbers or Pages document. Export it as xlsx or CSV"],
  [/^word\/document\.xml$/, `a Word document, not a table. ${EXPORT}`],
];

export function refuseBySignature(head: Buffer, label: string): void {
  const start = head.toString("latin1", 0, 512);
  const found = BY_SIGNATURE.find(([signature]) => signature.test(start));
  if (found) throw new InputError(`${label} is ${found[1]}`);
}

/** Takes the lower-case names of a zip archive's files. */
export function refuseByParts(names: readonly string[], label: string): void {
  const isNumPy = names.length > 0 && names.every((name) => name.endsWith(".npy"));
  if (isNumPy) throw new InputError(`${label} is a NumPy archive (.npz). ${FROM_NUMPY}`);
  const found = BY_PART.find(([part]) => names.some((name) => part.test(name)));
  if (found) throw new InputError(`${label} is ${found[1]}`);
}
