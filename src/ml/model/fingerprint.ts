import { createHash } from "node:crypto";
import type { Labeller } from "./labeller.js";
import { idsArePositions } from "./names.js";
import type { ModelCore } from "./saved-model.js";
import { SparseLabeller } from "./sparse-labeller.js";
import { listsCentres } from "./summary.js";

const DIGITS = 16;

/**
 * Tells apart two models whose cluster ids mean different things. Saving and loading keep it, and
 * so do names, another engine and another policy for missing values.
 */
export function fingerprintOf({ summary, features, space }: ModelCore, labeller: Labeller): string {
  // Checkpoints hold the fingerprints of earlier releases, whose ids were all positions.
  const ids = idsArePositions(summary.clusters) ? [] : summary.clusters.map(({ id }) => id);
  const values = valuesOf(labeller, listsCentres(summary));
  return digestOf(JSON.stringify([summary.method, features, space, values, ...ids], inKeyOrder));
}

/** Millions of numbers would make a long text. */
function valuesOf(labeller: Labeller, areFew: boolean): unknown {
  if (labeller instanceof SparseLabeller) return labeller.toJSON();
  return areFew ? [...labeller.centres.values] : digestOf(labeller.centres.values);
}

function digestOf(data: string | Float64Array): string {
  return createHash("sha256").update(data).digest("hex").slice(0, DIGITS);
}

/** A loaded model has its keys in another order than a fitted one. */
function inKeyOrder(_: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
