import { counted } from "../../common/wording.js";
import { placeOf, rowsOf, sliceBlock, type Block } from "../block.js";

/** `where` is as in "on line 7". No cell is quoted, since it may be of a column that is ignored. */
export function totalsWarning(count: number, where: string): string {
  const first = count > 1 ? ", first" : "";
  return `Skipped ${counted(count, "row")} of totals${first} ${where}. --keep-totals reads such rows as data`;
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
        const [{ line }] = rowsOf(sliceBlock(block, end, end + 1), width);
        warnings.add(totalsWarning(totals.length, `on ${placeOf(block.source, line)}`));
      }
      start = end + 1;
    }
    rowsBefore += block.rowCount;
  }
}
