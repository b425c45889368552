import type { ActionOptions } from "../../connect/index.js";
import { named } from "../../dataframe/column/index.js";
import { F, isNested, type DataFrame } from "../../dataframe/index.js";
import { FORMULA } from "./csv.js";

/** Parquet, unless the path ends in `.csv`, `.json` or `.orc`. */
export function formatOf(path: string): string {
  return /\.(csv|json|orc)\/?$/i.exec(path)?.[1].toLowerCase() ?? "parquet";
}

/** Has the cluster write labelled rows to a new folder. */
export async function writeRows(
  rows: DataFrame,
  format: string,
  path: string,
  action: ActionOptions,
): Promise<void> {
  const writer = format === "csv" ? (await asText(rows, action)).write.options(CSV) : rows.write;
  await writer.format(format).save(path, { ...action });
}

const CSV = { header: true, escape: '"' };

/** Lists become JSON, and text that a spreadsheet would run stays text. */
async function asText(rows: DataFrame, options: ActionOptions): Promise<DataFrame> {
  const { fields } = await rows.schema(options);
  const columns = fields.map(({ name, type }) => {
    const column = named(name);
    if (type.kind === "string") return F.regexp_replace(column, FORMULA, "'");
    return isNested(type) ? F.to_json(column) : column;
  });
  const names = fields.map(({ name }) => name.replace(new RegExp(FORMULA), "'"));
  return rows.select(...columns).toDF(...names);
}
