import { dirname, join } from "node:path";
import { InputError } from "../common/input-error.js";
import { isOfKind } from "../common/publish/local-file.js";
import { statOf } from "../common/publish/local-store.js";
import { quoteWhole } from "../common/wording.js";
import { MODEL_FILE } from "../ml/model/model-file.js";

const MODEL_NAME = "model.json";
const OTHER_RESULTS = /(^|[\\/])(summary\.json|assignments\.csv|report\.html)$/;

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
  const isFolder = (await statOf(first).catch(() => undefined))?.isDirectory();
  return { model: isFolder ? join(first, MODEL_NAME) : first, input: second };
}

function startsAsModel(path: string): Promise<boolean> {
  return isOfKind(MODEL_FILE, path).catch(() => false);
}
