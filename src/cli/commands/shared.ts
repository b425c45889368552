import { flag } from "../../common/options.js";
import type { JobControls } from "../../jobs/job-run.js";
import { columnOptions, outputOptions, readingOptions, sparkOptions } from "../../jobs/options.js";
import { canopyOptions } from "../../ml/canopy/options.js";
import { kMeansOptions } from "../../ml/kmeans/options.js";
import { kPrototypesOptions } from "../../ml/kprototypes/options.js";
import { distanceOptions, lloydOptions, runOptions } from "../../ml/options.js";
import { spectralOptions } from "../../ml/spectral/options.js";
import type { OptionShape } from "../command.js";
import type { Terminal } from "../terminal/terminal.js";

export const INPUT_HELP =
  "a file (CSV and other delimited text, JSON, xlsx, Parquet, ORC, Arrow, libsvm or ARFF, also " +
  "inside zip, gzip, bzip2 or Zstandard), a folder, a quoted glob, - for standard input, " +
  "a path such as hdfs:///data, or a catalog table";

export const json = flag().optional().describe("Print the result as JSON");

/** The headings that the jobs' commands share. */
export const GROUPS = {
  Columns: columnOptions,
  Output: { ...outputOptions, json },
  Reading: readingOptions,
  Spark: { ...sparkOptions, engine: runOptions.engine, partitions: runOptions.partitions },
} satisfies Record<string, OptionShape>;

export const METHOD_GROUPS = {
  Fitting: { ...distanceOptions, ...lloydOptions },
  "Canopy K-means (canopy)": canopyOptions.shape,
  "K-means (kmeans)": kMeansOptions.shape,
  "K-prototypes (kprototypes)": kPrototypesOptions.shape,
  "Spectral clustering (scos, ascos)": spectralOptions.shape,
} satisfies Record<string, OptionShape>;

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
