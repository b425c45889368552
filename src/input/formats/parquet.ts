import {
  parquetMetadataAsync,
  parquetScan,
  parquetSchema,
  type AsyncBuffer,
  type ParquetParsers,
  type SchemaTree,
} from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { T, type DataType } from "../../dataframe/types/index.js";
import { readRange, type SourceFile } from "../files/source-file.js";
import type { RawCell, Table } from "../table.js";
import { columnarTable, dayText, timeText, type RowGroup } from "./columnar.js";

const parsers: Partial<ParquetParsers> = {
  dateFromDays: dayText,
  timestampFromMilliseconds: (millis) => timeText(Number(millis)),
  timestampFromMicroseconds: (micros) => timeText(Number(micros / 1000n)),
  timestampFromNanoseconds: (nanos) => timeText(Number(nanos / 1_000_000n)),
};

const PLAIN_TYPES: Partial<Record<string, DataType>> = {
  BOOLEAN: T.boolean,
  INT32: T.int,
  INT64: T.long,
  FLOAT: T.float,
  DOUBLE: T.double,
};

export async function openParquet(source: SourceFile): Promise<Table> {
  const file: AsyncBuffer = {
    byteLength: source.size,
    slice: async (start, end = source.size) =>
      (await readRange(source, start, end)).buffer as ArrayBuffer,
  };
  const metadata = await parquetMetadataAsync(file, { parsers });
  const fields = parquetSchema(metadata).children;

  let rowsBefore = 0;
  const groups = metadata.row_groups.map(({ num_rows }): RowGroup => {
    const rowStart = rowsBefore;
    rowsBefore += Number(num_rows);
    return {
      rowCount: Number(num_rows),
      async readColumn(position, rowCount) {
        const { name: column, scale, converted_type: annotation } = fields[position].element;
        const range = { rowStart, rowEnd: rowStart + rowCount };
        const scan = await parquetScan({
          file,
          metadata,
          compressors,
          parsers,
          columns: [column],
          ...range,
        });
        const cells = (await scan.readColumn({ column, ...range })) as ArrayLike<RawCell>;
        if (annotation !== "DECIMAL") return cells;
        // The library multiplies by a power of ten, which turns 0.3 into 0.30000000000000004.
        return Array.from(cells, (cell) =>
          typeof cell === "number" ? Number(cell.toFixed(scale)) : cell,
        );
      },
    };
  });
  const names = fields.map(({ element }) => element.name);
  return columnarTable({ label: source.label, names, types: fields.map(sparkType), groups });
}

function sparkType({ element, children }: SchemaTree): DataType | undefined {
  const annotation = element.converted_type ?? element.logical_type?.type ?? "";
  if (element.repetition_type === "REPEATED") return undefined;
  if (annotation === "LIST") {
    const item = children.at(0)?.children.at(0);
    const itemType = item && sparkType(item);
    return itemType && T.array(itemType);
  }
  if (annotation === "UTF8" || annotation === "STRING") return T.string;
  return /^(INT_\d+)?$/.test(annotation) ? PLAIN_TYPES[element.type ?? ""] : undefined;
}
