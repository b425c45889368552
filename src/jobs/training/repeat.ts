import { isLocalMaster } from "../../common/spark-settings.js";
import { parseConnectionString } from "../../connect/index.js";
import { commandLine, type FlagValue } from "../command-line.js";
import { fitOutputOptions } from "../options.js";

/**
 * The command that repeats a run. It writes nothing, and leaves out what may hold a secret: Spark
 * settings, and the parameters of a connection string.
 */
export function repeatCommand(job: string, input: string, given: object): string {
  const flags: Record<string, FlagValue> = {};
  for (const [name, value] of Object.entries(given) as [string, FlagValue | undefined][]) {
    const isInMemory = ["centres", "previous"].includes(name) && typeof value !== "string";
    if (value === undefined || name in fitOutputOptions || name === "conf" || isInMemory) continue;
    flags[name] = name === "remote" ? addressOf(value as string) : value;
  }
  return commandLine(job, input, flags);
}

function addressOf(remote: string): string {
  if (isLocalMaster(remote)) return remote;
  const { address, parameters } = parseConnectionString(remote);
  return `sc://${address}${parameters.get("use_ssl") === "true" ? "/;use_ssl=true" : ""}`;
}
