import { InputError } from "../../common/input-error.js";
import { counted, quote } from "../../common/wording.js";
import { F, T } from "../../dataframe/index.js";
import { nameKey } from "../column-names.js";
import { MISSING_TEXT, MISSING_VALUE } from "../profile/missing.js";
import type { PlannedColumn } from "../profile/plan-column.js";
import { presentText, sparkValue } from "./convert.js";
import type { RawFrame } from "./raw-frame.js";
import { collectCells, type ClusterSource } from "./source.js";

/** Counts the rows that do not fit, and the cells of numeric columns that are no numbers. */
export async function reportFaults(
  source: ClusterSource,
  raw: RawFrame,
  columns: readonly PlannedColumn[],
): Promise<void> {
  const { warnings, options } = source.context;
  const parsed = columns.filter(
    ({ profile: { type }, position }) =>
      type === "number" && raw.columns[position].type.kind === "string",
  );
  if (parsed.length === 0 && !raw.misfit) return;
  const measures = parsed.flatMap((column) => {
    const { cell } = raw.columns[column.position];
    const text = presentText(cell, T.string, options.missingValues ?? MISSING_TEXT);
    const isGap = options.missingValues ? F.lit(false) : F.lower(text).isin(...MISSING_VALUE);
    const stray = F.when(sparkValue(cell, T.string, column).isNull().and(isGap.not()), text);
    return [F.count(stray), F.max(stray)];
  });
  const [[misfits, ...strays]] = await collectCells(source, raw.frame, [
    F.count_if(raw.misfit ?? F.lit(false)),
    ...measures,
  ]);

  const { label } = source;
  if (Number(misfits) > 0) {
    warnings.add(
      `Found ${counted(Number(misfits), "row")} in ${label} whose cells do not fit the ` +
        `${counted(raw.names.length, "column")}. All values of such a row count as missing`,
    );
  }
  const headings = new Set(raw.names.map(nameKey));
  parsed.forEach(({ profile: { name } }, at) => {
    const [count, example] = [Number(strays[2 * at]), strays[2 * at + 1]];
    if (typeof example !== "string") return;
    if (headings.has(nameKey(example))) {
      throw new InputError(`The files of ${label} do not all have the same header`);
    }
    warnings.add(
      `In all of ${label}, column ${quote(name)} has ${counted(count, "cell")} without a number, ` +
        `read as missing, such as ${quote(example)}`,
    );
  });
}
