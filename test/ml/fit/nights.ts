import { expect } from "@jest/globals";
import type { DataFrame, Model, SparkSession } from "../../../src/index.js";
import { Random } from "../../../src/ml/numeric/random.js";
import { normal } from "../../support/normal.js";

export const PLACES = { a: [0, 0], b: [12, 0], c: [0, 12], d: [12, 12], far: [60, 0] };
export type Group = keyof typeof PLACES;

/** Round groups of these sizes, each with a colour of its own. */
export function night(seed: number, sizes: Partial<Record<Group, number>>, spread = 1) {
  const random = new Random(seed);
  return Object.entries(sizes).flatMap(([group, size]) =>
    Array.from({ length: size }, () => {
      const [x, y] = PLACES[group as Group].map((mean) => normal(random, mean, spread));
      return { x, y, colour: `colour of ${group}` };
    }),
  );
}

export function frameOf(spark: SparkSession, ...args: Parameters<typeof night>): DataFrame {
  return spark.createDataFrame(night(...args)).untyped();
}

export function idOf(model: Model, group: Group): number {
  const [x, y] = PLACES[group];
  return Number(model.predict({ x, y, colour: `colour of ${group}` }));
}

/** Checks the summary's sizes and moves against labelling each row by both models. */
export function expectTrueCounts(previous: Model, model: Model, rows: readonly object[]): void {
  const pairs = rows.map((row) => [previous.predict(row), model.predict(row)]);
  const { clusters, refit } = model.summary;
  for (const { id, size } of clusters)
    expect(pairs.filter(([, to]) => to === id).length).toBe(size);
  expect(refit?.movedRows).toBe(pairs.filter(([from, to]) => from !== to).length);
  for (const { from, to, rows: moved } of refit?.moves ?? []) {
    expect(pairs.filter((pair) => pair[0] === from && pair[1] === to).length).toBe(moved);
  }
}
