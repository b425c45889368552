import { counted, quote } from "../../common/wording.js";
import { batchOf, blockOf, rowsOf } from "../block.js";
import { cellText, isBlank, type RawBatch, type RawCell } from "../table.js";
import { totalLabel } from "./judge-total.js";

/** `cells` are the first one's, and `where` is as in "on line 7". */
export function totalsWarning(count: number, cells: readonly RawCell[], where: string): string {
  const filled = cells.filter((cell) => !isBlank(cell)).map(cellText);
  const text = totalLabel(cells) ?? filled.slice(0, 3).join(" ");
  return (
    `Skipped ${counted(count, "row")} of totals, ${count > 1 ? "first " : ""}${quote(text)} ` +
    `${where}. --keep-totals reads such rows as data`
  );
}

/** Leaves out, with a warning, the rows that have these numbers, and any batch that has no rows. */
export async function* withoutTotals(
  batches: AsyncIterable<RawBatch>,
  totals: readonly number[],
  width: number,
  warnings: Set<string>,
): AsyncGenerator<RawBatch> {
  let [rowsBefore, next] = [0, 0];
  for await (const batch of batches) {
    const { place } = batch;
    const block = blockOf(batch);
    for (let start = 0; start < block.rowCount;) {
      const end = Math.min(block.rowCount, (totals.at(next) ?? Infinity) - rowsBefore);
      if (end - start === block.rowCount) yield batch;
      else if (end > start && batch.block) yield batchOf(block.slice(start, end), width, place);
      else if (end > start) yield { rows: batch.rows.slice(start, end), place };
      if (end < block.rowCount && next++ === 0) {
        const [{ cells, line }] = rowsOf(block.slice(end, end + 1), width);
        warnings.add(totalsWarning(totals.length, cells, `on ${place(line)}`));
      }
      start = end + 1;
    }
    rowsBefore += block.rowCount;
  }
}
