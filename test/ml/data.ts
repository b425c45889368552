import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect } from "@jest/globals";
import { F, T } from "../../src/index.js";
import { Random } from "../../src/ml/numeric/random.js";
import { sharedData } from "../support/index.js";
import { normal } from "../support/normal.js";

export const XY = ["x", "y"];

export const scikitLearn = JSON.parse(
  readFileSync(new URL("../fixtures/scikit-learn.json", import.meta.url), "utf8"),
);

/** Rows of x, y and the index of their group, around the given middles. */
export function blobs(middles, sizeOf, spread = 1, seed = 1) {
  const random = new Random(seed);
  const rows = middles.flatMap(([x, y], group) =>
    Array.from({ length: typeof sizeOf === "number" ? sizeOf : sizeOf[group] }, () => ({
      x: x + spread * normal(random),
      y: y + spread * normal(random),
      group,
    })),
  );
  return random.shuffle(rows);
}

export function grid(columns, rows, gap) {
  return Array.from({ length: columns * rows }, (_, index) => [
    gap * (index % columns),
    gap * Math.floor(index / columns),
  ]);
}

/** A number from -0.5 to 0.5 that depends on the id and the salt alone. */
export function noise(id, salt) {
  return F.pmod(F.xxhash64(id, F.lit(salt)), 1_000_003)
    .divide(1_000_003)
    .minus(0.5);
}

/** More rows than a sample or a block holds, made on the cluster: groups 10 apart along x. */
export function largeFrame(spark, rows, groups, width = 8) {
  return spark.range(0, rows, 1, 3).select((c) => ({
    id: c.id,
    x: c.id.mod(groups).multiply(10).plus(noise(c.id, 1).multiply(width)).cast(T.double),
    y: noise(c.id, 2).multiply(width).cast(T.double),
  }));
}

/**
 * Rows spread evenly around circles on the x axis, more than a sample holds. They cost their radius
 * squared to their circle's middle, and on average twice that to any one row of it.
 */
export function circles(spark, shapes) {
  const frames = shapes.map(({ at, radius, rows }) =>
    spark.range(rows).select((c) => {
      const angle = c.id.multiply((2 * Math.PI) / rows);
      const [x, y] = [F.cos(angle), F.sin(angle)].map((part) => part.multiply(radius));
      return { id: c.id, x: x.plus(at), y };
    }),
  );
  const costToMiddles = shapes.reduce((cost, { radius, rows }) => cost + rows * radius ** 2, 0);
  return { frame: frames.reduce((all, next) => all.union(next)), costToMiddles };
}

/** The rows of a shared file, as c1, c2 and so on, with numbers parsed. */
export function sharedRows(name, { skip = 0 } = {}) {
  const bytes = readFileSync(sharedData(name));
  const lines = (name.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString().trim().split("\n");
  return lines.slice(skip).map((line) => {
    const cells = line.trim().split(/[\s,;]+/);
    return Object.fromEntries(cells.map((cell, at) => [`c${at + 1}`, isNaN(+cell) ? cell : +cell]));
  });
}

export function columns(count) {
  return Array.from({ length: count }, (_, index) => `c${index + 1}`);
}

export const sizesOf = (model) => model.summary.clusters.map(({ size }) => size);
export const coordinatesOf = (model) => model.centres.map((centre) => Object.values(centre));
export const ascending = (numbers) => [...numbers].sort((left, right) => left - right);

/** Compares numbers, nested in arrays to any depth, relative to their size. */
export function expectNear(actual, expected, tolerance = 1e-9) {
  const [found, wanted] = [actual, expected].map((value) => [value].flat(Infinity));
  expect(found).toHaveLength(wanted.length);
  const isOff = (value, at) =>
    !(Math.abs(value - wanted[at]) <= tolerance * Math.max(1, Math.abs(wanted[at])));
  expect(found.flatMap((value, at) => (isOff(value, at) ? [[value, wanted[at]]] : []))).toEqual([]);
}
