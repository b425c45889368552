import { counted, quote } from "../../common/wording.js";
import { placeOf, rowsOf, sliceBlock, type Block } from "../block.js";
import { cellText, isBlank, type RawCell } from "../table.js";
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

/** Leaves out, with a warning, the rows that have these numbers, and any block that has no rows. */
export async function* withoutTotals(
  blocks: AsyncIterable<Block>,
  totals: readonly number[],
  width: number,
  warnings: Set<string>,
): AsyncGenerator<Block> {
  let [rowsBefore, next] = [0, 0];
  for await (const block of blocks) {
    for (let start = 0; start < block.rowCount;) {
      const end = Math.min(block.rowCount, (totals.at(next) ?? Infinity) - rowsBefore);
      if (end > start) yield sliceBlock(block, start, end);
      if (end < block.rowCount && next++ === 0) {
        const [{ cells, line }] = rowsOf(sliceBlock(block, end, end + 1), width);
        warnings.add(totalsWarning(totals.length, cells, `on ${placeOf(block.source, line)}`));
      }
      start = end + 1;
    }
    rowsBefore += block.rowCount;
  }
}
