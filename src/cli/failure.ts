import { InputError } from "../common/input-error.js";
import { SparkError } from "../connect/errors.js";

/** SQLSTATE classes that blame the query or its data: syntax and names, values, unsupported. */
const BAD_INPUT_STATE = /^(42|22|0A)/;

/** The work is done, and a scheduler is to hear that the rows or their types have drifted. */
export class DriftAlarm extends Error {}

export function exitCodeOf(error: unknown): 1 | 2 | 3 {
  if (error instanceof DriftAlarm) return 3;
  const isFromYargs = error instanceof Error && error.name === "YError";
  if (error instanceof InputError || isFromYargs) return 2;
  return error instanceof SparkError && BAD_INPUT_STATE.test(error.sqlState ?? "") ? 2 : 1;
}

/** The first line of the message, or all that is known when SPARKWRIGHT_DEBUG is set. */
export function describeFailure(error: unknown): string {
  const { message, stack } = Object(error) as Partial<Error>;
  const javaStack = error instanceof SparkError ? error.javaStack : undefined;
  return process.env.SPARKWRIGHT_DEBUG
    ? [stack ?? String(error), javaStack].filter(Boolean).join("\n")
    : (message ?? String(error)).trim().split("\n")[0];
}
