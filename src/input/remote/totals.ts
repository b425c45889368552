import { InputError } from "../../common/input-error.js";
import { quote } from "../../common/wording.js";
import { F, T, type Column } from "../../dataframe/index.js";
import { rowsOf, type Block } from "../block.js";
import { converterFor } from "../profile/convert.js";
import type { PlannedColumn } from "../profile/plan-column.js";
import { cellText, type RawCell } from "../table.js";
import {
  isEdgeTotal,
  isSureTotal,
  compareWithSums,
  type TotalEvidence,
} from "../totals/judge-total.js";
import { summedColumns, TotalFinder } from "../totals/total-finder.js";
import { sparkValue } from "../frame/convert.js";
import type { RawFrame } from "./raw-frame.js";
import { COPY_IT, type RemoteSource } from "./source.js";

/** Each costs Spark two more readings of every cell in it. */
const MOST_COLUMNS = 4;
/** A row that is called a total and is this many times the average is the total of something. */
const FAR_ABOVE = 10;

/** Spark does not see rows in order, so it can tell only the total of all of them: the largest row. */
export class GrandTotal {
  readonly #source: RemoteSource;
  readonly #raw: RawFrame;
  readonly #planned: readonly PlannedColumn[];
  readonly #columns: readonly PlannedColumn[];

  constructor(source: RemoteSource, raw: RawFrame, planned: readonly PlannedColumn[]) {
    this.#source = source;
    this.#raw = raw;
    this.#planned = planned;
    const isWanted = raw.format === "csv" && !source.context.options.keepTotals;
    this.#columns = isWanted ? summedColumns(planned).slice(0, MOST_COLUMNS) : [];
  }

  /** The aggregates that `find` needs. */
  get measures(): Column[] {
    const { columns } = this.#raw;
    const values = this.#columns.map((column) =>
      sparkValue(columns[column.position].cell, T.string, column),
    );
    if (values.length === 0) return [];
    const size = F.coalesce(...values.map((value) => F.abs(value)));
    const largest = F.max_by(F.array(...columns.map(({ stored }) => stored)), size);
    return [largest, ...values.flatMap((value) => [F.sum(value), F.count(value)])];
  }

  /** The cells of the total, if there is one. Throws if there are subtotals. */
  find([largest, ...figures]: readonly RawCell[], sample: Block): RawCell[] | undefined {
    if (!Array.isArray(largest)) return undefined;
    const cells = largest as RawCell[];
    const numbers = this.#columns.map((column) =>
      Number(converterFor(column)(cells[column.position]) ?? NaN),
    );
    const rows = rowsOf(sample, cells.length);
    const neighbour = rows[Math.floor(rows.length / 2)].cells;
    const others = numbers.map((value, at) => ({
      sum: Number(figures[2 * at]) - (value || 0),
      values: Number(figures[2 * at + 1]) - Number(!Number.isNaN(value)),
    }));
    const against = (share: number): TotalEvidence =>
      compareWithSums(
        { numbers, cells, neighbour },
        others.map(({ sum, values }) => {
          const size = Math.abs(sum * share);
          return { sum: sum * share, size, values, nonZero: values, error: 1e-9 * size };
        }),
      );
    const whole = against(1);
    if (whole.sums > 0 && isEdgeTotal(whole)) return cells;

    // Subtotals count every row a second time.
    const standsOut = others.some(
      ({ sum, values }, at) => numbers[at] * values > FAR_ABOVE * Math.abs(sum),
    );
    if (isSureTotal(against(1 / 2)) || (whole.isLabelled && standsOut)) throw this.#refusal(cells);
    const finder = new TotalFinder(cells.length, () => this.#planned);
    finder.add(sample);
    const [first] = finder.finish() as (number | undefined)[];
    if (first !== undefined) throw this.#refusal(rows[first].cells);
    return undefined;
  }

  #refusal(cells: readonly RawCell[]): InputError {
    return new InputError(
      `Spark cannot tell the subtotals in ${this.#source.label}, such as ` +
        `${quote(cells.map(cellText).join(" ").trim())}, from its data: ${COPY_IT}. ` +
        `--keep-totals reads them as data`,
    );
  }
}

/** The same input without the rows that have these cells. */
export function withoutRow(raw: RawFrame, cells: readonly RawCell[]): RawFrame {
  const textOf = (cell: Column): Column => F.coalesce(cell, F.lit(""));
  const written = F.array(...raw.columns.map(({ stored }) => textOf(stored)));
  const unwanted = F.array(...cells.map((cell) => F.lit(cellText(cell))));
  return { ...raw, frame: raw.frame.where(written.eq(unwanted).not()) };
}
