// Each function draws one table of its family.
import { range } from "../../src/ml/numeric/arrays.js";
import { tableOf, type Cell, type Draws, type Table } from "./draws.js";

export type Family = (draws: Draws) => Table;

const plus = (a: readonly number[], b: readonly number[]): number[] => a.map((x, at) => x + b[at]);
const times = (a: readonly number[], b: readonly number[]): number[] => a.map((x, at) => x * b[at]);
const numbered = (width: number): string[] => range(width).map((at) => `x${at + 1}`);

/** Groups of about one size, of 200 to 2,000 rows in all. */
function evenSizes(draws: Draws, k: number): number[] {
  const each = Math.max(40, draws.count(200, 2000) / k);
  return range(k).map(() => Math.round(each * draws.between(0.7, 1.3)));
}

/** Rows around some middles, each with a deviation of 1. */
function heaps(draws: Draws, k: number, width: number, gap: number): (group: number) => number[] {
  const middles = draws.middles(k, width, gap);
  return (group) => plus(middles[group], draws.normals(width));
}

const round: Family = (draws) => {
  const [k, width] = [draws.count(2, 10), draws.count(2, 16)];
  const [rowOf, inUnits] = [heaps(draws, k, width, draws.between(4.5, 9)), draws.units(width)];
  return tableOf(evenSizes(draws, k), (group) => inUnits(rowOf(group)));
};

const tilted: Family = (draws) => {
  const [k, width] = [draws.count(2, 5), draws.count(2, 6)];
  const rowOf = heaps(draws, k, width - 1, draws.between(6, 9));
  const [length, turn] = [draws.between(5, 14), draws.rotation(width)];
  const shifts = draws.normals(k, length / 3);
  return tableOf(evenSizes(draws, k), (group) =>
    turn([draws.normal(shifts[group], length), ...rowOf(group)]),
  );
};

const unequal: Family = (draws) => {
  const [k, width] = [draws.count(3, 8), draws.count(2, 8)];
  const middles = draws.middles(k, width, draws.between(5, 9));
  const spreads = range(k).map(() => 0.3 * 4 ** draws.uniform());
  const sizes = range(k).map(() => draws.count(30, 700));
  const rowOf = (group: number): number[] =>
    plus(middles[group], draws.normals(width, spreads[group]));
  return tableOf(sizes, rowOf, numbered(width));
};

const overlapping: Family = (draws) => {
  const [k, width] = [draws.count(10, 40), draws.oneOf([2, 2, 3, 8])];
  const middles = draws.middles(k, width, draws.between(3.5, 5));
  const shapes = range(k).map(() => ({
    spreads: range(width).map(() => draws.between(0.7, 1.2)),
    turn: draws.rotation(width),
  }));
  const each = Math.round(draws.between(2500, 4500) / k);
  const rowOf = (group: number): number[] =>
    plus(middles[group], shapes[group].turn(times(shapes[group].spreads, draws.normals(width))));
  return tableOf(new Array<number>(k).fill(each), rowOf, numbered(width));
};

type Curve = (along: number) => number[];
const polar = (radius: number, angle: number, x = 0, y = 0): number[] => [
  x + radius * Math.cos(2 * Math.PI * angle),
  y + radius * Math.sin(2 * Math.PI * angle),
];

/** Scenes whose curves keep about 1 apart. A curve that stands still is a heap. */
const SCENES: ((draws: Draws) => Curve[])[] = [
  (draws) => range(draws.count(2, 3)).map((at) => (t) => polar(1 + at, t)),
  () => [(t) => polar(2, t / 2), (t) => polar(2, -t / 2, 2, 1)],
  (draws) => {
    const arms = draws.count(2, 3);
    return range(arms).map((at) => (t) => polar(1 + arms * t, t + at / arms));
  },
  (draws) => {
    const [length, height] = [draws.between(4, 9), draws.between(0, 0.4)];
    return range(draws.count(2, 5)).map((at) => (t) => [length * t, at + height * Math.sin(7 * t)]);
  },
  () => [(t) => polar(1.8, t), () => [-0.7, 0], () => [0.7, 0]],
  (draws) => [(t) => polar(1.1, draws.between(0.5, 0.7) * t), () => [0, -0.1], () => [2.4, 1]],
  () => [(t) => [4 * t, 0], (t) => [0, 1 + 3 * t], () => [2, 2], (t) => polar(1.3, t / 3, 2, 2)],
];

