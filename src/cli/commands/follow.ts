import type { z } from "zod";
import { quoteWhole } from "../../common/wording.js";
import { follow } from "../../jobs/follow/follow.js";
import type { followOptions } from "../../jobs/options.js";
import type { PredictJobSummary } from "../../report/summary.js";
import { describeFollowedFile } from "../format/followed-file.js";
import type { Terminal } from "../terminal/terminal.js";
import { controlsOf } from "./shared.js";

/** Runs `predict --follow`, and prints one line for each file, after its warnings. */
export async function followUntilStopped(
  { model, input }: { readonly model: string; readonly input: string },
  options: z.input<typeof followOptions>,
  { json, terminal, signal }: { json?: boolean; terminal: Terminal; signal: AbortSignal },
): Promise<void> {
  const onWarning = (warning: string): void => terminal.warn(warning);
  const onFile = (summary: PredictJobSummary): void => {
    const file = quoteWhole(summary.input);
    for (const warning of summary.warnings) onWarning(`${file}: ${warning}`);
    terminal.print(json ? JSON.stringify(summary) : `${file}: ${describeFollowedFile(summary)}`);
  };
  try {
    await follow(model, input, options, { ...controlsOf(terminal, signal), onFile, onWarning });
  } catch (error) {
    // Ctrl-C is how this command is meant to end.
    if (!signal.aborted) throw error;
    terminal.notice(
      `Stopped. The same command resumes${options.overwrite ? ", without --overwrite" : ""}`,
    );
  }
}
