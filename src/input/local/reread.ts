import { blockOf } from "../block.js";
import { columnReader, converterFor } from "../profile/convert.js";
import type { PlannedColumn } from "../profile/plan-column.js";
import { cellText, type RawRow, type Table } from "../table.js";
import type { CellValue, ColumnValues, LocalInput, LocalRow } from "../types.js";

/** The two ways to go through a judged table again: row by row, and column by column. */
export function rereading(
  planned: readonly PlannedColumn[],
  read: Table["read"],
): Pick<LocalInput, "rows" | "batches"> {
  const Row = rowClass(planned);
  return {
    async *rows() {
      for await (const { rows } of read()) yield rows.map((row) => new Row(row));
    },
    async *batches(needed) {
      const readers = planned.map(columnReader);
      const positions = planned.map(({ position }) => position);
      for await (const batch of read({ columns: needed?.map((column) => positions[column]) })) {
        const block = blockOf(batch);
        const known: (ColumnValues | undefined)[] = [];
        yield { block, positions, values: (column) => (known[column] ??= readers[column](block)) };
      }
    },
  };
}

/** Rows that work out their text and their values only when asked, as both are costly. */
function rowClass(planned: readonly PlannedColumn[]): new (raw: RawRow) => LocalRow {
  const converters = planned.map(converterFor);
  return class {
    readonly #raw: RawRow;
    #cells: string[] | undefined;
    #values: CellValue[] | undefined;

    constructor(raw: RawRow) {
      this.#raw = raw;
    }

    get cells(): string[] {
      const written = this.#raw.written ?? this.#raw.cells;
      return (this.#cells ??= planned.map(({ position }) => cellText(written[position])));
    }

    get values(): CellValue[] {
      const { cells } = this.#raw;
      return (this.#values ??= planned.map(({ position }, at) => converters[at](cells[position])));
    }
  };
}