function curves(draws: Draws, noiseShare: number): Table {
  const [scene, turn] = [draws.oneOf(SCENES)(draws), draws.rotation(2)];
  const [blur, each] = [draws.between(0.05, 0.14), draws.count(150, 900)];
  const sizes = scene.map(() => Math.round(each * draws.between(0.6, 1.4)));
  const rowOf = (group: number): number[] =>
    turn(plus(scene[group](draws.uniform()), draws.normals(2, blur)));
  const { names, rows, truths } = tableOf(sizes, rowOf, numbered(2));
  const ranges = names.map((_, at) => rows.map((row) => Number(row[at])));
  const noise = range(Math.round(noiseShare * rows.length)).map(() =>
    ranges.map((all) => draws.between(Math.min(...all) - 0.5, Math.max(...all) + 0.5)),
  );
  return { names, rows: [...rows, ...noise], truths: [[...truths[0], ...noise.map(() => 0)]] };
}

/** Evenly filled discs and squares of unlike sizes, with narrow gaps or none. */
const solid: Family = (draws) => {
  const k = draws.count(2, 7);
  const middles = draws.middles(k, 2, draws.between(2, 2.5));
  const radii = range(k).map(() => draws.between(0.6, 1));
  const density = draws.count(100, 500);
  const inside = (group: number): number[] =>
    group % 2
      ? range(2).map(() => 0.8 * draws.between(-radii[group], radii[group]))
      : polar(radii[group] * Math.sqrt(draws.uniform()), draws.uniform());
  const sizes = radii.map((radius) => Math.round(density * radius ** 2));
  return tableOf(sizes, (group) => plus(middles[group], inside(group)), numbered(2));
};

/** Columns that have nothing to do with the groups: a heap, a flag, a price list, two modes. */
function idleColumn(draws: Draws): () => number {
  const prices = range(draws.count(3, 6)).map(() => draws.count(5, 200) - 0.01);
  return draws.oneOf([
    () => draws.normal(50, 10),
    () => Math.exp(draws.normal(3, 1)),
    () => Number(draws.uniform() < 0.2),
    () => draws.oneOf(prices),
    () => draws.normal(10 * draws.below(2), 1),
  ]);
}

const idle: Family = (draws) => {
  const [k, width] = [draws.count(2, 6), draws.count(3, 12)];
  const [rowOf, inUnits] = [heaps(draws, k, width, draws.between(5, 8)), draws.units(width)];
  const others = range(draws.count(1, 5)).map(() => idleColumn(draws));
  return tableOf(evenSizes(draws, k), (group) => [
    ...inUnits(rowOf(group)),
    ...others.map((cell) => cell()),
  ]);
};

const tails: Family = (draws) => {
  const [k, width] = [draws.count(2, 5), draws.count(3, 8)];
  const rowOf = heaps(draws, k, width, draws.between(4.5, 8));
  const steepness = range(width).map(() => draws.between(0.2, 0.7));
  return tableOf(evenSizes(draws, k), (group) =>
    times(rowOf(group), steepness).map((value) => 100 * Math.exp(value)),
  );
};

const counts: Family = (draws) => {
  const [k, width] = [draws.count(2, 6), draws.count(5, 20)];
  const rates = range(k).map(() => range(width).map(() => Math.exp(draws.normal(1, 1))));
  return tableOf(evenSizes(draws, k), (group) => rates[group].map((rate) => draws.poisson(rate)));
};

const categories: Family = (draws) => {
  const [k, width, loyalty] = [draws.count(2, 6), draws.count(1, 5), draws.between(0.6, 0.9)];
  const rowOf = heaps(draws, k, width, draws.between(2, 4));
  const levels = range(draws.count(4, 12)).map(() => draws.count(2, 6));
  const modes = range(k).map(() => levels.map((count) => draws.below(count)));
  return tableOf(evenSizes(draws, k), (group) => [
    ...rowOf(group),
    ...modes[group].map(
      (mode, at) => `v${draws.uniform() < loyalty ? mode : draws.below(levels[at])}`,
    ),
  ]);
};

