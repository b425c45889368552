import { createReadStream, type Stats } from "node:fs";
import { stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { InputError } from "../common/input-error.js";
import { quoteWhole } from "../common/wording.js";

const MODEL_FILE = "model.json";
const OTHER_RESULTS = /(^|[\\/])(summary\.json|assignments\.csv|report\.html)$/;
const HEAD_BYTES = 256;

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
    for (const model of [path, join(path, MODEL_FILE)]) {
      if (await startsAsModel(model)) return { model, input };
    }
  }
  const beside = join(dirname(first), MODEL_FILE);
  if (OTHER_RESULTS.test(first) && (await startsAsModel(beside))) {
    throw new InputError(`${quoteWhole(first)} is not a model. Give ${quoteWhole(beside)}`);
  }
  // Loading it says what is wrong with it.
  const isFolder = (await statOf(first))?.isDirectory();
  return { model: isFolder ? join(first, MODEL_FILE) : first, input: second };
}

function statOf(path: string): Promise<Stats | undefined> {
  return stat(path).catch(() => undefined);
}

/** Only a regular file is looked into, since a pipe can be read just once. */
async function startsAsModel(path: string): Promise<boolean> {
  if (!(await statOf(path))?.isFile()) return false;
  const head = await text(createReadStream(path, { end: HEAD_BYTES })).catch(() => "");
  return /"format":\s*"sparkwright/.test(head);
}
