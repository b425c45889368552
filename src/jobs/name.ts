import { basename, dirname } from "node:path";
import type { z } from "zod";
import { InputError } from "../common/input-error.js";
import { parseOptions } from "../common/options.js";
import { Draft } from "../common/publish/draft.js";
import { isUri } from "../input/paths.js";
import type { Model } from "../ml/index.js";
import { MODEL_NAME, modelText } from "../ml/model/model-file.js";
import { JobRun, splitControls, type JobControls } from "./job-run.js";
import { modelFile, openModel, storageOf } from "./model-path.js";
import { nameOptions } from "./options.js";
import { OutputFolder } from "./output/folder.js";

/** Names clusters of a saved model, and saves it in its place. */
export async function nameClusters(
  path: string,
  options: Partial<z.input<typeof nameOptions>> & JobControls,
): Promise<{ model: Model; file: string }> {
  const [controls, given] = splitControls(options);
  const settings = parseOptions(nameOptions, given);
  return JobRun.of(controls, settings, async (run) => {
    const file = await modelFile(path);
    const model = (await openModel(run, file)).withNames(settings.set);
    const folder = await resultsAround(file);
    if (folder) {
      run.atEnd(async () => (await folder.draft)?.discard());
      await folder.write(MODEL_NAME, modelText(model));
      await Draft.publish([await folder.draft].filter((draft) => draft !== undefined));
    } else {
      await model.save(file, await storageOf(run, file));
    }
    return { model, file };
  });
}

/** A folder of results notes its files' sizes, and a later run replaces only those that fit. */
async function resultsAround(file: string): Promise<OutputFolder | undefined> {
  if (isUri(file) || basename(file) !== MODEL_NAME) return undefined;
  return OutputFolder.check(dirname(file), [MODEL_NAME], true).catch((error: unknown) => {
    if (error instanceof InputError) return undefined;
    throw error;
  });
}
