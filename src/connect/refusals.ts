import { ConnectionError, SessionExpiredError, SparkError } from "./errors.js";

/** Whether the server answered no, so that the session lives and another way may work. */
export function isRefusal(error: unknown): boolean {
  if (error instanceof ConnectionError) return !["unreachable", "closed"].includes(error.reason);
  return error instanceof SparkError && !(error instanceof SessionExpiredError);
}

/** For `catch`: a refusal gives undefined, and any other error is thrown on. */
export function unlessRefused(error: unknown): undefined {
  if (!isRefusal(error)) throw error;
}
