import { range } from "../../../src/ml/numeric/arrays.js";
import { Random } from "../../../src/ml/numeric/random.js";
import { normalFrom } from "../../support/normal.js";

export interface Table {
  names: string[];
  rows: (number | string)[][];
  truth: number[];
}

/** Made-up tables with planted groups, each of a kind that a careless scaling gets wrong. */
export function plantedTables(seed: number, count: number, groups = 3) {
  const random = new Random(seed);
  const normal = normalFrom(random);
  const chance = (share: number) => random.uniform() < share;
  const table = (columns: Record<string, (group: number) => number | string>): Table => {
    const truth = range(count).map((row) => row % groups);
    const rows = truth.map((group) => Object.values(columns).map((cell) => cell(group)));
    return { names: Object.keys(columns), rows, truth };
  };
  const several = (names: string[], cell: (group: number, at: number) => number | string) =>
    Object.fromEntries(names.map((name, at) => [name, (group: number) => cell(group, at)]));
  const person = {
    age: (group: number) => Math.round(normal(24 + 18 * group, 3)),
    income: (group: number) => Math.round(normal(30_000 + 25_000 * ((group + 1) % groups), 4000)),
  };
  const mostly = (group: number) => (chance(0.95) ? group : random.below(groups));
  const habits = ["plan", "channel", "device", "region"];
  let shop = 0;

  return {
    "a number beside categories": table({
      salary: () => normal(52_000, 11_000),
      ...several(habits, (group) => `kind ${mostly(group)}`),
    }),
    "a narrow column that holds the groups": table({
      income: () => normal(48_000, 12_000),
      balance: () => normal(21_000, 5000),
      visits: (group) => Math.round(normal(4 + 17 * group, 1.2)),
    }),
    "a column that is wide because of the groups": table({
      north: (group) => normal(50 + group + (group >> 1), 0.04),
      east: () => normal(8, 0.04),
    }),
    "rare flags": table({
      ...person,
      ...several(["vip", "late", "staff", "fraud", "minor"], () => Number(chance(0.025))),
    }),
    "one-hot columns": table({
      ...person,
      ...several(["web", "shop", "phone", "post", "fair"], (_, at) => {
        if (at === 0) shop = Math.floor(5 * random.uniform() ** 3);
        return Number(shop === at);
      }),
    }),
    "columns that are nearly all zero": table({
      ...person,
      ...several(["shares", "bonds", "loan"], () =>
        chance(0.04) ? Math.round(Math.exp(normal(9, 0.9))) : 0,
      ),
    }),
    "long tails": table({
      days: (group) => Math.ceil(Math.exp(normal(6.5 - 1.6 * group, 0.35))),
      orders: (group) => Math.ceil(Math.exp(normal(0.3 + 1.4 * group, 0.35))),
      spend: (group) => Math.exp(normal(4 + 2.2 * group, 0.6)),
    }),
    "ratings with gaps": table(
      several(
        range(16).map((at) => `Q${at + 1}`),
        (group, at) => {
          const usual = at % groups === group ? 4.5 : 1.5;
          return chance(0.12) ? NaN : Math.max(1, Math.min(5, Math.round(normal(usual, 0.7))));
        },
      ),
    ),
  };
}

/** The same table with each number in another unit. */
export function inOtherUnits({ names, rows, truth }: Table, seed: number): Table {
  const random = new Random(seed);
  const factors = names.map(() => 10 ** (random.below(9) - 4));
  const convert = (cell: number | string, at: number) =>
    typeof cell === "number" ? cell * factors[at] : cell;
  return { names, rows: rows.map((row) => row.map(convert)), truth };
}
