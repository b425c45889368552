import { maskSecrets } from "../common/secrets.js";
import type { Settings } from "./properties.js";

/** Warnings, plus the YARN client's reports, which name the application and its host. */
export const LOG_SETTINGS: Settings = {
  "rootLogger.level": "warn",
  "rootLogger.appenderRef.console.ref": "console",
  "appender.console.type": "Console",
  "appender.console.name": "console",
  "appender.console.target": "SYSTEM_ERR",
  "appender.console.layout.type": "PatternLayout",
  "appender.console.layout.pattern": "%d{ISO8601} %p %c{1}: %m%n%ex",
  "logger.yarn.name": "org.apache.spark.deploy.yarn.Client",
  "logger.yarn.level": "info",
  "logger.ipc.name": "org.apache.hadoop.ipc.Client",
  "logger.ipc.level": "info",
};

/** From the most telling kind of line to the least. */
const FAILURE_PATTERNS = [
  /^Caused by: (.+)$/gm,
  /^Exception in thread "main" (.+)$/gm,
  /^\S+ ERROR (.+)$/gm,
  // The JVM's own complaints, without the two lines that close each of them.
  /^(?!Error: (?:Could not create the Java|A fatal exception))(\S.*)$/gm,
];
const LONGEST_REASON = 300;

/** Picks the line of a log that best says why the server ended. */
export function failureReason(log: string): string {
  for (const pattern of FAILURE_PATTERNS) {
    const line = [...log.matchAll(pattern)].at(-1)?.[1];
    if (line) return maskSecrets(line.trim()).slice(0, LONGEST_REASON);
  }
  return "it printed nothing";
}
