import { z } from "zod";
import {
  columnName,
  columnNames,
  flag,
  numberFrom,
  oneOf,
  positiveNumber,
  rule,
  wholeNumber,
} from "../common/options.js";
import type { DataFrame, Schema } from "../dataframe/index.js";
import type { Misuse } from "../dataframe/types/index.js";

/** The most clusters that the client searches for. It holds the centres and a sample for each. */
export const MAX_CLUSTERS = 2000;

export const clusterCount = wholeNumber(1).max(MAX_CLUSTERS, {
  error: `must be at most ${MAX_CLUSTERS}`,
});

/** The most clusters of K-means, whose search can run on Spark. */
export const MAX_CENTRES = 65_536;

export const centreCount = wholeNumber(1).max(MAX_CENTRES, {
  error: `must be at most ${MAX_CENTRES}`,
});

/** Values by column name. `z.record` would drop a column named `__proto__`. */
export function byName<Value>(
  value: z.ZodType<Value, Value>,
  error = "must be an object",
): z.ZodType<Record<string, Value>, Record<string, Value>> {
  return z
    .custom<Record<string, Value>>(z.util.isPlainObject, { error })
    .transform((record) => new Map(Object.entries(record)))
    .pipe(z.map(z.string(), value))
    .transform((entries) => Object.fromEntries(entries));
}

export const weightsByName = byName(positiveNumber(), "must give a number for each column name");

const MISSING_HELP = "What to do with a row that holds a null, NaN or infinite value";

/** What a model does with a missing value. */
export const missingPolicy = oneOf("fail", "skip", "fill").describe(MISSING_HELP);

/** Which columns are clustered, and how they become numbers. Every method takes these. */
export const featureOptions = {
  features: columnNames().default([]).describe("Columns to cluster on"),
  text: columnNames().default([]).describe("Columns of free text, clustered by TF-IDF"),
  scale: oneOf("none", "auto", "standard", "minmax")
    .default("none")
    .describe("Scaling of numeric columns; auto weighs each by its shape, whatever its unit"),
  missing: oneOf("fail", "skip", "fill", "auto")
    .default("fail")
    .describe(`${MISSING_HELP}; auto skips a few such rows, and fills if they are many`),
  columnWeights: weightsByName
    .default({})
    .describe("How much each named column counts in the distance; others count once"),
};

export const missingOption = z.object({ missing: missingPolicy.default("fail") });

/** Where and how a fit runs. Every method takes these. */
export const runOptions = {
  seed: wholeNumber(0).default(1).describe("Seed of every random choice"),
  engine: oneOf("auto", "kernel", "sql")
    .default("auto")
    .describe("kernel uploads a jar, sql uses built-in expressions, auto falls back to sql"),
  partitions: wholeNumber(1).optional().describe("Tasks in each pass; it never changes the result"),
};

/** Options of the methods that move centres by Lloyd's iteration. */
export const lloydOptions = {
  weightColumn: columnName().optional().describe("Column that holds each row's weight"),
  maxIterations: wholeNumber(1).default(100).describe("Limit on Lloyd's iterations"),
  tolerance: numberFrom(0)
    .default(1e-4)
    .describe("Stop when the centres' summed squared movement is under this share of the variance"),
  restarts: wholeNumber(1).default(1).describe("Number of starts, of which the cheapest is kept"),
  search: flag()
    .optional()
    .describe("Look past Lloyd's local minimum by moving centres; on unless centres are given"),
};

export const distanceOptions = {
  distance: oneOf("euclidean", "manhattan", "minkowski", "cosine")
    .default("euclidean")
    .describe("Distance between rows"),
  p: numberFrom(1)
    .max(16, { error: "must be at most 16" })
    .optional()
    .describe("Exponent of the Minkowski distance"),
};

export const distanceRule = rule<DistanceSettings>(
  ({ distance, p }) =>
    (distance === "minkowski") !== (p !== undefined) &&
    "p goes with the minkowski distance, and each needs the other",
);

export type FeatureSettings = z.output<z.ZodObject<typeof featureOptions>>;
export type RunSettings = z.output<z.ZodObject<typeof runOptions>>;
export type LloydSettings = z.output<z.ZodObject<typeof lloydOptions>>;
export type DistanceSettings = z.output<z.ZodObject<typeof distanceOptions>>;
export type MissingPolicy = z.output<typeof missingPolicy>;

/** An estimator's options, with the column names kept as types so that `fit` can check them. */
export type Named<Options, Name extends string> = Omit<Options, "features" | "text"> & {
  /** Columns to cluster on. */
  readonly features?: readonly Name[];
  /** Columns of free text, clustered by TF-IDF. */
  readonly text?: readonly Name[];
};

/** A frame that has the named columns. One that is known to lack any does not compile. */
export type FrameWith<S extends Schema, Name extends string> = DataFrame<S> &
  (string extends Name
    ? unknown
    : [Exclude<Name, keyof S>] extends [never]
      ? unknown
      : Misuse<`The frame has no column ${Exclude<Name, keyof S>}`>);
