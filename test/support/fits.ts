import { expect } from "@jest/globals";
import {
  CanopyKMeans,
  KMeans,
  KPrototypes,
  SpectralClustering,
  type DataFrame,
  type FitOptions,
  type Model,
  type SparkSession,
} from "../../src/index.js";

export const BLOBS = 5;

export function numericColumns(width: number): string[] {
  return Array.from({ length: width }, (_, index) => `x${index}`);
}

/**
 * Rows in separate cubes of equal size: `id`, the true `blob`, a `colour` and numbers from `x0` on.
 * The noise is a hash of the id, so every server makes the same rows, however it splits them.
 */
export function blobs(spark: SparkSession, rows: number, width = 4): DataFrame {
  const numbers = numericColumns(width).map(
    (name, index) =>
      `pmod(id + ${index}, ${BLOBS}) * 10 + pmod(xxhash64(id, ${index}), 1000003) / 250000 AS ${name}`,
  );
  return spark
    .range(0, rows, 1, 4)
    .selectExpr(
      "id",
      `cast(id % ${BLOBS} AS int) AS blob`,
      `concat('c', (id % ${BLOBS} + pmod(xxhash64(id), 7) div 6)) AS colour`,
      ...numbers,
    );
}

const features = numericColumns(4);

export interface Method {
  readonly name: string;
  /** Enough rows for several blocks. */
  readonly rows: number;
  fit(frame: DataFrame, options?: FitOptions): Promise<Model>;
}

export const METHODS: Method[] = [
  {
    name: "K-means",
    rows: 400_000,
    fit: (frame, options) => new KMeans({ features, k: BLOBS }).fit(frame, options),
  },
  {
    name: "Canopy K-means",
    rows: 400_000,
    fit: (frame, options) => new CanopyKMeans({ features }).fit(frame, options),
  },
  {
    name: "S-KP",
    rows: 400_000,
    fit: (frame, options) =>
      new KPrototypes({ features: [...features, "colour"], k: BLOBS }).fit(frame, options),
  },
  {
    name: "SCoS",
    rows: 8000,
    fit: (frame, options) => new SpectralClustering({ features, k: BLOBS }).fit(frame, options),
  },
];

export function sizesOf(model: Model): number[] {
  return model.summary.clusters.map(({ size }) => size);
}

/** The same k, ids and sizes, and centres equal to 1e-12, relatively. */
export function expectSameModel(actual: Model, expected: Model): void {
  expect(sizesOf(actual)).toEqual(sizesOf(expected));
  const nearly = (value: unknown) =>
    typeof value === "number"
      ? expect.closeTo(value, 12 - Math.log10(Math.abs(value) || 1))
      : value;
  expect(actual.centres).toEqual(
    expected.centres.map((centre) =>
      Object.fromEntries(Object.entries(centre).map(([name, value]) => [name, nearly(value)])),
    ),
  );
}
