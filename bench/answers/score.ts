import { range } from "../../src/ml/numeric/arrays.js";
import { scoreContingency } from "../../src/ml/scores/table-scores.js";
import type { Table } from "./draws.js";

/** The adjusted Rand index against the accepted partition that matches best, without its noise. */
export function ariOf({ truths }: Table, labels: ArrayLike<number>): number {
  const clusters = 1 + Math.max(...Array.from(labels));
  const scores = truths.map((truth) => {
    const counts = range(clusters).map(() => new Array<number>(Math.max(...truth)).fill(0));
    truth.forEach((label, row) => label > 0 && counts[labels[row]][label - 1]++);
    return scoreContingency(counts).ari;
  });
  return Math.max(...scores);
}

export function trueK({ truths: [truth] }: Table): number {
  return new Set(truth.filter((label) => label > 0)).size;
}
