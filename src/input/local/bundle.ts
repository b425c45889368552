import { named } from "../../dataframe/column/index.js";
import type { Bundle } from "../../dataframe/frame/origin.js";
import { F, T, type Column, type DataFrame } from "../../dataframe/index.js";
import type { Kernel } from "../../dataframe/session/kernel.js";
import type { Block } from "../block.js";
import { columnReader } from "../profile/convert.js";
import type { PlannedColumn } from "../profile/plan-column.js";
import type { SentColumn } from "./sent-columns.js";

/** From this many columns on, Spark gives up its fastest way of reading rows. */
export const FEWEST_BUNDLED = 100;
/** No name in an input has two spaces in a row. */
const BUNDLE = "bundled  numbers";

/** Each row's doubles travel as their bytes, since Parquet's lists are slow to write and to read. */
export async function bundleColumn(
  kernel: Kernel,
  columns: readonly PlannedColumn[],
): Promise<SentColumn> {
  const readers = columns.map(columnReader);
  const width = columns.length;
  const values = (block: Block): Uint8Array[] => {
    const numbers = new Float64Array(block.rowCount * width);
    readers.forEach((read, at) => {
      const cells = read(block);
      for (let row = 0; row < cells.length; row++)
        numbers[row * width + at] = Number(cells[row] ?? NaN);
    });
    const rowAt = (row: number): Uint8Array =>
      new Uint8Array(numbers.buffer, 8 * width * row, 8 * width);
    return Array.from({ length: block.rowCount }, (_, row) => rowAt(row));
  };
  const restore = await kernel.function("Doubles", T.array(T.double));
  const positions = columns.map(({ position }) => position);
  return { name: BUNDLE, type: "binary", bytes: 8 * width, positions, values, restore };
}

/** From a frame with a `bundleColumn`, the one with these `names` that the caller asked for. */
export function unbundle(
  frame: DataFrame,
  bundled: readonly PlannedColumn[],
  names: readonly string[],
): { whole: DataFrame; bundle: Bundle } {
  const numbers: Column = named(BUNDLE);
  const items = new Map(
    bundled.map(({ profile: { name, type } }, at): [string, Column] => {
      const value: Column = F.nanvl(numbers.getItem(at), F.lit(null, T.double));
      return [name, value.cast(type === "boolean" ? T.boolean : T.double).alias(name)];
    }),
  );
  return {
    whole: frame.select(...names.map((name) => items.get(name) ?? named(name))),
    bundle: { frame, column: BUNDLE, names: [...items.keys()] },
  };
}
