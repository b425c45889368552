import { z } from "zod";
import { columnNames, flag, oneOf, wholeNumber } from "../common/options.js";
import type { SparkSession } from "../dataframe/index.js";
import type { ColumnReading } from "../ml/features/feature.js";

function text(): z.ZodString {
  const error = "must be text that is not empty";
  return z.string({ error }).min(1, { error });
}

/** The formats that `format` accepts. `csv` stands for delimited text with any separator. */
const INPUT_FORMATS = [
  "csv",
  "json",
  "xlsx",
  "parquet",
  "orc",
  "arrow",
  "libsvm",
  "arff",
  "table",
] as const;
export type InputFormat = (typeof INPUT_FORMATS)[number];

/** How to read an input. Everything is detected, so an option only settles a doubt. */
export const inputOptionsSchema = z.object({
  format: oneOf(...INPUT_FORMATS)
    .optional()
    .describe(
      "Format of the input: csv is any delimited text, arrow also Feather, table a catalog table",
    ),
  delimiter: text()
    .optional()
    .describe("Separator of delimited text: one character, or tab, space or none"),
  encoding: text().optional().describe("Text encoding, such as utf-8 or windows-1252"),
  header: flag().optional().describe("Whether the first row names the columns"),
  skipLines: wholeNumber(0).optional().describe("Number of title lines above the table"),
  keepTotals: flag().optional().describe("Read rows that add up other rows as data"),
  decimal: oneOf("point", "comma").optional().describe("Decimal mark of numbers written as text"),
  sheet: text().optional().describe("Sheet of a workbook, by name or number from 1"),
  missingValues: z
    .array(z.string(), { error: "must be a list of texts" })
    .optional()
    .describe("Spellings of a missing value, in place of the usual NA, ?, null and so on"),
});

export type InputOptions = z.input<typeof inputOptionsSchema>;

/** Columns whose kind the caller decides. Names match regardless of case and padding. */
export interface ForcedColumns {
  /** Read as categories, even if they hold numbers or every value differs. */
  categorical?: readonly string[];
  /** Read as free text. */
  text?: readonly string[];
  /** Read as numbers. Any other cell is missing, with a warning. A column of booleans stays one. */
  numeric?: readonly string[];
}

export interface InspectOptions extends InputOptions, ForcedColumns {
  signal?: AbortSignal;
  /** @internal A folder above the file. Those between, such as `year=2024`, give it columns. */
  within?: string;
  /** @internal The default features are going to be loaded, so they may be copied at once. */
  loadsFeatures?: boolean;
  /** @internal Reads a workbook's `25%` as 0.25, as models of formats 1 and 2 were fitted. */
  percentAsFraction?: boolean;
  /** @internal No warning is given about such a column, as it would quote its values. */
  isIgnored?: (name: string) => boolean;
  /** @internal How a column was read for a model's fit. The mark settles only a doubt. */
  fittedAs?: (name: string) => ColumnReading;
  /** @internal Gives the session that decodes ORC. It is called only for such a file. */
  session?: () => Promise<SparkSession>;
}

export const inspectOptionsSchema = inputOptionsSchema.extend({
  categorical: columnNames().optional(),
  text: columnNames().optional(),
  numeric: columnNames().optional(),
});

/** The names of the columns that the caller expects, such as the features of a model. */
export function namedColumns({
  categorical = [],
  text = [],
  numeric = [],
}: InspectOptions): string[] {
  return [...categorical, ...text, ...numeric];
}
