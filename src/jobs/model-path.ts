import { dirname, join } from "node:path";
import { InputError } from "../common/input-error.js";
import { isOfKind } from "../common/publish/local-file.js";
import { statOf } from "../common/publish/local-store.js";
import { quoteWhole } from "../common/wording.js";
import { isUri } from "../input/paths.js";
import { loadModel, type Model, type ModelStorage } from "../ml/index.js";
import { MODEL_FILE, MODEL_NAME } from "../ml/model/model-file.js";
import type { JobRun } from "./job-run.js";

const OTHER_RESULTS = /(^|[\\/])(summary\.json|assignments\.csv|(report|drift)\.html)$/;

/**
 * Finds the saved model among the two paths that `predict` was given. A folder of results stands
 * for its model, and the two paths may have changed places.
 */
export async function findModel(
  first: string,
  second: string,
): Promise<{ model: string; input: string }> {
  for (const [path, input] of [
    [first, second],
    [second, first],
  ]) {
    for (const model of [path, join(path, MODEL_NAME)]) {
      if (await startsAsModel(model)) return { model, input };
    }
  }
  const beside = join(dirname(first), MODEL_NAME);
  if (OTHER_RESULTS.test(first) && (await startsAsModel(beside))) {
    throw new InputError(`${quoteWhole(first)} is not a model. Give ${quoteWhole(beside)}`);
  }
  // Loading it says what is wrong with it.
  return { model: await modelFile(first), input: second };
}

/** Loads a model from a file, a folder of results or a URI. Only the last needs a server. */
export async function openModel(run: JobRun, path: string): Promise<Model> {
  return loadModel(await modelFile(path), await storageOf(run, path));
}

export async function storageOf(run: JobRun, path: string): Promise<ModelStorage> {
  return isUri(path) ? { spark: await run.spark() } : {};
}

/** A folder of results stands for its model. */
export async function modelFile(path: string): Promise<string> {
  const isFolder = (await statOf(path).catch(() => undefined))?.isDirectory();
  return isFolder ? join(path, MODEL_NAME) : path;
}

function startsAsModel(path: string): Promise<boolean> {
  return isOfKind(MODEL_FILE, path).catch(() => false);
}
