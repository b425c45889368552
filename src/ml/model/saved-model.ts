import { z } from "zod";
import { featureSchema, RowLayout } from "../features/feature.js";
import { seenSchema } from "../features/seen.js";
import { ALL_METHODS } from "../methods.js";
import type { Notice } from "../notices/notice.js";
import type { Choice } from "../notices/wording.js";
import { byName } from "../options.js";
import type { Json, Summary } from "./summary.js";

export const FORMAT = "sparkwright-model";

/** Raise this when a release could not read what the next one writes, or would label otherwise. */
export const FORMAT_VERSION = 3;

const numbers = z.array(z.number()).readonly();
const count = z.int().min(0);

const json: z.ZodType<Json, Json> = z.lazy(() =>
  z.union([z.null(), z.boolean(), z.number(), z.string(), z.array(json), byName(json)]),
);

const space = z.object({
  scaling: z.object({
    fills: numbers,
    knees: z.array(z.number().min(0)).readonly().optional(),
    offsets: numbers,
    factors: numbers,
    unitLength: z.boolean(),
  }),
  metric: z.object({
    numbers: count,
    exponent: z.number().min(1),
    mismatchCosts: numbers,
    update: z.enum(["mean", "direction", "minimiser"]),
  }),
});

/** The rules of reading that no single feature holds. The default is that of formats 1 and 2. */
const reading = z
  .object({
    /** Whether a row of zeros counts as missing, as it has no direction. */
    zerosAreMissing: z.boolean(),
    /** Whether a workbook's cell that shows 25% is 0.25, and not 25. */
    percentAsFraction: z.boolean(),
  })
  .default({ zerosAreMissing: false, percentAsFraction: true });

const centreValue = z.union([z.number(), z.string(), z.boolean(), numbers, byName(z.number())]);

const measures = z.object({ separation: z.number(), stability: z.number() });
const confidence = z.object({
  verdict: z.enum(["clear", "plausible", "no real groups"]),
  ...measures.shape,
  clusters: z.array(measures),
  groupsApart: count,
  oddShapes: z.boolean(),
});

// A later release may add kinds, and none changes a label, so any kind is read.
const notice = z.looseObject({ kind: z.string() }) as z.ZodType as z.ZodType<Notice>;
const choice = z.object({
  kind: z.string(),
  columns: z.array(z.string()),
  sentence: z.string(),
  undo: z.string(),
}) as z.ZodType as z.ZodType<Choice>;

const summary: z.ZodType<Summary> = z.object({
  method: z.enum(ALL_METHODS),
  engine: z.enum(["kernel", "sql"]),
  rows: count,
  skippedRows: count,
  missing: byName(count),
  k: count.min(1),
  cost: z.number(),
  costs: numbers,
  iterations: count,
  converged: z.boolean(),
  passes: count,
  distances: z.number(),
  clusters: z.array(
    z.object({ id: count, size: count, cost: z.number(), centre: byName(centreValue) }),
  ),
  parameters: byName(json),
  preparation: z.array(choice).optional(),
  scores: z.object({ silhouette: z.number().nullable() }),
  confidence: confidence.optional(),
  outliers: z.object({ rows: count, farthest: z.array(byName(centreValue)) }).optional(),
  evidence: z.looseObject({}),
  seconds: z.object({ fit: z.number() }).catchall(z.number()),
  notices: z.array(notice).optional(),
  warnings: z.array(z.string()),
});

export const savedModel = z
  .object({
    format: z.literal(FORMAT),
    version: z.int().min(1).max(FORMAT_VERSION),
    features: z.array(featureSchema).min(1).readonly(),
    missing: z.enum(["fail", "skip", "fill"]),
    weightColumn: z.string().optional(),
    engine: z.enum(["auto", "kernel", "sql"]),
    space,
    reading,
    /** For warnings only: it changes no label. */
    seen: z.array(seenSchema).readonly().optional(),
    /** The method's own part, which its labeller checks. */
    state: z.unknown(),
    summary,
  })
  .refine(({ summary }) => summary.clusters.length === summary.k, {
    path: ["summary", "clusters"],
    error: "there must be k of them",
  })
  .refine(
    ({ features, space: { scaling, metric } }) => {
      const { width, numbers } = new RowLayout(features);
      const { offsets, factors, knees = offsets } = scaling;
      const numeric = [knees.length, offsets.length, factors.length, metric.numbers];
      const whole = [scaling.fills.length, metric.numbers + metric.mismatchCosts.length];
      return numeric.every((size) => size === numbers) && whole.every((size) => size === width);
    },
    { path: ["space"], error: "it does not fit the features" },
  );

export type SavedModel = z.output<typeof savedModel>;

/** All of a model but its labeller. */
export type ModelCore = Omit<SavedModel, "format" | "version" | "state">;
