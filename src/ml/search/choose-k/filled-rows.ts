import { leastBy, range } from "../../numeric/arrays.js";
import { costFunction } from "../../numeric/metric.js";
import { searchSample, type SearchSample } from "../search-sample.js";

/** Among more columns, one filled value no longer sets a row apart. */
const MOST_COLUMNS = 16;
/** The complete rows that lend their values. Each filled row is compared with them all. */
const DONORS = { least: 20, most: 300 };

/**
 * Nearest-neighbour imputation, used only while k is chosen. Rows that were filled with the mean
 * all share that value, and would pass for a group.
 */
export async function withFillsReplaced(sample: SearchSample): Promise<SearchSample> {
  const { rows, metric, fills = [] } = sample;
  const filled = range(fills.length).filter((column) => !Number.isNaN(fills[column]));
  if (filled.length === 0 || rows.points.width > MOST_COLUMNS) return sample;
  const points = rows.points.copy();
  const filledIn = (row: Float64Array): number[] => filled.filter((at) => row[at] === fills[at]);
  const donors = points
    .rows()
    .filter((row) => filledIn(row).length === 0)
    .slice(0, DONORS.most);
  if (donors.length < DONORS.least) return sample;

  const between = costFunction(metric);
  for (const row of points.rows()) {
    const columns = filledIn(row);
    if (columns.length === 0) continue;
    const costAfterTaking = (donor: Float64Array): number => {
      for (const column of columns) row[column] = donor[column];
      return between(row, 0, donor, 0);
    };
    const nearest = leastBy(donors, costAfterTaking);
    for (const column of columns) row[column] = nearest[column];
  }
  return searchSample({ ...sample, rows: { ...rows, points } }, sample.assigner.signal);
}
