import {
  parquetMetadataAsync,
  parquetScan,
  parquetSchema,
  type AsyncBuffer,
  type ParquetParsers,
  type SchemaTree,
} from "hyparquet";
import { DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { isFlatColumn } from "hyparquet/src/schema.js";
import { compressors } from "hyparquet-compressors";
import { isNumeric, T, type DataType } from "../../dataframe/types/index.js";
import { readRange, type SourceFile } from "../files/source-file.js";
import type { Table } from "../table.js";
import { columnarTable, dayText, timeText, type Cells, type RowGroup } from "./columnar.js";
import { PageCursor } from "./parquet-pages.js";

const parsers: ParquetParsers = {
  ...DEFAULT_PARSERS,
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
  const root = parquetSchema(metadata);
  const fields = root.children;
  const types = fields.map(sparkType);

  let rowsBefore = 0;
  const groups = metadata.row_groups.map(({ num_rows, columns }): RowGroup => {
    const chunks = new Map(
      columns.map(({ meta_data: chunk }) => [chunk?.path_in_schema[0], chunk]),
    );
    const rowStart = rowsBefore;
    rowsBefore += Number(num_rows);
    return {
      rowCount: Number(num_rows),
      openColumn(position) {
        const [field, type] = [fields[position], types[position]];
        const { element } = field;
        const chunk = chunks.get(element.name);
        const schemaPath = [root, field];
        if (!chunk || !isFlatColumn(schemaPath)) return undefined;
        const pathInSchema = chunk.path_in_schema;
        const decoder = { ...chunk, pathInSchema, element, schemaPath, parsers, compressors };
        const pages = new PageCursor(source, chunk, decoder, type !== undefined && isNumeric(type));
        if (element.converted_type !== "DECIMAL") return pages;
        return { next: (count) => roundedTo(element.scale, pages.next(count)) };
      },
      async readColumn(position, rowCount) {
        const column = fields[position].element.name;
        const range = { rowStart, rowEnd: rowStart + rowCount };
        const scan = await parquetScan({
          file,
          metadata,
          compressors,
          parsers,
          columns: [column],
          ...range,
        });
        return (await scan.readColumn({ column, ...range })) as Cells;
      },
    };
  });
  const names = fields.map(({ element }) => element.name);
  return columnarTable({ label: source.label, names, types, groups });
}

/** A decimal of many digits is rounded twice on its way to a double, which leaves a stray digit. */
function roundedTo(scale: number | undefined, cells: Cells): Cells {
  return Array.from(cells, (cell) =>
    typeof cell === "number" ? Number(cell.toFixed(scale)) : cell,
  );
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
