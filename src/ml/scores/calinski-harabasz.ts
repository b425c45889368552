/**
 * The cost that clustering removes, over the cost that it leaves, each per degree of freedom.
 * `totalCost` is that of one cluster. Null for one cluster, and infinite for a perfect fit.
 */
export function calinskiHarabasz(
  cost: number,
  totalCost: number,
  k: number,
  rows: number,
): number | null {
  if (k < 2 || k >= rows) return null;
  return (totalCost - cost) / (k - 1) / (cost / (rows - k));
}
