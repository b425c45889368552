import { range } from "../../../src/ml/numeric/arrays.js";
import type { Metric } from "../../../src/ml/numeric/metric.js";
import { Random } from "../../../src/ml/numeric/random.js";
import type { Space } from "../../../src/ml/numeric/space.js";
import type { Row } from "./naive.js";

export interface Example {
  name: string;
  rows: Row[];
  blocks: number;
  skipIncomplete: boolean;
  /** The first is used for every operation, and the others for assignment. */
  spaces: [name: string, space: Space][];
}

export function spaceOf(metric: Partial<Metric> & { numbers: number }, unitLength = false): Space {
  const { numbers, mismatchCosts = [] } = metric;
  return {
    metric: { exponent: 2, update: "mean", mismatchCosts, ...metric },
    scaling: {
      fills: [...range(numbers).map((column) => column + 0.25), ...mismatchCosts.map(() => 1)],
      offsets: range(numbers).map((column) => column % 3),
      factors: range(numbers).map((column) => 1.5 / (1 + (column % 3))),
      unitLength,
    },
  };
}

/** Rows in four groups. Some miss a value, in each way that one can, and a fifth come twice. */
function randomRows(count: number, numbers: number, categories: number, blocks: number[]): Row[] {
  const random = new Random(count);
  const rows = range(count).map((index) => {
    const group = random.below(4);
    const values = [
      ...range(numbers).map(
        (column) => 5 * ((group + column) % 4) + random.below(2 ** 30) / 2 ** 28,
      ),
      ...range(categories).map(() => (group + random.below(2)) % 4),
    ];
    if (index % 17 === 16)
      values[random.below(values.length)] = [NaN, Infinity, -Infinity][index % 3];
    return { block: blocks[random.below(blocks.length)], values, weight: 1, copies: 1 };
  });
  return [...rows, ...rows.filter((_, index) => index % 5 === 0)];
}

/** In quarters, 0 among them, so that sums of weights are exact and modes tie alike. */
function withWeights(rows: Row[]): Row[] {
  return rows.map((row, index) => {
    const copies = 1 + (index % 3);
    return { ...row, copies, weight: (copies * (index % 7)) / 4 };
  });
}

function onLogScale({ scaling, metric }: Space, knees: number[]): Space {
  return { scaling: { ...scaling, knees }, metric };
}

const MIXED = { numbers: 3, mismatchCosts: [7, 2.5] };

export const EXAMPLES: Example[] = [
  {
    name: "weighted rows with categories and filled values, in a few blocks",
    rows: [
      ...withWeights(randomRows(900, 3, 2, [0, 1, 3])),
      ...[-1, NaN, Infinity].map((weight) => ({
        block: 1,
        values: [NaN, 1, 1, 0, 0],
        weight,
        copies: 2,
      })),
    ],
    blocks: 4,
    skipIncomplete: false,
    spaces: [
      ["Huang's distance", spaceOf(MIXED)],
      ["log scales", onLogScale(spaceOf(MIXED), [0.3, 0, 7])],
      ["the paper's distance", spaceOf({ ...MIXED, exponent: 1, update: "minimiser" })],
    ],
  },
  {
    name: "plain rows, the incomplete ones skipped, in 300 blocks",
    rows: [
      ...randomRows(2400, 3, 0, range(300)),
      // The origin once scaled, which has no direction, under both signs of zero.
      ...[0, -0].map((zero) => ({ block: 0, values: [zero, 1, 2], weight: 1, copies: 1 })),
    ],
    blocks: 300,
    skipIncomplete: true,
    spaces: [
      ["Manhattan distance", spaceOf({ numbers: 3, exponent: 1, update: "minimiser" })],
      ["Euclidean distance", spaceOf({ numbers: 3 })],
      ["Minkowski distance", spaceOf({ numbers: 3, exponent: 3.5, update: "minimiser" })],
      ["cosine distance", spaceOf({ numbers: 3, update: "direction" }, true)],
    ],
  },
  {
    // Enough values for the kernel's vector loops, and columns for the SQL engine's looped sum.
    name: "wide rows in one block",
    rows: randomRows(700, 98, 2, [0]),
    blocks: 1,
    skipIncomplete: false,
    spaces: [["Huang's distance", spaceOf({ numbers: 98, mismatchCosts: [70, 25] })]],
  },
];
