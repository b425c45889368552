import { describe, expect, test } from "@jest/globals";
import { InputError } from "../../../src/common/input-error.js";
import { F } from "../../../src/dataframe/index.js";
import { sqlEngine } from "../../../src/ml/engine/sql/engine.js";
import { KMeans } from "../../../src/ml/index.js";
import { range } from "../../../src/ml/numeric/arrays.js";
import { CanopyCover } from "../../../src/ml/numeric/canopy-cover.js";
import { Points } from "../../../src/ml/numeric/points.js";
import { useSpark } from "../../support/index.js";
import { EXAMPLES, spaceOf } from "./examples.js";
import { ENGINES, expectClose, pack, useRun } from "./harness.js";
import * as naive from "./naive.js";

const spark = useSpark();

const LINE = {
  metric: spaceOf({ numbers: 1 }).metric,
  scaling: { fills: [0], offsets: [0], factors: [1], unitLength: false },
};

function inBlocks(values: number[][], blocks = 1) {
  const rows = values.map((row, index) => ({
    block: index % blocks,
    values: row,
    weight: 1,
    copies: 1,
  }));
  return { rows, blocks, skipIncomplete: true };
}

describe.each(ENGINES)("the %s engine", (engine) => {
  const run = useRun(spark);

  test("loses no precision near 1e9, and gives a constant column no spread", async () => {
    const values = range(6).map((step) => [1e9 + step, 0.1]);
    const { profile } = await pack(engine, inBlocks(values, 2), run());
    expect(profile).toMatchObject({ means: [1e9 + 2.5, 0.1], variances: [17.5 / 6, 0] });
  });

  test("profiles rows of which none is kept", async () => {
    const example = inBlocks([
      [1, NaN],
      [Infinity, NaN],
    ]);
    expectClose(
      (await pack(engine, example, run())).profile,
      naive.profileOf(example.rows, true, 1),
    );
  });

  test("compares rows of categories alone", async () => {
    const space = spaceOf({ numbers: 0, mismatchCosts: [1, 1] });
    const example = inBlocks([
      [0, 0],
      [0, 1],
      [2 ** 21 - 1, 1],
      [1, 1],
    ]);
    const centres = [
      [0, 0],
      [1, 1],
    ];
    const totals = await (await pack(engine, example, run())).assign(space, Points.of(centres), 0);
    expectClose(
      totals,
      naive.addUp(space.metric, naive.assign(space.metric, example.rows, centres), 2),
    );
  });

  test("bins offsets on both sides of each kind of boundary", async () => {
    const space = {
      ...LINE,
      metric: { ...LINE.metric, exponent: 1, update: "minimiser" as const },
    };
    const edges = [-1074, -1060, -1022, -29, 0, 3, 29, 51, 900].flatMap((power) => [
      2 ** power,
      1.125 * 2 ** power,
    ]);
    const values = [0, ...edges].flatMap((edge) => [[edge], [-edge], [edge * (1 - 2 ** -53)]]);
    const example = inBlocks(values);
    const { tally } = await (await pack(engine, example, run())).assign(space, Points.of([[0]]), 0);

    const expected = naive.addUp(space.metric, naive.assign(space.metric, example.rows, [[0]]), 1);
    expect([[...tally.keys], [...tally.weights]]).toEqual([
      expected.tally.keys,
      expected.tally.weights,
    ]);
  });

  test("gives each row to the first canopy that holds it, and stops at the limit", async () => {
    const example = inBlocks([...range(400), ...range(50)].map((value) => [value]));
    const packed = await pack(engine, example, run());
    for (const limit of [1000, 7]) {
      const { points, weights } = await packed.canopies(LINE, 9, limit);
      const firsts = example.rows.map(({ values: [value] }) =>
        points.values.findIndex((canopy) => Math.abs(canopy - value) <= 3),
      );
      expect([...weights]).toEqual(
        range(points.count).map((id) => firsts.filter((first) => first === id).length),
      );
      if (limit === 7) expect(points.count).toBe(7);
      else expect(firsts).not.toContain(-1);
    }
  });

  test("finds separated groups across blocks, and then skips most distances", async () => {
    const values = range(2000).map((row) => [100 * Math.floor(row / 100) + (row % 100) / 100]);
    const packed = await pack(engine, inBlocks(values, 3), run());
    const { points, weights } = await packed.canopies(LINE, 4, 100);
    expect([...weights]).toEqual(Array(20).fill(100));

    const cover = new CanopyCover(points, 9, LINE.metric);
    const totals = await (await packed.withCanopies(LINE, cover)).assign(LINE, points, 0);
    expect([...totals.sizes]).toEqual(Array(20).fill(100));
    expect(totals.distances).toBeLessThan(2 * values.length);
  });

  test("draws the same rows and canopies however the input is ordered and split", async () => {
    const [example] = EXAMPLES;
    const [[, space]] = example.spaces;
    const rates = { perRow: 0.1, perWeight: 0, perCost: 0, centres: Points.zeros(1, 5), seed: 1 };
    const one = await pack(engine, example, run(), 1);
    const other = await pack(engine, { ...example, rows: example.rows.toReversed() }, run(), 3);

    const sample = await one.sample(space, rates);
    expect(await other.sample(space, rates)).toEqual(sample);
    expect(await one.sample(space, { ...rates, seed: 2 })).not.toEqual(sample);
    expect(await other.canopies(space, 20, 100)).toEqual(await one.canopies(space, 20, 100));
  });
});

