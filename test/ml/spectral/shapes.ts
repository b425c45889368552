import { Random } from "../../../src/ml/numeric/random.js";
import { normal } from "../../support/normal.js";
import { blobs } from "../data.js";

/** Rows of x, y and group. Each curve maps a share from 0 to 1 to a point, which is then blurred. */
export function along(curves, rowsEach, blur, seed = 1) {
  const random = new Random(seed);
  return curves.flatMap((curve, group) =>
    Array.from({ length: rowsEach }, () => {
      const [x, y] = curve(random.uniform());
      return { x: x + blur * normal(random), y: y + blur * normal(random), group };
    }),
  );
}

const polar = (radius, angle) => [radius * Math.cos(angle), radius * Math.sin(angle)];
export const ring = (radius) => (share) => polar(radius, 2 * Math.PI * share);

const moons = [
  (share) => polar(1, Math.PI * share),
  (share) => [1 - Math.cos(Math.PI * share), 0.5 - Math.sin(Math.PI * share)],
];
const arm = (turn) => (share) => {
  const angle = 3 * Math.PI * Math.sqrt(0.05 + 0.95 * share);
  return polar(angle, angle + turn);
};
const bar = (height) => (share) => [10 * share, height];

/** Rows that belong to no group, over the area of the moons. */
function clutter(count, seed) {
  const random = new Random(seed);
  return Array.from({ length: count }, () => ({
    x: 4 * random.uniform() - 1.5,
    y: 2.5 * random.uniform() - 1,
    group: -1,
  }));
}

export const SHAPES = {
  moons: (seed) => along(moons, 200, 0.07, seed),
  "moons in clutter": (seed) => [...along(moons, 250, 0.05, seed), ...clutter(30, seed + 100)],
  circles: (seed) => along([ring(1), ring(0.5)], 200, 0.05, seed),
  "a core in a ring": (seed) => along([ring(0), ring(2.5)], 200, 0.28, seed),
  spirals: (seed) => along([arm(0), arm(Math.PI)], 250, 0.2, seed),
  bars: (seed) => along([bar(0), bar(1.2), bar(2.4)], 170, 0.1, seed),
  "blobs of unequal size and density": (seed) =>
    [
      [[0, 0], 350, 1.3],
      [[7, 0], 60, 0.3],
      [[0, 7], 30, 0.6],
    ].flatMap(([middle, size, spread], group) =>
      blobs([middle], size, spread, seed + group).map((row) => ({ ...row, group })),
    ),
};
