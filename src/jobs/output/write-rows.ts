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
  await writer
    .format(format)
    .options(TIMES)
    .save(path, { ...action });
}

/** Spark's own formats for CSV and JSON end at the millisecond. */
const TIMES = {
  timestampFormat: "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX",
  timestampNTZFormat: "yyyy-MM-dd'T'HH:mm:ss.SSSSSS",
};
const CSV = {
  header: true,
  escape: '"',
  ignoreLeadingWhiteSpace: false,
  ignoreTrailingWhiteSpace: false,
};

/** Lists become JSON, bytes Base64, and text that a spreadsheet would run stays text. */
async function asText(rows: DataFrame, options: ActionOptions): Promise<DataFrame> {
  const { fields } = await rows.schema(options);
  const columns = fields.map(({ name, type }) => {
    const column = named(name);
    if (type.kind === "string") return F.regexp_replace(column, FORMULA, "'");
    if (type.kind === "binary") return F.regexp_replace(F.base64(column), "\\s", "");
    return isNested(type) ? F.to_json(column, TIMES) : column;
  });
  const names = fields.map(({ name }) => name.replace(new RegExp(FORMULA), "'"));
  return rows.select(...columns).toDF(...names);
}