describe("the SQL engine's limits", () => {
  const run = useRun(spark);
  const advice = 'Use the engine "kernel", on a server that accepts jars';

  test("refuse too many columns", async () => {
    await expect(pack("sql", inBlocks([range(4097)]), run())).rejects.toEqual(
      new InputError(`The SQL engine takes at most 4,096 columns, got 4,097. ${advice}`),
    );
  });

  test("refuse too many centres", async () => {
    const nearest = sqlEngine.nearest(
      F.col("values"),
      spaceOf({ numbers: 100 }),
      Points.zeros(1001, 100),
    );
    await expect(nearest).rejects.toEqual(
      new InputError(
        `The SQL engine takes at most 100,000 values in its centres, got 1,001 centres of 100 columns. ${advice}`,
      ),
    );
  });

  test("refuse a fit with too large a k before it starts its search", async () => {
    const frame = spark().range(2).selectExpr("array_repeat(double(id), 100) AS pixels");
    const phases: string[] = [];
    const fit = new KMeans({ features: ["pixels"], k: 1001, engine: "sql" }).fit(frame, {
      onProgress: ({ phase }) => void phases.push(phase),
    });
    await expect(fit).rejects.toThrow("got 1,001 centres of 100 columns");
    expect(phases.at(-1)).toBe("pack");
  });

  test("leave results as they are where chunks go in batches and pruning stops", async () => {
    const space = spaceOf({ numbers: 50 });
    const point = (index: number) => range(50).map((column) => Math.sin(index * 50 + column));
    const centres = range(1001).map(point);
    const example = inBlocks([-1, -2, -3, -4].map(point), 2);
    const rows = example.rows.map((row) => ({ ...row, values: naive.scale(space, row.values) }));
    const expected = (some: naive.Row[]) =>
      naive.addUp(space.metric, naive.assign(space.metric, some, centres), centres.length);
    const packed = await pack("sql", example, run());

    const chunks = await packed.fitChunks(space, Points.of(centres), {
      maxIterations: 1,
      movement: 0,
    });
    expectClose(
      chunks,
      range(2).map((id) => expected(rows.filter(({ block }) => block === id))),
    );
    const cover = new CanopyCover(Points.of(centres.slice(0, 100)), 1, space.metric);
    const grouped = await packed.withCanopies(space, cover);
    expectClose(await grouped.assign(space, Points.of(centres), 0), expected(rows));
  });
});
