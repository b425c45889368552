import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { InputError } from "../../../src/common/input-error.js";
import { F, T } from "../../../src/dataframe/index.js";
import {
  scoreAgainstLabels,
  scoreContingency,
  type Agreement,
} from "../../../src/ml/model/score-labels.js";
import { useSpark } from "../../support/index.js";
import { seeded } from "../../support/seeded.js";

// From scikit-learn's normalized_mutual_info_score (geometric) and adjusted_rand_score, and SciPy's
// linear_sum_assignment.
const CASES: [name: string, table: number[][], nmi: number, ari: number, accuracy: number][] = [
  [
    "three classes",
    [
      [60, 2, 8],
      [1, 60, 0],
      [9, 0, 70],
    ],
    0.7095425656397002,
    0.7339827370685635,
    0.9047619047619048,
  ],
  [
    "more clusters than labels",
    [
      [5, 1],
      [4, 0],
      [0, 7],
      [2, 2],
    ],
    0.44521581265211957,
    0.31564245810055863,
    0.5714285714285714,
  ],
  [
    "more labels than clusters",
    [
      [3, 0, 4, 1, 2],
      [0, 6, 1, 1, 0],
    ],
    0.46256286793506096,
    0.2873714737674664,
    0.5555555555555556,
  ],
  [
    "a trap for greedy matching",
    [
      [10, 9],
      [8, 0],
    ],
    0.24073028295790194,
    0.021257750221434897,
    0.6296296296296297,
  ],
  [
    "a perfect match under other names",
    [
      [0, 4, 0],
      [0, 0, 9],
      [2, 0, 0],
    ],
    1.0000000000000002,
    1.0,
    1.0,
  ],
  [
    "independent clusters",
    [
      [2, 4],
      [3, 6],
    ],
    0.0,
    -0.06521739130434782,
    0.5333333333333333,
  ],
  [
    "the worst match",
    [
      [1, 1],
      [1, 1],
    ],
    0.0,
    -0.5,
    0.5,
  ],
  ["one cluster", [[3, 4, 5]], 0.0, 0.0, 0.4166666666666667],
  ["one label", [[3], [4]], 0.0, 0.0, 0.5714285714285714],
  ["one cluster and one label", [[7]], 1.0, 1.0, 1.0],
  ["one row", [[1]], 1.0, 1.0, 1.0],
  [
    "a cluster and a label for each row",
    [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ],
    1.0,
    1.0,
    1.0,
  ],
  [
    "a cluster for each row",
    [
      [1, 0],
      [1, 0],
      [0, 1],
    ],
    0.7611702597222879,
    0.0,
    0.6666666666666666,
  ],
  [
    "an empty cluster and an unused label",
    [
      [4, 0, 1],
      [0, 0, 0],
      [2, 0, 6],
    ],
    0.22366145752660535,
    0.22924901185770752,
    0.7692307692307693,
  ],
];

function expectScores(actual: Agreement, [nmi, ari, accuracy]: number[], digits = 13) {
  expect(actual).toEqual({
    nmi: expect.closeTo(nmi, digits),
    ari: expect.closeTo(ari, digits),
    accuracy: expect.closeTo(accuracy, digits),
  });
}

function mostMatched([counts, ...rest]: number[][], taken: number[] = []): number {
  if (!counts) return 0;
  const matched = counts.map((count, label) =>
    taken.includes(label) ? 0 : count + mostMatched(rest, [...taken, label]),
  );
  return Math.max(mostMatched(rest, taken), ...matched);
}

describe("scoreContingency", () => {
  test.each(CASES)("agrees with scikit-learn on %s", (_, table, ...scores) => {
    expectScores(scoreContingency(table), scores);
  });

  test("finds the best of all matchings, and is symmetric and in range", () => {
    const tables = fc
      .integer({ min: 1, max: 5 })
      .chain((labels) =>
        fc.array(fc.array(fc.nat(9), { minLength: labels, maxLength: labels }), { maxLength: 5 }),
      )
      .filter((table) => table.flat().some((count) => count > 0));
    const check = (table: number[][]) => {
      const { nmi, ari, accuracy } = scoreContingency(table);
      expect(accuracy).toBe(mostMatched(table) / table.flat().reduce((a, b) => a + b));
      const transposed = table[0].map((_, label) => table.map((counts) => counts[label]));
      expectScores(scoreContingency(transposed), [nmi, ari, accuracy]);
      expect(nmi >= 0 && nmi <= 1 && ari >= -0.5 && ari <= 1).toBe(true);
    };
    fc.assert(fc.property(tables, check), seeded(300));
  });

  test("keeps its precision at a trillion rows", () => {
    // For four equal cells of n, the index is -1 / (4n - 2).
    const n = 250e9;
    const { nmi, ari, accuracy } = scoreContingency([
      [n, n],
      [n, n],
    ]);
    expect([nmi, accuracy]).toEqual([0, 0.5]);
    expect(ari * (4 * n - 2)).toBeCloseTo(-1, 13);
  });

  test("refuses what is not a table of counts", () => {
    expect(() => scoreContingency([])).toThrow("must count at least one row");
    expect(() => scoreContingency([[1, 2], [3]])).toThrow("must be of one length");
    expect(() => scoreContingency([[1, 2.5]])).toThrow("whole number of 0 or more, got 2.5");
  });
});

describe("scoreAgainstLabels", () => {
  const spark = useSpark();
  const columns = { cluster: "cluster", label: "label" };

  test("counts on the cluster, by exact names, without the rows that hold a null", async () => {
    const [, table, ...scores] = CASES[0];
    const kinds = ["", "null", "Null"];
    const rows = table.flatMap((counts, cluster) =>
      counts.flatMap((n, label) => Array(n).fill({ count: 7 * cluster, "a.`b`": kinds[label] })),
    );
    rows.push({ count: null, "a.`b`": "" }, { count: 0, "a.`b`": null });
    const frame = spark().createDataFrame(rows, { count: T.int, "a.`b`": T.string });

    expectScores(await scoreAgainstLabels(frame, { cluster: "count", label: "a.`b`" }), scores);
  });

  test("names the column that has too many labels", async () => {
    const frame = spark().range(10_001).select(F.lit(0).alias("cluster"), "id");
    await expect(scoreAgainstLabels(frame, { ...columns, label: "id" })).rejects.toEqual(
      new InputError('Cannot score more than 10,000 distinct values in "id"'),
    );
  });

  test("refuses a frame with no labelled row", async () => {
    const frame = spark().createDataFrame([{ cluster: 1, label: null }], {
      cluster: T.int,
      label: T.int,
    });
    await expect(scoreAgainstLabels(frame, columns)).rejects.toEqual(
      new InputError('No row has a value in both "cluster" and "label"'),
    );
  });
});
