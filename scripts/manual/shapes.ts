// The made-up data of the manual's charts.
import { range } from "d3-array";
import { Random } from "../../src/ml/numeric/random.js";
import { normalFrom } from "../../test/support/normal.js";

export type Row = Record<string, string | number>;

export interface Shape {
  readonly title: string;
  readonly k: number;
  /** Each has its true `group`, and its place in a chart. */
  readonly rows: readonly { row: Row; group: number; x: number; y: number }[];
}

const ROWS = 300;
const PLANS = ["basic", "shared", "standard"];
const DEVICES = ["phone", "television", "tablet"];
const PAYMENTS = ["voucher", "card", "bank"];

const random = new Random(22);
const normal = normalFrom(random);

function inPlane(title: string, sizes: number[], place: (group: number) => number[]): Shape {
  const rows = sizes.flatMap((size, group) =>
    range(size).map(() => {
      const [x, y] = place(group).map((value) => Number(value.toFixed(3)));
      return { row: { x, y }, group, x, y };
    }),
  );
  return { title, k: sizes.length, rows };
}

/** Each of the three is a middle and a deviation. */
function clouds(...groups: [x: number, y: number, deviation: number][]) {
  return (group: number): number[] => {
    const [x, y, deviation] = groups[group];
    return [normal(x, deviation), normal(y, deviation)];
  };
}

export const BLOBS = inPlane("Blobs", [100, 100, 100], clouds([0, 0, 1], [7, 1, 1], [3, 7, 1]));

export const RINGS = inPlane("Rings", [100, 200], (group) => {
  const [radius, angle] = [normal(1 + 2 * group, 0.12), 2 * Math.PI * random.uniform()];
  return [radius * Math.cos(angle), radius * Math.sin(angle)];
});

export const UNEVEN = inPlane(
  "Uneven sizes",
  [250, 25, 25],
  clouds([0, 0, 1.5], [5.5, 2, 0.25], [5.5, -1, 0.25]),
);

/** The ages overlap, and most rows have their group's own categories. Plans are drawn as bands. */
export const MIXED: Shape = {
  title: "Mixed columns",
  k: 3,
  rows: range(ROWS).map((index) => {
    const group = index % 3;
    const mostlyOwn = (): number => (random.uniform() < 0.9 ? group : random.below(3));
    const [age, plan] = [Math.round(normal(36 + 7 * group, 7)), mostlyOwn()];
    const others = { device: DEVICES[mostlyOwn()], payment: PAYMENTS[mostlyOwn()] };
    const row = { age, plan: PLANS[plan], ...others };
    return { row, group, x: age, y: plan + 0.6 * random.uniform() };
  }),
};
