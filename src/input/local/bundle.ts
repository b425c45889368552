import { named } from "../../dataframe/column/index.js";
import type { Bundle } from "../../dataframe/frame/origin.js";
import { F, T, type Column, type DataFrame } from "../../dataframe/index.js";
import type { Block } from "../block.js";
import { columnReader } from "../profile/convert.js";
import type { PlannedColumn } from "../profile/plan-column.js";
import type { LoadOptions } from "../types.js";
import type { SentColumn } from "./sent-columns.js";

/** From this many columns on, Spark gives up its fastest way of reading rows. */
export const FEWEST_BUNDLED = 100;
/** No name in an input has two spaces in a row. */
const BUNDLE = "bundled  numbers";

/** The columns that travel to Spark as one array, in its order. Only a wide table has any. */
export function columnsToBundle(
  chosen: readonly PlannedColumn[],
  { coordinates = [] }: LoadOptions,
): PlannedColumn[] {
  const byName = new Map(chosen.map((column) => [column.profile.name, column]));
  const columns = coordinates.flatMap((name) => byName.get(name) ?? []);
  return columns.length >= FEWEST_BUNDLED ? columns : [];
}

export function bundleColumn(columns: readonly PlannedColumn[]): SentColumn {
  const readers = columns.map(columnReader);
  const width = columns.length;
  const values = (block: Block): number[][] => {
    const cells = readers.map((read) => {
      const column = read(block);
      return column instanceof Float64Array
        ? column
        : Float64Array.from(column, (c) => Number(c ?? NaN));
    });
    return Array.from({ length: block.rowCount }, (_, row) => {
      const numbers: number[] = [];
      for (let at = 0; at < width; at++) numbers.push(cells[at][row]);
      return numbers;
    });
  };
  const positions = columns.map(({ position }) => position);
  return { name: BUNDLE, type: "bundle", bytes: 8 * width, positions, values };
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
