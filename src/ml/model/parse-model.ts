import * as z from "zod/mini";
import { $ZodError } from "zod/v4/core";
import { InputError } from "../../common/input-error.js";
import { quote } from "../../common/wording.js";
import { CentroidLabeller } from "./centroid-labeller.js";
import type { Labeller } from "./labeller.js";
import { LandmarkLabeller } from "./landmark-labeller.js";
import { checked, FORMAT, FORMAT_VERSION, savedModel } from "./saved-model.js";
import type { ModelCore, SavedModel } from "./saved-model.js";
import { SparseLabeller } from "./sparse-labeller.js";
import type { Method } from "./summary.js";

/** This stands apart from the table of methods, which would bring their fits into a bundle. */
const LABELLERS: Readonly<Record<Method, { restore(saved: SavedModel): Labeller }>> = {
  canopy: CentroidLabeller,
  kmeans: CentroidLabeller,
  kprototypes: CentroidLabeller,
  scos: LandmarkLabeller,
  ascos: LandmarkLabeller,
};

const header = z.object({ format: z.literal(FORMAT), version: z.int().check(z.gte(1)) });

/** Reads a model of any format, from its JSON as text or parsed. Errors name its `path`. */
export function parseModel(source: unknown, path?: string): [ModelCore, Labeller] {
  const title = path === undefined ? "The model" : `The model ${path}`;
  const json = typeof source === "string" ? parseJson(source, title) : source;
  const version = header.safeParse(json).data?.version;
  if (version === undefined) throw new InputError(`${path ?? "This"} is not a Sparkwright model`);
  if (version > FORMAT_VERSION) {
    const versions = `format version ${version}, and this release reads up to ${FORMAT_VERSION}`;
    throw new InputError(`${path ?? title} was saved by a newer Sparkwright: it has ${versions}`);
  }
  try {
    const saved = checked(savedModel, json);
    const { method } = saved.summary;
    if (!Object.hasOwn(LABELLERS, method)) {
      throw new InputError(`${title} has the method ${quote(method)}, which this release lacks`);
    }
    const [feature] = saved.features;
    if (feature.kind === "vector" && feature.sparse) {
      return [coreOf(saved), SparseLabeller.restore(saved, feature)];
    }
    return [coreOf(saved), LABELLERS[method].restore(saved)];
  } catch (cause) {
    if (!(cause instanceof $ZodError)) throw cause;
    const [{ path: place, message }] = cause.issues;
    const where = place.map(String).join(".") || "state";
    throw new InputError(`${title} is damaged at ${where}: ${message}`, { cause });
  }
}

function coreOf(saved: SavedModel): ModelCore {
  const core: ModelCore & Partial<SavedModel> = { ...saved };
  delete core.format;
  delete core.version;
  delete core.state;
  return core;
}

function parseJson(text: string, title: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (cause) {
    throw new InputError(`${title} is not valid JSON: it may be cut short`, { cause });
  }
}
