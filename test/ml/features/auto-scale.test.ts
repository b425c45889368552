import { describe, expect, test } from "@jest/globals";
import { scoreContingency } from "../../../src/ml/model/score-labels.js";
import { range } from "../../../src/ml/numeric/arrays.js";
import { Random } from "../../../src/ml/numeric/random.js";
import { compress, expand } from "../../../src/ml/numeric/space.js";
import { Assigner } from "../../../src/ml/search/assigner.js";
import { descend } from "../../../src/ml/search/descend.js";
import { plusPlusCentres } from "../../../src/ml/search/seeding.js";
import { normalFrom } from "../../support/normal.js";
import { autoScaled } from "./auto-scaled.js";
import { inOtherUnits, plantedTables, type Table } from "./tables.js";

/** The agreement with the planted groups of the cheapest of a few K-means runs. */
async function ariOf({ names, rows, truth }: Table, k: number) {
  const { points, metric } = await autoScaled(names, rows);
  const weights = new Float64Array(points.count).fill(1);
  const assigner = new Assigner({ points, weights, copies: weights }, metric);
  const runs = [];
  for (const seed of range(4)) {
    runs.push(await descend(assigner, await plusPlusCentres(assigner, k, new Random(seed))));
  }
  assigner.assign(runs.sort((a, b) => a.cost - b.cost)[0].centres);
  const counts = range(k).map(() => range(k).map(() => 0));
  truth.forEach((group, row) => counts[assigner.labels[row]][group]++);
  return scoreContingency(counts).ari;
}

const kindsOf = async ({ names, rows }: Pick<Table, "names" | "rows">) =>
  Object.fromEntries(
    (await autoScaled(names, rows)).choices.map(({ kind, columns }) => [kind, columns]),
  );

function columnsOf(count: number, cells: Record<string, (row: number) => number>) {
  const rows = range(count).map((row) => Object.values(cells).map((cell) => cell(row)));
  return { names: Object.keys(cells), rows };
}

describe.each([
  [150, 2],
  [400, 4],
])("%d rows in %d groups", (count, groups) => {
  test.each(Object.entries(plantedTables(count, count, groups)))(
    "%s: the groups are found, in any units and under any headings",
    async (_, table) => {
      const other = inOtherUnits(table, count);
      const headless = { ...other, names: other.names.map((_name, at) => `c${at}`) };
      for (const variant of [table, other, headless]) {
        expect(await ariOf(variant, groups)).toBeGreaterThan(0.98);
      }
    },
  );
});

describe("each kind of column", () => {
  const tables = plantedTables(5, 600);

  test.each([
    ["a narrow column that holds the groups", "grouped", ["visits"]],
    ["rare flags", "indicator", ["vip", "late", "staff", "fraud", "minor"]],
    ["one-hot columns", "oneHot", ["web", "shop", "phone", "post", "fair"]],
    ["columns that are nearly all zero", "mostlyZero", ["shares", "bonds", "loan"]],
    ["long tails", "log", ["days", "orders", "spend"]],
    ["a number beside categories", "categories", ["plan", "channel", "device", "region"]],
  ])("%s is named as %s", async (name, kind, columns) => {
    expect((await kindsOf(tables[name]))[kind]).toEqual(columns);
  });

  test.each(["long tails", "columns that are nearly all zero", "a number beside categories"])(
    "%s gives the same scaled rows in other units",
    async (name) => {
      const [before, after] = await Promise.all(
        [tables[name], inOtherUnits(tables[name], 3)].map(
          async ({ names, rows }) => (await autoScaled(names, rows)).points.values,
        ),
      );
      expect(Math.max(...before.map((value, at) => Math.abs(value - after[at])))).toBeLessThan(
        1e-6,
      );
    },
  );

  test("ratings, rounded ages, flat and normal columns have no groups, and no long tail", async () => {
    const random = new Random(2);
    const normal = normalFrom(random);
    const table = columnsOf(1500, {
      rating: () => 1 + random.below(5),
      age: (row) => (row % 2 ? Math.round(normal(45, 12)) : 5 * Math.round(normal(9, 2.4))),
      flat: () => 1000 * random.uniform(),
      change: () => normal(0, 0.01),
    });
    expect(await kindsOf(table)).toEqual({ scaled: table.names });
  });

  test("modes that the other columns' groups do not share get little weight", async () => {
    const random = new Random(6);
    const normal = normalFrom(random);
    const grouped = range(6).map((at) => [
      `field${"abcdef"[at]}`,
      (row) => normal(row % 3 === at % 3 ? 4 : 0, 1),
    ]);
    const table = columnsOf(600, {
      ...Object.fromEntries(grouped),
      depot: () => normal(30 * random.below(2), 1),
      price: () => [4.99, 14.99, 149.99][random.below(3)],
    });
    expect((await kindsOf(table)).idle).toContain("depot");
    expect(await ariOf({ ...table, truth: range(600).map((row) => row % 3) }, 3)).toBeGreaterThan(
      0.98,
    );
  });

  test("one mistyped value does not flatten its column", async () => {
    const normal = normalFrom(new Random(3));
    const { names, rows } = columnsOf(500, {
      height: (row) => (row === 7 ? 17_500 : normal(175, 8)),
      weight: () => normal(75_000, 9000),
    });
    expect(1 / (await autoScaled(names, rows)).scaling.factors[0]).toBeCloseTo(8, -0.3);
  });
});

describe("columns in one unit keep their proportions", () => {
  const random = new Random(4);
  const normal = normalFrom(random);
  const numbered = (stem: string, count: number, cell: (at: number) => number) =>
    Object.fromEntries(range(count).map((at) => [`${stem}${at}`, () => cell(at)]));

  test.each([
    ["coordinates", { pickup_x: () => normal(0, 6), pickup_y: () => normal(0, 1) }],
    [
      "pixels",
      numbered("px", 64, (at) => (random.below(64) < at ** 2 / 64 ? 255 : random.below(2))),
    ],
    ["an embedding", numbered("e", 60, (at) => normal(0, 1 / (1 + at / 10)))],
    ["a few readings", numbered("sensor ", 4, (at) => normal(20, 1 + at))],
  ])("%s", async (_, cells) => {
    const { names, rows } = columnsOf(400, cells);
    expect(new Set((await autoScaled(names, rows)).scaling.factors)).toEqual(new Set([1]));
  });

  test("and are scaled as one beside another column", async () => {
    const { names, rows } = columnsOf(400, {
      lat: () => normal(48, 0.3),
      lon: () => normal(11, 0.1),
      rent: () => normal(900, 200),
    });
    const [lat, lon, rent] = (await autoScaled(names, rows)).scaling.factors;
    expect(lat).toBe(lon);
    expect(lat * Math.sqrt((0.3 ** 2 + 0.1 ** 2) / 2)).toBeCloseTo(1, 0.7);
    expect(rent * 200).toBeCloseTo(1, 0.7);
  });
});

test.each([-1e9, -2, 0, 1e-7, 3, 1e12])(
  "a log scale keeps the sign of %d, and is undone",
  (value) => {
    expect(Math.sign(compress(value, 5))).toBe(Math.sign(value));
    expect(Math.abs(expand(compress(value, 5), 5) - value)).toBeLessThanOrEqual(
      1e-13 * Math.abs(value),
    );
  },
);
