import { InputError } from "../../common/input-error.js";
import type { SparkSession } from "./spark-session.js";

/** Refuses a feature that came with Spark 4.`minor`, on an older server. */
export function requireVersion(session: SparkSession, minor: number, feature: string): void {
  if (session.runner.hasMinorVersion(minor)) return;
  throw new InputError(`${feature} needs Spark 4.${minor}, not ${session.version()}`);
}
