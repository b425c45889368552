import { z } from "zod";
import { columnName, columnNames, flag, numberFrom, oneOf } from "../common/options.js";
import { inputOptionsSchema, type InputOptions } from "../input/options.js";
import type { Model } from "../ml/index.js";
import { kMeansOptions } from "../ml/kmeans/options.js";
import { kPrototypesOptions } from "../ml/kprototypes/options.js";
import { ALL_METHODS, METHODS, SWEEPING_METHODS } from "../ml/methods.js";
import type { Method, OptionShapeOf } from "../ml/methods.js";
import { featureOptions, MAX_CLUSTERS, missingPolicy } from "../ml/options.js";
import { serverOptionsSchema } from "../server/server-options.js";
import { sqlOptions } from "../ml/model/sql/options.js";

// The CLI's help loads this file, so it imports schemas only.

function omit<Shape extends object, Key extends keyof Shape>(
  shape: Shape,
  ...keys: Key[]
): Omit<Shape, Key> {
  const kept = Object.entries(shape).filter(([key]) => !keys.includes(key as Key));
  return Object.fromEntries(kept) as Omit<Shape, Key>;
}

/** One shape with every key of a union of shapes. */
type Merged<Shapes> = {
  [Key in Shapes extends unknown ? keyof Shapes : never]: Shapes extends Record<Key, infer Schema>
    ? Schema
    : never;
};

/**
 * The options of these methods together. Where several have one of a name, the first method's
 * serves for the help and the first check. The chosen method's own schema has the last word.
 */
function optionsOf<Name extends Method>(methods: readonly Name[]): Merged<OptionShapeOf<Name>> {
  const entries = methods.flatMap((method) => Object.entries(METHODS[method].options.shape));
  return Object.fromEntries([...entries, ...entries.toReversed()]) as Merged<OptionShapeOf<Name>>;
}

function path(): z.ZodString {
  return z.string({ error: "must be a path" }).min(1, { error: "must be a path" });
}

export const readingOptions = inputOptionsSchema.shape;

/** Of a job's options, those that say how to read the input. */
export function pickReading(options: InputOptions): InputOptions {
  return Object.fromEntries(Object.entries(options).filter(([name]) => name in readingOptions));
}

export const sparkOptions = {
  remote: z
    .string({ error: "must be a connection string" })
    .optional()
    .describe("Server, as sc://host:port; else SPARK_REMOTE, the warm server or a new one"),
  preset: serverOptionsSchema.shape.preset,
  conf: serverOptionsSchema.shape.conf,
};

export const outputOptions = {
  out: path().optional().describe("Folder on this machine to write the results to"),
  assignments: path()
    .optional()
    .describe("Path where the cluster writes the rows with their clusters, such as hdfs:///out"),
  assignmentsTable: z
    .string({ error: "must be a table's name" })
    .optional()
    .describe("Catalog table for those rows, in place of a path"),
  overwrite: flag().optional().describe("Replace earlier results"),
};

/** Those of the jobs that fit a model. */
export const fitOutputOptions = {
  ...outputOptions,
  saveModel: path()
    .optional()
    .describe("File to save the model to, here or at a URI such as hdfs:///models/segments.json"),
};

const label = columnName()
  .optional()
  .describe("Column of known classes: it is no feature, and the clusters are scored against it");

export const columnOptions = {
  columns: columnNames()
    .optional()
    .describe("Columns to cluster on; by default all but ids, dates, free text and constants"),
  ignore: columnNames().optional().describe("Columns to leave out"),
  categorical: kPrototypesOptions.shape.categorical,
  text: featureOptions.text,
  label,
  outcomes: columnNames()
    .optional()
    .describe("Columns such as churn or revenue: no features, but profiled for each cluster"),
  weightColumn: kMeansOptions.shape.weightColumn,
  columnWeights: featureOptions.columnWeights,
  scale: featureOptions.scale.unwrap().default("auto").describe(helpOf(featureOptions.scale)),
  missing: featureOptions.missing.unwrap().default("auto").describe(helpOf(featureOptions.missing)),
};

function helpOf(schema: z.ZodType): string {
  return schema.description ?? "";
}

type Distance = NonNullable<z.output<Merged<OptionShapeOf<Method>>["distance"]>>;

