import { InputError } from "../../common/input-error.js";
import { F, T, type Column } from "../../dataframe/index.js";
import type { Block } from "../block.js";
import { sparkValue } from "../frame/convert.js";
import { converterFor } from "../profile/convert.js";
import type { PlannedColumn } from "../profile/plan-column.js";
import { cellText, type RawCell } from "../table.js";
import { compareWithSums, isEdgeTotal } from "../totals/judge-total.js";
import { summedColumns, TotalFinder } from "../totals/total-finder.js";
import { totalsWarning } from "../totals/without-totals.js";
import type { RawFrame } from "./raw-frame.js";
import { collectCells, COPY_IT, type RemoteSource } from "./source.js";

/** Each costs Spark two more readings of every cell in it. */
const MOST_COLUMNS = 4;
/** A row that is this many times the average, and is called a total, is the total of something. */
const FAR_ABOVE = 10;

/** Spark does not see rows in order, so it can tell only the total of all of them: the largest row. */
export class GrandTotal {
  /** The aggregates that `remove` needs. */
  readonly measures: Column[] = [];
  readonly #columns: readonly PlannedColumn[];

  constructor(
    private readonly source: RemoteSource,
    private readonly raw: RawFrame,
    private readonly planned: readonly PlannedColumn[],
  ) {
    const isWanted = raw.format === "csv" && !source.context.options.keepTotals;
    this.#columns = isWanted ? summedColumns(planned).slice(0, MOST_COLUMNS) : [];
    const values = this.#columns.map((column) =>
      sparkValue(raw.columns[column.position].cell, T.string, column),
    );
    if (!raw.file || values.length === 0) return;
    const size = F.coalesce(...values.map((value) => F.abs(value)));
    const largest = F.max_by(F.array(raw.file, ...raw.columns.map(({ stored }) => stored)), size);
    this.measures = [largest, ...values.flatMap((value) => [F.sum(value), F.count(value)])];
  }

  /** The input without its total, if it has one. Throws if there are subtotals. */
  async remove(figures: readonly RawCell[], sample: Block): Promise<RawFrame | undefined> {
    if (!Array.isArray(figures[0])) return undefined;
    const { source, raw } = this;
    const [file, ...cells] = figures[0] as RawCell[];
    const whole = this.#judge(figures, sample, 1);
    if (whole.isTotal) {
      source.context.warnings.add(totalsWarning(1, `in ${source.label}`));
      const written = F.array(...raw.columns.map(({ stored }) => F.coalesce(stored, F.lit(""))));
      const total = F.array(...cells.map((cell) => F.lit(cellText(cell))));
      return { ...raw, frame: raw.frame.where(written.neq(total)) };
    }
    // Subtotals count every row a second time.
    let isSubtotal =
      whole.standsOut && (whole.isLabelled || this.#judge(figures, sample, 1 / 2).isTotal);
    if (whole.standsOut && !isSubtotal && raw.file && (source.files?.length ?? 0) > 1) {
      const [ofFile] = await collectCells(
        source,
        raw.frame.where(raw.file.eq(cellText(file))),
        this.measures,
      );
      isSubtotal = this.#judge(ofFile, sample, 1).isTotal;
    }
    const finder = new TotalFinder(cells.length, () => this.planned);
    finder.add(sample);
    if (!isSubtotal && finder.finish().length === 0) return undefined;
    throw new InputError(
      `Spark cannot tell the subtotals in ${source.label} from its data: ${COPY_IT}. --keep-totals reads them as data`,
    );
  }

  /** Compares the largest row with a share of what the others add up to. */
  #judge(
    [largest, ...figures]: readonly RawCell[],
    sample: Block,
    share: number,
  ): Record<"isTotal" | "isLabelled" | "standsOut", boolean> {
    const cells = (largest as RawCell[]).slice(1);
    const numbers = this.#columns.map((column) =>
      Number(converterFor(column)(cells[column.position]) ?? NaN),
    );
    const others = numbers.map((value, at) => {
      const sum = (Number(figures[2 * at]) - (value || 0)) * share;
      const values = Number(figures[2 * at + 1]) - Number(!Number.isNaN(value));
      return { sum, size: Math.abs(sum), values, nonZero: values, error: 1e-9 * Math.abs(sum) };
    });
    const neighbour = cells.map((_, at) => sample.cell(Math.floor(sample.rowCount / 2), at));
    const evidence = compareWithSums({ numbers, cells, neighbour }, others);
    return {
      isTotal: evidence.sums > 0 && isEdgeTotal(evidence),
      isLabelled: evidence.isLabelled,
      standsOut: others.some(({ size, values }, at) => numbers[at] * values > FAR_ABOVE * size),
    };
  }
}
