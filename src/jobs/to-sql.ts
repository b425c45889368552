import type { z } from "zod";
import { parseOptions } from "../common/options.js";
import { JobRun, splitControls, type JobControls } from "./job-run.js";
import { openModel } from "./model-path.js";
import { toSqlOptions } from "./options.js";

/** A saved model as one SQL expression. */
export async function sqlOfModel(
  path: string,
  options: z.input<typeof toSqlOptions> & JobControls,
): Promise<string> {
  const [controls, given] = splitControls(options);
  const settings = parseOptions(toSqlOptions, given);
  const { missing, dialect, output } = settings;
  return JobRun.of(controls, settings, async (run) => {
    const model = await openModel(run, path);
    return model.withMissing(missing ?? model.missing).toSql({ dialect, output });
  });
}
