import { flag } from "../../common/options.js";
import type { JobControls } from "../../jobs/job-run.js";
import {
  columnOptions,
  fitOutputOptions,
  readingOptions,
  sparkOptions,
} from "../../jobs/options.js";
import { ALL_METHODS, METHODS } from "../../ml/methods.js";
import { distanceOptions, lloydOptions, runOptions } from "../../ml/options.js";
import type { OptionShape } from "../command.js";
import type { Terminal } from "../terminal/terminal.js";

export const INPUT_HELP =
  "a file (CSV and other delimited text, JSON, xlsx, Parquet, ORC, Arrow, libsvm or ARFF, also " +
  "inside zip, gzip, bzip2 or Zstandard), a folder, a quoted glob, - for standard input, " +
  "a path such as hdfs:///data, or a catalog table";

export const MODEL_HELP =
  "the folder of cluster --out, a model's file, or a URI such as hdfs:///models/segments.json";

export const json = flag().optional().describe("Print the result as JSON");

/** The headings that the jobs' commands share. */
export const GROUPS = {
  Columns: columnOptions,
  Output: { ...fitOutputOptions, json },
  Reading: readingOptions,
  Spark: { ...sparkOptions, engine: runOptions.engine, partitions: runOptions.partitions },
} satisfies Record<string, OptionShape>;

/** A heading for each method. Those with the same options share one. */
export const METHOD_GROUPS: Record<string, OptionShape> = {
  Fitting: { ...distanceOptions, ...lloydOptions },
  ...Object.fromEntries(
    Object.values(METHODS).map(({ title, options }) => {
      const names = ALL_METHODS.filter((name) => METHODS[name].options === options);
      return [`${title.replace(/ \(.*/, "")} (${names.join(", ")})`, options.shape];
    }),
  ),
};

export function controlsOf(terminal: Terminal, signal: AbortSignal): JobControls {
  return { signal, onProgress: terminal.progress, onNotice: terminal.notice };
}

/** Prints a job's warnings, then its result, then the names of the files that it wrote. */
export function present<Summary extends { readonly warnings: readonly string[] }>(
  terminal: Terminal,
  { summary, files }: { readonly summary: Summary; readonly files: readonly string[] },
  describe: ((summary: Summary, width: number) => string) | "json" | "nothing",
): void {
  for (const warning of summary.warnings) terminal.warn(warning);
  if (describe === "json") terminal.printJson(summary);
  else if (describe !== "nothing") terminal.print(describe(summary, terminal.width));
  if (files.length > 0) terminal.notice(`Wrote ${files.join(", ")}`);
}
