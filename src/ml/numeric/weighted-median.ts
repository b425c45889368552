/** Sums of weights this close, relatively, differ by rounding alone. */
const ROUNDING = 1e-12;

/**
 * Where the weight parts evenly between two values, it is halfway between them. NaN does not count,
 * and with no weight there is no median.
 */
export function weightedMedian(values: Float64Array, weights: Float64Array): number | null {
  const weightUpTo = (limit: number): number => {
    let total = 0;
    for (let at = 0; at < values.length; at++) total += weights[at] * Number(values[at] <= limit);
    return total;
  };
  const half = weightUpTo(Infinity) / 2;
  if (!(half > 0)) return null;

  // Sorting the values alone is native, and many times faster than sorting them with their weights.
  const sorted = values.toSorted();
  const firstPast = (weight: number): number => {
    let [low, high] = [0, sorted.findLastIndex((value) => !Number.isNaN(value))];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (weightUpTo(sorted[middle]) > weight) high = middle;
      else low = middle + 1;
    }
    return sorted[low];
  };
  const [least, most] = [half * (1 - ROUNDING), half * (1 + ROUNDING)];
  const lower = firstPast(least);
  return weightUpTo(lower) > most ? lower : (lower + firstPast(most)) / 2;
}
