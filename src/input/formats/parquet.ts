import {
  parquetMetadataAsync,
  parquetScan,
  parquetSchema,
  type AsyncBuffer,
  type FileMetaData,
  type ParquetParsers,
  type SchemaElement,
  type SchemaTree,
} from "hyparquet";
import { DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { isFlatColumn } from "hyparquet/src/schema.js";
import { damaged } from "../../common/packing/damaged.js";
import { isNumeric, T, type DataType } from "../../dataframe/types/index.js";
import { readRange, type SourceFile } from "../files/source-file.js";
import { isBlank, type Table } from "../table.js";
import {
  clockText,
  columnarTable,
  dayText,
  timeText,
  type Cells,
  type RowGroup,
} from "./columnar.js";
import { decodersFor } from "./parquet-codecs.js";
import { PageCursor } from "./parquet-pages.js";

const parsers: ParquetParsers = {
  ...DEFAULT_PARSERS,
  dateFromDays: dayText,
  timestampFromMilliseconds: (millis) => timeText(Number(millis)),
  timestampFromMicroseconds: (micros) => timeText(Number(micros / 1000n)),
  timestampFromNanoseconds: (nanos) => timeText(Number(nanos / 1_000_000n)),
};

const TICKS_PER_SECOND: Partial<Record<string, number>> = { MILLIS: 1e3, MICROS: 1e6, NANOS: 1e9 };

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
    slice(start, end = source.size) {
      const bytes = readRange(source, start, end).then(({ buffer }) => buffer as ArrayBuffer);
      // After one failure the library abandons its other reads, whose own would end the process.
      bytes.catch(() => {});
      return bytes;
    },
  };
  const mark = await readRange(source, source.size - 4, source.size);
  if (mark.toString() !== "PAR1") throw damaged();
  const metadata = await parquetMetadataAsync(file, { parsers });
  checkReadable(metadata);
  const codecs = metadata.row_groups.flatMap(({ columns }) =>
    columns.flatMap(({ meta_data: chunk }) => chunk?.codec ?? []),
  );
  const compressors = await decodersFor(new Set(codecs), source);
  const root = parquetSchema(metadata);
  const fields = root.children;
  const names = fields.map(({ element }) => element.name);
  // The format finds a column's data by its name.
  if (new Set(names).size < names.length)
    throw new Error("two of its columns have one name. Rename one");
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
        const ticks = ticksPerSecond(element);
        if (ticks) return { next: (count) => asClockTimes(ticks, pages.next(count)) };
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
  return columnarTable({ label: source.label, names, types, groups });
}

/** The library would take these for damage, or fail only when it reaches the column. */
function checkReadable({ schema, row_groups: groups }: FileMetaData): void {
  // It does not convert intervals and BSON, which are no features. As bytes they pass through.
  for (const element of schema) {
    if (/^(INTERVAL|BSON)$/.test(element.converted_type ?? "")) element.converted_type = undefined;
  }
  for (const chunk of groups.flatMap(({ columns }) => columns)) {
    if (chunk.crypto_metadata) throw new Error("it is encrypted. Save a copy without encryption");
    if (chunk.file_path) throw new Error("it only lists other files. Give their folder");
  }
}

/** Undefined unless the column holds times of day, which the library gives as counts of ticks. */
function ticksPerSecond({
  logical_type: type,
  converted_type: older,
}: SchemaElement): number | undefined {
  const unit = type?.type === "TIME" ? type.unit : /^TIME_(\w+)/.exec(older ?? "")?.[1];
  return unit === undefined ? undefined : TICKS_PER_SECOND[unit];
}

function asClockTimes(ticks: number, cells: Cells): Cells {
  return Array.from(cells, (cell) => (isBlank(cell) ? null : clockText(Number(cell) / ticks)));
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
