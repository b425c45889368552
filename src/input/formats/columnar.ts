import type { DataType } from "../../dataframe/types/index.js";
import { unreadable } from "../files/source-file.js";
import { checkColumnCount } from "../limits.js";
import type { RawBatch, RawCell, Table, TablePart } from "../table.js";

const BATCH_CELLS = 20_000;

/** A row group of Parquet or a stripe of ORC. */
export interface RowGroup {
  readonly rowCount: number;
  /** The cells of a column's first rows. */
  readColumn(position: number, rowCount: number): Promise<ArrayLike<RawCell>>;
}

export interface ColumnarFile {
  readonly label: string;
  readonly names: readonly string[];
  readonly types: readonly (DataType | undefined)[];
  readonly groups: readonly RowGroup[];
}

/** Reads one group at a time, and of that only the columns and rows that are asked for. */
export function columnarTable({ label, names, types, groups }: ColumnarFile): Table {
  checkColumnCount(names.length, label);
  const place = (line: number): string => `row ${line} of ${label}`;
  const batchRows = Math.ceil(BATCH_CELLS / names.length);
  return {
    names,
    hasHeader: true,
    stored: { types, rowCount: groups.reduce((sum, group) => sum + group.rowCount, 0) },
    async *read({
      columns = [...names.keys()],
      rowLimit = Infinity,
    }: TablePart = {}): AsyncGenerator<RawBatch> {
      let line = 0;
      for (const group of groups) {
        const rowCount = Math.min(group.rowCount, rowLimit - line);
        if (rowCount === 0) continue;
        const values: (ArrayLike<RawCell> | undefined)[] = names.map(() => undefined);
        try {
          for (const position of columns) {
            values[position] = await group.readColumn(position, rowCount);
          }
        } catch (error) {
          throw unreadable(label, error);
        }
        for (let start = 0; start < rowCount; start += batchRows) {
          const rows = Array.from(
            { length: Math.min(batchRows, rowCount - start) },
            (_, offset) => ({
              cells: values.map((column) => column?.[start + offset]),
              line: ++line,
            }),
          );
          yield { rows, place };
        }
      }
    },
  };
}

export function dayText(epochDays: number): string {
  return timeText(epochDays * 86_400_000).split("T")[0];
}

export function timeText(epochMs: number): string {
  const time = new Date(epochMs);
  return Number.isNaN(time.getTime()) ? "" : time.toISOString().replace(".000Z", "Z");
}
