import { MASK, maskSecrets, secretsInJava } from "../common/secrets.js";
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

/**
 * The text of a query's error, up to its stack. It can quote rows, and the client is sent it anyway.
 * Spark's own begin with their class in brackets, and the others come from parsers.
 */
const QUOTES_ROWS = String.raw`(\[[A-Z][A-Z_.]+[A-Z]\]|(?:NumberFormat|BadRecord|Parsing|Parse)Exception:(?! \[)) (?s:.*?)(?=\n\tat |\n?\z)`;

/** The settings of a server's own log, which holds no secret and no row. */
export function serverLogSettings(): Settings {
  const withoutRows = `%replace{%m%n%ex}{${QUOTES_ROWS}}{$1}`;
  return {
    ...LOG_SETTINGS,
    "appender.console.layout.pattern": `%d{ISO8601} %p %c{1}: %replace{${withoutRows}}{${secretsInJava()}}{${MASK}}`,
    "appender.console.layout.alwaysWriteExceptions": "false",
  };
}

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
