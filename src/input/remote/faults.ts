import { InputError } from "../../common/input-error.js";
import { counted, quote } from "../../common/wording.js";
import { F, T, type Column } from "../../dataframe/index.js";
import { nameKey } from "../column-names.js";
import { mixedUnitsWarning, unitOf } from "../profile/currencies.js";
import { MISSING_TEXT, MISSING_VALUE } from "../cells/missing.js";
import { SIGNS } from "../cells/numbers.js";
import type { PlannedColumn } from "../profile/plan-column.js";
import { cellText, type RawCell, type ReadContext } from "../table.js";
import { presentText, sparkValue } from "../frame/convert.js";
import type { RawFrame } from "./raw-frame.js";

/** For each column: how many strays it has, one of them, and its first and last sign of a unit. */
const MEASURES = 4;

/** Counts the rows that do not fit, and the cells of numeric columns that are no numbers. */
export class Faults {
  /** The aggregates that `report` needs. */
  readonly measures: readonly Column[];
  readonly #raw: RawFrame;
  readonly #parsed: readonly PlannedColumn[];
  readonly #context: ReadContext;

  constructor(raw: RawFrame, columns: readonly PlannedColumn[], context: ReadContext) {
    this.#raw = raw;
    this.#context = context;
    this.#parsed = columns.filter(
      ({ profile: { type }, position }) =>
        type === "number" && raw.columns[position].type.kind === "string",
    );
    const ofColumns = this.#parsed.flatMap((column) => this.#measure(column));
    const isNeeded = ofColumns.length > 0 || raw.misfit !== undefined;
    this.measures = isNeeded ? [F.count_if(raw.misfit ?? F.lit(false)), ...ofColumns] : [];
  }

  report([misfits, ...figures]: readonly RawCell[], label: string): void {
    const { warnings } = this.#context;
    const { names, misfit } = this.#raw;
    if (misfit && Number(misfits) > 0) {
      warnings.add(
        `Found ${counted(Number(misfits), "row")} in ${label} whose cells do not fit the ` +
          `${counted(names.length, "column")}. All values of such a row count as missing`,
      );
    }
    const headings = new Set(names.map(nameKey));
    this.#parsed.forEach(({ profile: { name } }, at) => {
      const [count, example, ...signs] = figures.slice(MEASURES * at, MEASURES * (at + 1));
      const units = new Set(signs.flatMap((sign) => unitOf(cellText(sign)) ?? []));
      if (units.size > 1) warnings.add(mixedUnitsWarning(name, [...units].map(quote)));
      if (typeof example !== "string") return;
      if (headings.has(nameKey(example))) {
        throw new InputError(`The files of ${label} do not all have the same header`);
      }
      warnings.add(
        `In all of ${label}, column ${quote(name)} has ${counted(Number(count), "cell")} without a number, ` +
          `read as missing, such as ${quote(example)}`,
      );
    });
  }

  #measure(column: PlannedColumn): Column[] {
    const { missingValues } = this.#context.options;
    const { cell } = this.#raw.columns[column.position];
    const text = presentText(cell, T.string, missingValues ?? MISSING_TEXT);
    const isGap = missingValues ? F.lit(false) : F.lower(text).isin(...MISSING_VALUE);
    const stray = F.when(sparkValue(cell, T.string, column).isNull().and(isGap.not()), text);
    // With several units in the sample, there is a warning already.
    const sign =
      column.tally.units.size === 1
        ? F.nullif(F.regexp_extract(cell, SIGNS, 0), F.lit(""))
        : F.lit("");
    return [F.count(stray), F.max(stray), F.min(sign), F.max(sign)];
  }
}
