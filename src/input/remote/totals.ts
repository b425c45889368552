// Spark does not see rows in order, so it cannot take totals out. It can tell that there are some:
// they show in the sample, or else the largest row is one.
import { InputError } from "../../common/input-error.js";
import { F, type Column } from "../../dataframe/index.js";
import type { Block } from "../block.js";
import { converterFor, missingCodes } from "../profile/convert.js";
import type { PlannedColumn } from "../profile/plan-column.js";
import { cellText, type RawCell } from "../table.js";
import { compareWithSums, isEdgeTotal, type TotalEvidence } from "../totals/judge-total.js";
import { summedColumns, TotalFinder } from "../totals/total-finder.js";
import { valuesOf, type RawFrame } from "./raw-frame.js";
import { collectCells, COPY_IT, FILE, type RemoteSource } from "./source.js";

/** Each costs Spark two more readings of every cell in it. */
const MOST_COLUMNS = 4;
/** A row that is this many times the average, and is called a total, is the total of something. */
const FAR_ABOVE = 10;

/** The aggregates to compute over all rows, and a check of their figures that throws for totals. */
export function totalsCheck(
  source: RemoteSource,
  raw: RawFrame,
  planned: readonly PlannedColumn[],
  sample: Block,
): { measures: Column[]; check(figures: readonly RawCell[]): Promise<void> } {
  const isWanted = raw.format === "csv" && !source.context.options.keepTotals;
  const columns = isWanted ? summedColumns(planned).slice(0, MOST_COLUMNS) : [];
  const values = columns.map((one) => valuesOf(raw, one));
  if (values.length === 0) return { measures: [], check: () => Promise.resolve() };
  const size = F.coalesce(...values.map((value) => F.abs(value)));
  const row = F.array(F.col(FILE), ...raw.columns.map(({ stored }) => stored));
  const measures = [F.max_by(row, size), ...values.flatMap((one) => [F.sum(one), F.count(one)])];

  async function isLargestATotal([largest, ...figures]: readonly RawCell[]): Promise<boolean> {
    const [file, ...cells] = largest as RawCell[];
    const numbers = numbersOf(columns, cells);
    const neighbour = cells.map((_, at) => sample.cell(Math.floor(sample.rowCount / 2), at));
    const compare = (sums: readonly RawCell[], share = 1): TotalEvidence => {
      const others = numbers.map((value, at) => {
        const sum = (Number(sums[2 * at]) - (value || 0)) * share;
        const values = Number(sums[2 * at + 1]) - Number(!Number.isNaN(value));
        return { sum, size: Math.abs(sum), values, nonZero: values, error: 1e-9 * Math.abs(sum) };
      });
      return compareWithSums({ numbers, cells, neighbour }, others);
    };
    const isSum = (evidence: TotalEvidence): boolean => evidence.sums > 0 && isEdgeTotal(evidence);
    if (isSum(compare(figures))) return true;
    const standsOut = numbers.some(
      (value, at) =>
        value * (Number(figures[2 * at + 1]) - 1) >
        FAR_ABOVE * Math.abs(Number(figures[2 * at]) - value),
    );
    if (!standsOut) return false;
    // Subtotals count every row a second time.
    if (compare(figures).isLabelled || isSum(compare(figures, 1 / 2))) return true;
    if (source.files?.length === 1) return false;
    const ofFile = raw.frame.where(F.col(FILE).eq(cellText(file)));
    return isSum(compare((await collectCells(source, ofFile, measures.slice(1)))[0]));
  }

  async function check(figures: readonly RawCell[]): Promise<void> {
    const finder = new TotalFinder(raw.columns.length, () => planned);
    finder.add(sample);
    if (finder.finish().length === 0 && !(figures[0] && (await isLargestATotal(figures)))) return;
    throw new InputError(
      `Spark cannot tell the totals in ${source.label} from its data. Remove them, or ${COPY_IT}. --keep-totals reads them as data`,
    );
  }
  const known = surveyedFigures(raw, columns);
  return known ? { measures: [], check: () => check(known) } : { measures, check };
}

function numbersOf(columns: readonly PlannedColumn[], cells: readonly RawCell[]): number[] {
  return columns.map((one) => Number(converterFor(one)(cells[one.position]) ?? NaN));
}

/** The aggregates' figures, if the scan of the lines has given them all. */
function surveyedFigures(raw: RawFrame, columns: readonly PlannedColumn[]): RawCell[] | undefined {
  const found = columns.flatMap((one) => {
    const plain = raw.columns[one.position].asNumbers?.(one);
    return plain?.largest && missingCodes(one).length === 0 ? { ...plain, row: plain.largest } : [];
  });
  if (found.length < columns.length) return undefined;
  const sizeOf = ([, ...cells]: readonly RawCell[]): number =>
    Math.abs(numbersOf(columns, cells).find(Number.isFinite) ?? 0);
  const [largest] = found.map((one) => one.row).sort((a, b) => sizeOf(b) - sizeOf(a));
  return [largest, ...found.flatMap(({ sum, count }) => [sum, count])];
}