/** Skewed classes that touch, in columns that go together, as in most real tables. */
const touching: Family = (draws) => {
  const [k, factors, width] = [draws.count(2, 5), draws.count(2, 4), draws.count(5, 20)];
  const rowOf = heaps(draws, k, factors, draws.between(3, 4.5));
  const loadings = range(width).map(() => draws.normals(factors, 1 / Math.sqrt(factors)));
  const bends = range(width).map(() => draws.between(0.02, 0.35));
  const sizes = range(k).map(() => draws.count(40, 250));
  return tableOf(sizes, (group) => {
    const hidden = rowOf(group);
    return loadings.map((loading, at) =>
      Math.exp(bends[at] * times(loading, hidden).reduce((a, b) => a + b, draws.normal(0, 0.7))),
    );
  });
};

/** Unit vectors with a falling spectrum, in topics of unlike sizes that overlap. */
const embeddings: Family = (draws) => {
  const [k, width] = [draws.count(6, 30), 96];
  const spectrum = range(width).map((at) => (at + 3) ** -0.4);
  const [apart, turn] = [draws.between(0.5, 0.8), draws.rotation(width)];
  const topics = range(k).map(() => draws.normals(width, apart));
  const sizes = range(k).map(() => Math.round(draws.count(500, 2000) / k));
  const rowOf = (group: number): number[] => {
    const row = turn(times(spectrum, plus(topics[group], draws.normals(width))));
    const length = Math.hypot(...row);
    return row.map((value) => value / length);
  };
  return tableOf(sizes, rowOf, numbered(width));
};

export const WITH_GROUPS: Record<string, Family> = {
  round,
  tilted,
  unequal,
  overlapping,
  curved: (draws) => curves(draws, 0),
  "curved, with noise": (draws) => curves(draws, draws.between(0.03, 0.12)),
  solid,
  "idle columns": idle,
  "long tails": tails,
  counts,
  categories,
  touching,
  embeddings,
};

/** One heap, whose columns go together in half of the tables, and which `cell` then reshapes. */
function heap(cell: (value: number, column: number, draws: Draws) => Cell): Family {
  return (draws) => {
    const width = draws.count(2, 12);
    const [turn, unevenness] = [draws.rotation(width), draws.oneOf([0, 0.7])];
    const spreads = draws.normals(width, unevenness).map(Math.exp);
    const axes = range(width).map((axis) => turn(spreads.map((x, at) => (at === axis ? x : 0))));
    const deviations = range(width).map((at) => Math.hypot(...axes.map((axis) => axis[at])));
    return tableOf([draws.count(100, 3000)], () =>
      turn(times(spreads, draws.normals(width))).map((value, at) =>
        cell(value / deviations[at], at, draws),
      ),
    );
  };
}

const share = (value: number): number => 1 / (1 + Math.exp(-1.7 * value));

export const WITHOUT_GROUPS: Record<string, Family> = {
  "one heap": heap((value) => value),
  flat: heap(share),
  skewed: heap((value, at) => Math.exp(value * (0.4 + 0.4 * (at % 3)))),
  rounded: heap((value, at, draws) => {
    const step = at % 2 ? 1 : draws.oneOf([0.1, 0.5, 0.5]);
    return step * Math.round(value / step);
  }),
  fractions: heap((value, at, draws) => {
    const parts = draws.count(2, 12);
    return at % 3 ? value : Math.round(share(value) * parts) / parts;
  }),
  "a heap and categories": heap((value, at, draws) => (at % 2 ? `v${draws.below(2 + at)}` : value)),
};

/** The same columns, each in an order of its own. */
export function shuffled({ names, rows }: Table, draws: Draws): Table {
  const columns = names.map((_, at) => draws.shuffle(rows.map((row) => row[at])));
  return { names, rows: rows.map((_, row) => columns.map((cells) => cells[row])), truths: [] };
}
