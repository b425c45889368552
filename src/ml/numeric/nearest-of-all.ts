import type { Matches } from "./nearest.js";
import type { Points } from "./points.js";

export const SIDE = 3;

/**
 * Gives the `chosen` rows what `nearestCentre` gives under squared distance, about four times as
 * fast. Three rows meet three centres at a time, so each value is loaded once for three terms, and
 * nine sums grow side by side, each in column order. The last row or centre fills empty places.
 */
export function nearestOfAll(
  rows: Points,
  chosen: Int32Array,
  centres: Points,
  { clusters, costs }: Matches,
): void {
  const sums = new Float64Array(SIDE * SIDE);
  const three = new Int32Array(SIDE);
  for (let first = 0; first < chosen.length; first += SIDE) {
    for (let at = 0; at < SIDE; at++) {
      three[at] = chosen[Math.min(first + at, chosen.length - 1)];
      clusters[three[at]] = 0;
      costs[three[at]] = Infinity;
    }
    for (let centre = 0; centre < centres.count; centre += SIDE) {
      addSquares(rows.values, three, centres, centre, sums);
      for (let at = 0; at < SIDE; at++) {
        const row = three[at];
        for (let step = 0; step < SIDE; step++) {
          if (!(sums[SIDE * at + step] < costs[row])) continue;
          costs[row] = sums[SIDE * at + step];
          clusters[row] = centre + step;
        }
      }
    }
  }
}

/** Sets `sums` to the costs from the rows a, b and c to the centres p, q and r, row after row. */
export function addSquares(
  rows: Float64Array,
  three: Int32Array,
  { values, width, count }: Points,
  firstCentre: number,
  sums: Float64Array,
): void {
  const rowA = three[0] * width;
  const rowB = three[1] * width;
  const rowC = three[2] * width;
  const centreP = firstCentre * width;
  const centreQ = Math.min(firstCentre + 1, count - 1) * width;
  const centreR = Math.min(firstCentre + 2, count - 1) * width;
  // prettier-ignore
  let ap = 0, aq = 0, ar = 0, bp = 0, bq = 0, br = 0, cp = 0, cq = 0, cr = 0;
  for (let column = 0; column < width; column++) {
    // `| 0` spares each index a check for overflow.
    const p = values[(centreP + column) | 0];
    const q = values[(centreQ + column) | 0];
    const r = values[(centreR + column) | 0];
    const a = rows[(rowA + column) | 0];
    ap += (a - p) * (a - p);
    aq += (a - q) * (a - q);
    ar += (a - r) * (a - r);
    const b = rows[(rowB + column) | 0];
    bp += (b - p) * (b - p);
    bq += (b - q) * (b - q);
    br += (b - r) * (b - r);
    const c = rows[(rowC + column) | 0];
    cp += (c - p) * (c - p);
    cq += (c - q) * (c - q);
    cr += (c - r) * (c - r);
  }
  sums[0] = ap;
  sums[1] = aq;
  sums[2] = ar;
  sums[3] = bp;
  sums[4] = bq;
  sums[5] = br;
  sums[6] = cp;
  sums[7] = cq;
  sums[8] = cr;
}
