import { leastBy, range } from "../numeric/arrays.js";
import { costFunction } from "../numeric/metric.js";
import { GAPS } from "./constants.js";
import { searchSample, type SearchSample } from "./search-sample.js";

/**
 * Rows that were filled with one mean line up, and would pass for a group. So while k is chosen,
 * each gap takes the value of the complete row that is nearest in the other columns.
 */
export async function withGapsGuessed(sample: SearchSample): Promise<SearchSample> {
  const { rows, metric, fills = [] } = sample;
  const filled = range(fills.length).filter((column) => !Number.isNaN(fills[column]));
  if (filled.length === 0 || rows.points.width > GAPS.mostColumns) return sample;
  const points = rows.points.copy();
  const gapsOf = (row: Float64Array): number[] => filled.filter((at) => row[at] === fills[at]);
  const donors = points
    .rows()
    .filter((row) => gapsOf(row).length === 0)
    .slice(0, GAPS.donors.most);
  if (donors.length < GAPS.donors.least) return sample;

  const between = costFunction(metric);
  for (const row of points.rows()) {
    const gaps = gapsOf(row);
    if (gaps.length === 0) continue;
    const costAfterTaking = (donor: Float64Array): number => {
      for (const column of gaps) row[column] = donor[column];
      return between(row, 0, donor, 0);
    };
    costAfterTaking(leastBy(donors, costAfterTaking));
  }
  return searchSample({ ...sample, rows: { ...rows, points } }, sample.assigner.signal);
}
