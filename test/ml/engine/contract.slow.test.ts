import { beforeAll, describe, expect, test } from "@jest/globals";
import { T } from "../../../src/dataframe/index.js";
import { MAX_CHUNK_RESULTS, type PackedRows } from "../../../src/ml/engine/engine.js";
import { range } from "../../../src/ml/numeric/arrays.js";
import { CanopyCover } from "../../../src/ml/numeric/canopy-cover.js";
import { Points } from "../../../src/ml/numeric/points.js";
import type { Space } from "../../../src/ml/numeric/space.js";
import { useSpark } from "../../support/index.js";
import { EXAMPLES } from "./examples.js";
import { ENGINES, expectClose, pack, useRun } from "./harness.js";
import * as naive from "./naive.js";

const spark = useSpark();
const FAR_ROWS = 4;

const plainRows = (points: Points) => points.rows().map((row) => [...row]);

describe.each(ENGINES)("the %s engine", (engine) => {
  describe.each(EXAMPLES)("on $name", (example) => {
    const run = useRun(spark);
    let packed: PackedRows;
    beforeAll(async () => {
      packed = await pack(engine, example, run());
    });

    const kept = naive.keptRows(example.rows, example.skipIncomplete);
    const scaledIn = (space: Space) =>
      kept.map((row) => ({ ...row, values: naive.scale(space, row.values) }));
    // The first centre comes twice, so that its rows tie and its twin stays empty.
    const centresIn = (space: Space) =>
      [0, 1, 2, 0, 3, 4, 5].map((row) => naive.scale(space, kept[row].values));

    const [[, space]] = example.spaces;
    const { metric } = space;
    const rows = scaledIn(space);
    const centres = centresIn(space);
    const matched = naive.assign(metric, rows, centres);
    const usualCost = matched.map(({ cost }) => cost).sort((a, b) => a - b)[rows.length >> 1];

    test("profiles the rows", () => {
      expectClose(
        packed.profile,
        naive.profileOf(example.rows, example.skipIncomplete, example.blocks),
      );
    });

    test.each(example.spaces)("assigns and adds up under %s, in one pass", async (_, space) => {
      const passes = run().passes;
      const centres = centresIn(space);
      const totals = await packed.assign(space, Points.of(centres), FAR_ROWS);

      const matched = naive.assign(space.metric, scaledIn(space), centres);
      expectClose(totals, naive.addUp(space.metric, matched, centres.length));
      expectClose(totals.farthest, naive.farthest(matched, FAR_ROWS));
      expect(totals.distances).toBe(kept.length * centres.length);
      expect(run().passes).toBe(passes + 1);
    });

    test("labels raw rows, and gives null for null", async () => {
      const raw = example.rows.slice(0, 60).map(({ values }) => values);
      const input = [...raw, null].map((values, id) => ({
        id,
        values: values?.map((value) => (Number.isNaN(value) ? null : value)) ?? null,
      }));
      const frame = spark()
        .createDataFrame(input, { id: T.int, values: T.array(T.double) })
        .repartition(2);
      const match = await packed.engine.nearest(frame.col("values"), space, Points.of(centres));
      const labelled = await frame.select("id", { match }).collect();

      expectClose(
        labelled.sort((a, b) => Number(a.id) - Number(b.id)).map((row) => row.match),
        [...raw.map((values) => naive.nearest(metric, naive.scale(space, values), centres)), null],
      );
    });

    test("samples each row at its own rate, and weighs it back", async () => {
      const rates = { perRow: 0.05, perWeight: 0.1, perCost: 0.2 / usualCost, seed: 2 ** 32 - 1 };
      const sample = await packed.sample(space, { ...rates, centres: Points.of(centres) });

      const chanceOf = ({ weight, cost }: naive.Matched) =>
        Math.min(1, rates.perRow + weight * (rates.perWeight + rates.perCost * cost));
      const undrawn = new Map(matched.map((row) => [`${row.values}`, row]));
      const drawn = plainRows(sample.points).map((values) => {
        const row = undrawn.get(`${values}`);
        expect(undrawn.delete(`${values}`)).toBe(true);
        return row as naive.Matched;
      });
      expectClose(
        sample.weights,
        drawn.map((row) => row.weight / chanceOf(row)),
      );
      expectClose(
        sample.copies,
        drawn.map((row) => row.copies),
      );
      expect([...undrawn.values()].filter((row) => chanceOf(row) === 1)).toEqual([]);
      const chances = matched.map(chanceOf);
      const deviation = Math.sqrt(naive.sum(chances.map((chance) => chance * (1 - chance))));
      expect(Math.abs(drawn.length - naive.sum(chances))).toBeLessThan(4 * deviation);
    });

    // No iteration removes the whole cost, so asking for that gain ends a fit at its second.
    test.each([
      [3, { maxIterations: 3 }],
      [2, { maxIterations: 9, gain: 1 }],
    ])("fits each block by itself, for up to %i iterations", async (iterations, given) => {
      const limits = { ...given, movement: usualCost / 2 };
      const chunks = await packed.fitChunks(space, Points.of(centres), limits);

      const fitted = range(example.blocks).flatMap((block) => {
        const own = rows.filter((row) => row.block === block);
        return naive.lloyd(metric, own, centres, iterations, limits.movement);
      });
      const runLength = Math.ceil(example.blocks / MAX_CHUNK_RESULTS);
      const runs = range(MAX_CHUNK_RESULTS)
        .map((index) => fitted.filter(({ block }) => Math.floor(block / runLength) === index))
        .filter((members) => members.length > 0);
      expectClose(
        chunks,
        runs.map((members) => naive.addUp(metric, members, centres.length)),
      );
    });

    test("finds canopies that lie apart and count every row, and prunes by them exactly", async () => {
      const found = await packed.canopies(space, 2 * usualCost, 500);
      const canopies = plainRows(found.points);

      expect(rows.map(({ values }) => `${values}`)).toEqual(
        expect.arrayContaining(canopies.map(String)),
      );
      canopies.slice(1).forEach((canopy, before) => {
        expect(naive.nearest(metric, canopy, canopies.slice(0, before + 1)).cost).toBeGreaterThan(
          2 * usualCost,
        );
      });
      expect(naive.sum([...found.weights])).toBe(packed.profile.rows);

      // So narrow a radius leaves some rows without a candidate, and others without their nearest.
      const cover = new CanopyCover(found.points, usualCost, space.metric);
      const grouped = await packed.withCanopies(space, cover);
      const totals = await grouped.assign(space, Points.of(centres), FAR_ROWS);
      expectClose(totals, naive.addUp(metric, matched, centres.length));
      expectClose(totals.farthest, naive.farthest(matched, FAR_ROWS));
    });
  });
});
