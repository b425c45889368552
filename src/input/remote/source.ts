import type { ActionOptions } from "../../connect/index.js";
import type { Column, DataFrame, SparkSession } from "../../dataframe/index.js";
import type { RawCell, ReadContext } from "../table.js";

/** The way out for whatever only the client can read. */
export const COPY_IT = "copy it to this machine";

/** A path or a table that only the cluster can read. */
export interface RemoteSource {
  readonly spark: SparkSession;
  readonly input: string;
  /** A folder above the path, from which on folders such as `year=2024` give columns. */
  readonly within?: string;
  readonly kind: "uri" | "table";
  /** How messages refer to it. */
  readonly label: string;
  readonly context: ReadContext;
  readonly action: ActionOptions;
}

/** Rows as lists of cells. */
export async function collectCells(
  { action }: RemoteSource,
  frame: DataFrame,
  cells: readonly Column[],
  limit = 1,
): Promise<RawCell[][]> {
  const rows = await frame
    .select(...cells.map((cell, at) => cell.alias(`v${at}`)))
    .limit(limit)
    .collect(action);
  return rows.map((row) => Object.values(row) as RawCell[]);
}