const DISTANCES = ALL_METHODS.flatMap((method) => {
  const { distance } = METHODS[method].options.shape;
  return distance instanceof z.ZodDefault ? (distance.unwrap() as z.ZodEnum).options : [];
});

/** Each method has its own distances, and a job takes them all. */
const distance = oneOf(...([...new Set(DISTANCES)] as [Distance, ...Distance[]]))
  .optional()
  .describe("Distance between rows: huang (the default) or paper for kprototypes, else euclidean");

const AUTO_METHOD = "auto is canopy for numeric columns, and kprototypes for mixed ones";

export const clusterOptions = z.strictObject({
  ...omit(optionsOf(ALL_METHODS), "features"),
  distance,
  method: oneOf("auto", "any", ...ALL_METHODS)
    .default("any")
    .describe(`${AUTO_METHOD}; any takes scos instead, for groups that centres cannot follow`),
  previous: z
    .union(
      [
        path(),
        z.custom<Model>(
          (value) => typeof value === "object" && value !== null && "summary" in value,
        ),
      ],
      {
        error: "must be a model, or its path",
      },
    )
    .optional()
    .describe(
      "Model to refit: its columns, preparation and k are kept, and its clusters' ids and names",
    ),
  centres: z
    .union([path(), kMeansOptions.shape.centres.unwrap()], {
      error: "must be a file or a list of centres",
    })
    .optional()
    .describe("File of starting centres, one in each row, in the input's units"),
  ...columnOptions,
  ...readingOptions,
  ...fitOutputOptions,
  ...sparkOptions,
});

const RANGE = /^(\d+)\.\.(\d+)$/;

/** The ends of a range such as `3..20`. */
export function parseRange(range: string): { from: number; to: number } {
  const [, from, to] = RANGE.exec(range) ?? [];
  return { from: Number(from), to: Number(to) };
}

function isRangeOfK(range: string): boolean {
  const { from, to } = parseRange(range);
  return from >= 1 && from <= to && to <= MAX_CLUSTERS;
}

const rangeRule = { error: `must be a rising range within 1..${MAX_CLUSTERS}, such as 3..20` };

export const sweepOptions = z.strictObject({
  ...omit(optionsOf(SWEEPING_METHODS), "features", "centres"),
  distance,
  method: oneOf("auto", ...SWEEPING_METHODS)
    .default("auto")
    .describe(AUTO_METHOD),
  k: z
    .string(rangeRule)
    .refine(isRangeOfK, rangeRule)
    .default("2..10")
    .describe("Numbers of clusters to try, as from..to"),
  ...columnOptions,
  ...readingOptions,
  ...fitOutputOptions,
  ...sparkOptions,
});

export const predictOptions = z.strictObject({
  label: label.describe("Column of known classes, to score the clusters against"),
  missing: missingPolicy
    .optional()
    .describe(`${helpOf(missingPolicy)}; by default what the model was fitted with`),
  ...readingOptions,
  ...outputOptions,
  ...sparkOptions,
});

/** The options of `predict --follow`. */
export const followOptions = predictOptions.extend({
  settle: numberFrom(0)
    .default(2)
    .describe("Seconds that a file must stay unchanged before --follow reads it"),
});

/** The options of the commands that only read a model, which needs a server if it is at a URI. */
export const modelOptions = z.strictObject(sparkOptions);

export const nameOptions = modelOptions.extend({
  set: z
    .record(z.string(), z.string(), { error: "must be given, as ID=NAME" })
    .describe("A cluster's id and its name, once for each cluster; an empty name removes one"),
});

export const toSqlOptions = modelOptions.extend({
  ...sqlOptions.shape,
  missing: predictOptions.shape.missing,
});

export const schemaOptions = z.strictObject({ ...readingOptions, ...sparkOptions });

export type ClusterSettings = z.output<typeof clusterOptions>;
export type ColumnSettings = z.output<z.ZodObject<typeof columnOptions>>;
export type FollowSettings = z.output<typeof followOptions>;
export type OutputSettings = z.output<z.ZodObject<typeof fitOutputOptions>>;
export type SparkSettings = z.output<z.ZodObject<typeof sparkOptions>>;
