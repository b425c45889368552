import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { unzipSync } from "fflate";
import { fixture, SHOPS_CSV } from "../shops.js";
import { zip } from "../workbook.js";

type Change = (bytes: Buffer) => Buffer;

/** Makes a sound file, with one change applied to it or to a part of it. */
type Sample = (change: Change, pick: (count: number) => number) => Buffer;

function whole(content: string | Buffer): Sample {
  return (change) => change(Buffer.from(content));
}

function files(...names: string[]): Sample[] {
  return names.map((name) => whole(readFileSync(fixture(name))));
}

/** A change to the packed bytes would only ever meet the checksum. */
function insideWorkbook(name: string): Sample {
  const parts = Object.entries(unzipSync(readFileSync(fixture(name)))).filter(
    ([part]) => !/theme|docProps|sheet[124]\.xml/.test(part) || name.includes("xlsxwriter"),
  );
  const blank = Object.fromEntries(
    [1, 2, 4].map((sheet) => [`xl/worksheets/sheet${sheet}.xml`, "<worksheet/>"]),
  );
  return (change, pick) => {
    const [part, bytes] = parts[pick(parts.length)];
    return zip({ ...blank, ...Object.fromEntries(parts), [part]: change(Buffer.from(bytes)) });
  };
}

const pandas: string[] = Object.values(
  JSON.parse(readFileSync(fixture("texts/pandas.json"), "utf8")),
);

export const SAMPLES: Record<string, Sample[]> = {
  csv: [
    whole(SHOPS_CSV),
    whole(
      'Report\r\n\r\nname;"price, net";day\r\n"a ""b""\r\nc";1.234,5;01.02.2024\r\né;(3);\r\nTotal;1.231,5;\r\n',
    ),
    whole(Buffer.from(`\ufeff${SHOPS_CSV.replaceAll(",", "\t")}`, "utf16le")),
    whole(SHOPS_CSV.replaceAll(",", "   ")),
  ],
  json: [
    ...pandas.map(whole),
    ...Array<Sample>(10).fill(
      whole('// rows\n{"a":{"b":[1,2]},"id":12345678901234567,"s":"\\"é"}\n{"a":NaN,}\n'),
    ),
  ],
  libsvm: [...files("texts/scikit-learn.txt"), whole("+1 qid:3 1:-1e-2 7:1 # note\n-1\n2,3 2:5\n")],
  arff: [
    whole(
      "% note\n@relation r\n@attribute 'a b' real\n@attribute c {1,'x\\'y',\nz}\n@attribute d date\n" +
        "@data\n1.5,1,2024-01-01\n?,'x\\'y',?,{2}\n{0 2,1 z}\n",
    ),
  ],
  xlsx: [
    ...files("workbooks/xlsxwriter.xlsx"),
    ...["openpyxl", "libreoffice", "xlsxwriter"].map((name) =>
      insideWorkbook(`workbooks/${name}.xlsx`),
    ),
  ],
  arrow: files(
    "columnar/types.feather",
    "columnar/lz4.feather",
    "columnar/zstd.feather",
    "columnar/stream.arrow",
  ),
  parquet: files("columnar/types.parquet", "columnar/delta.parquet", "columnar/finer.parquet"),
  packed: [
    whole(gzipSync(SHOPS_CSV)),
    ...files(...["zip", "bz2", "zst"].map((suffix) => `packed/shops.csv.${suffix}`)),
  ],
};
