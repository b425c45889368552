// Sources of rows, each with a fit that suits it, for the tests of drift.
import { KMeans, KPrototypes, SpectralClustering, T } from "../../../src/index.js";
import { range } from "../../../src/ml/numeric/arrays.js";
import { Random } from "../../../src/ml/numeric/random.js";
import { normal } from "../../support/normal.js";

export interface Source {
  readonly row: (random: Random) => Record<string, unknown>;
  readonly schema: object;
  readonly estimator: (seed: number) => KMeans | KPrototypes | SpectralClustering;
  /** A number that can be shifted. */
  readonly column?: string;
  /** The values that make a row one of a new group. */
  readonly stranger?: (random: Random) => Record<string, unknown>;
}

const doubles = (...names: string[]) => Object.fromEntries(names.map((name) => [name, T.double]));
/** Low numbers are far commoner than high ones. */
const skewed = (random: Random, count: number): number => Math.floor(count ** random.uniform()) - 1;
const XYZ = ["x", "y", "z"];

/** Three corners of a square hold groups, and the fourth is free for a new one. */
function corner(random: Random, group = random.below(3)) {
  return {
    x: normal(random, 8 * (group & 1)),
    y: normal(random, 4 * (group & 2)),
    z: normal(random),
  };
}

export const SOURCES = {
  groups: {
    row: (random) => corner(random),
    schema: doubles(...XYZ),
    estimator: (seed) => new KMeans({ features: XYZ, k: 3, scale: "standard", seed }),
    column: "z",
    stranger: (random) => corner(random, 3),
  },
  "long tails and gaps": {
    row: (random) => ({
      x: Math.exp(normal(random, 3 + 2 * random.below(2), 0.7)),
      y: random.below(10) ? skewed(random, 20) : null,
      z: random.below(2),
    }),
    schema: doubles(...XYZ),
    estimator: (seed) => new KMeans({ features: XYZ, k: 4, scale: "auto", missing: "fill", seed }),
    column: "x",
  },
  categories: {
    row: (random) => ({
      ...corner(random),
      shop: `shop ${random.below(190)}`,
      brand: `brand ${skewed(random, 60)}`,
      buyer: `buyer ${random.below(1e6)}`,
    }),
    schema: { ...doubles(...XYZ), shop: T.string, brand: T.string, buyer: T.string },
    estimator: (seed) =>
      new KPrototypes({ features: [...XYZ, "shop", "brand", "buyer"], k: 3, gamma: 1, seed }),
    column: "y",
    stranger: (random) => corner(random, 3),
  },
  "50 columns of noise": {
    row: (random) => ({ x: normal(random), v: range(49).map(() => normal(random)) }),
    schema: { x: T.double, v: T.array(T.double) },
    estimator: (seed) => new KMeans({ features: ["x", "v"], k: 8, seed }),
    column: "x",
    stranger: (random) => ({ v: range(49).map(() => normal(random, 1)) }),
  },
  text: {
    row(random) {
      const topic = "abc"[random.below(3)];
      return {
        note: range(12)
          .map((at) => `${at % 2 ? topic : "w"}${skewed(random, 400)}`)
          .join(" "),
      };
    },
    schema: { note: T.string },
    estimator: (seed) =>
      new KMeans({ text: ["note"], k: 3, distance: "cosine", missing: "skip", seed }),
  },
  rings: {
    row(random) {
      const [radius, angle] = [normal(random, 1 + 3 * random.below(2), 0.1), 7 * random.uniform()];
      return { x: radius * Math.cos(angle), y: radius * Math.sin(angle) };
    },
    schema: doubles("x", "y"),
    estimator: (seed) => new SpectralClustering({ features: ["x", "y"], k: 2, seed }),
    column: "x",
    stranger: (random) => ({ x: normal(random, 3.8, 0.1), y: normal(random, 3.8, 0.1) }),
  },
} satisfies Record<string, Source>;

export function draw(source: Source, count: number, seed: number): Record<string, unknown>[] {
  const random = new Random(seed);
  return range(count).map(() => source.row(random));
}

/** The rows with half a standard deviation added to one column. */
export function shifted(rows: Record<string, unknown>[], column: string) {
  const mean = (values: number[]): number => values.reduce((a, b) => a + b) / values.length;
  const values = rows.map((row) => row[column] as number);
  const deviation = Math.sqrt(mean(values.map((it) => it ** 2)) - mean(values) ** 2);
  return rows.map((row, at) => ({ ...row, [column]: values[at] + deviation / 2 }));
}

/** The rows with every twentieth in a new group. */
export function withStrangers(rows: Record<string, unknown>[], { stranger }: Source, seed: number) {
  const random = new Random(seed);
  return rows.map((row, at) => (at % 20 ? row : { ...row, ...stranger?.(random) }));
}
