// `sparkwright/model` bundles this schema, so it uses zod's small edition.
import { en } from "zod/locales";
import * as z from "zod/mini";
import { featureSchema, RowLayout } from "../features/feature.js";
import { seenSchema } from "../features/seen.js";
import type { Notice } from "../notices/notice.js";
import type { Choice } from "../notices/wording.js";
import { baselineSchema } from "./drift/baseline.js";
import type { Json, Method, Summary } from "./summary.js";

export const FORMAT = "sparkwright-model";

/** Raise this when a release could not read what the next one writes, or would label otherwise. */
export const FORMAT_VERSION = 3;

export const MISSING_POLICIES = ["fail", "skip", "fill"] as const;

const numbers = z.readonly(z.array(z.number()));
const count = z.int().check(z.gte(0));

/** Values by column name. `z.record` would drop a column named `__proto__`. */
function byName<Value>(value: z.ZodMiniType<Value>): z.ZodMiniType<Record<string, Value>> {
  const record = z.custom<object>(isRecord, { error: "it must be an object" });
  const entries = z.transform((object: object): unknown => new Map(Object.entries(object)));
  const values: z.ZodMiniType<Map<string, Value>> = z.map(z.string(), value);
  return z.pipe(
    z.pipe(z.pipe(record, entries), values),
    z.transform((map) => Object.fromEntries(map)),
  );
}

function isRecord(value: unknown): boolean {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

const json: z.ZodMiniType<Json> = z.lazy(() =>
  z.union([z.null(), z.boolean(), z.number(), z.string(), z.array(json), byName(json)]),
);

const space = z.object({
  scaling: z.object({
    fills: numbers,
    knees: z.optional(z.readonly(z.array(z.number().check(z.gte(0))))),
    offsets: numbers,
    factors: numbers,
    unitLength: z.boolean(),
  }),
  metric: z.object({
    numbers: count,
    exponent: z.number().check(z.gte(1)),
    mismatchCosts: numbers,
    update: z.enum(["mean", "direction", "minimiser"]),
  }),
});

/** The rules of reading that no single feature holds. The default is that of formats 1 and 2. */
const reading = z._default(
  z.object({
    /** Whether a row of zeros counts as missing, as it has no direction. */
    zerosAreMissing: z.boolean(),
    /** Whether a workbook's cell that shows 25% is 0.25, and not 25. */
    percentAsFraction: z.boolean(),
  }),
  { zerosAreMissing: false, percentAsFraction: true },
);

const centreValue = z.union([z.number(), z.string(), z.boolean(), numbers, byName(z.number())]);

const measures = z.object({ separation: z.number(), stability: z.number() });
const confidence = z.object({
  verdict: z.enum(["clear", "plausible", "no real groups"]),
  ...measures.shape,
  clusters: z.array(measures),
  groupsApart: count,
  oddShapes: z.boolean(),
  splitBy: z.optional(z.string()),
});

// A later release may add kinds, and none changes a label, so any kind is read.
const notice = z.looseObject({ kind: z.string() }) as z.ZodMiniType as z.ZodMiniType<Notice>;
const choice = z.object({
  kind: z.string(),
  columns: z.array(z.string()),
  sentence: z.string(),
  undo: z.string(),
}) as z.ZodMiniType as z.ZodMiniType<Choice>;

const identity = { id: count, name: z.optional(z.string()) };

const refit = z.object({
  movedRows: count,
  moves: z.array(z.object({ from: count, to: count, rows: count })),
  added: z.array(count),
  gone: z.array(z.object(identity)),
  nextId: count,
});

const summary: z.ZodMiniType<Summary> = z.object({
  method: z.string() as z.ZodMiniType<Method>,
  engine: z.enum(["kernel", "sql"]),
  rows: count,
  skippedRows: count,
  missing: byName(count),
  k: count.check(z.gte(1)),
  cost: z.number(),
  costs: numbers,
  iterations: count,
  converged: z.boolean(),
  passes: count,
  distances: z.number(),
  clusters: z.array(
    z.object({ ...identity, size: count, cost: z.number(), centre: byName(centreValue) }),
  ),
  refit: z.optional(refit),
  parameters: byName(json),
  preparation: z.optional(z.array(choice)),
  scores: z.object({ silhouette: z.nullable(z.number()) }),
  confidence: z.optional(confidence),
  outliers: z.optional(z.object({ rows: count, farthest: z.array(byName(centreValue)) })),
  evidence: z.looseObject({}),
  seconds: z.catchall(z.object({ fit: z.number() }), z.number()),
  notices: z.optional(z.array(notice)),
  warnings: z.array(z.string()),
});

export const savedModel = z
  .object({
    format: z.literal(FORMAT),
    version: z.int().check(z.gte(1), z.lte(FORMAT_VERSION)),
    /** The release that fitted the model, and when. Formats 1 and 2 have neither. */
    release: z.optional(z.string()),
    fittedAt: z.optional(z.string()),
    features: z.readonly(z.array(featureSchema).check(z.minLength(1))),
    missing: z.enum(MISSING_POLICIES),
    weightColumn: z.optional(z.string()),
    engine: z.enum(["auto", "kernel", "sql"]),
    space,
    reading,
    /** For warnings only: it changes no label. */
    seen: z.optional(z.readonly(z.array(seenSchema))),
    /** For judging drift. Formats 1 and 2 have none, and nor has a fit of very few rows. */
    baseline: z.optional(baselineSchema),
    /** The method's own part, which its labeller checks. */
    state: z.unknown(),
    summary,
  })
  .check(
    z.refine(({ summary }) => summary.clusters.length === summary.k, {
      path: ["summary", "clusters"],
      error: "there must be k of them",
    }),
    z.refine(
      ({ summary: { clusters, refit } }) =>
        clusters.every(({ id }, at) => id < (clusters.at(at + 1)?.id ?? refit?.nextId ?? at + 1)),
      { path: ["summary", "clusters"], error: "their ids are out of order" },
    ),
    z.refine(
      ({ features, space: { scaling, metric } }) => {
        const { width, numbers } = new RowLayout(features);
        const { offsets, factors, knees = offsets } = scaling;
        const numeric = [knees.length, offsets.length, factors.length, metric.numbers];
        const whole = [scaling.fills.length, metric.numbers + metric.mismatchCosts.length];
        return numeric.every((size) => size === numbers) && whole.every((size) => size === width);
      },
      { path: ["space"], error: "it does not fit the features" },
    ),
    z.refine(
      ({ baseline, space: { scaling, metric } }) =>
        !baseline ||
        (baseline.numbers.every(({ column }) => column < metric.numbers) &&
          baseline.categories.every(
            ({ column }) => column >= metric.numbers && column < scaling.fills.length,
          )),
      { path: ["baseline"], error: "it does not fit the features" },
    ),
  );

export type SavedModel = z.output<typeof savedModel>;

/** All of a model but its labeller. */
export type ModelCore = Omit<SavedModel, "format" | "version" | "state">;

/** Checks a part of a saved model. `parseModel` words what this throws. */
export function checked<Schema extends z.ZodMiniType>(
  schema: Schema,
  part: unknown,
): z.output<Schema> {
  return schema.parse(part, { error: en().localeError });
}
