import { InputError } from "../../common/input-error.js";
import type { StringOptions } from "../plan/operation.js";
import { fieldsToDdl, toStruct, type SchemaInput } from "../types/index.js";
import { mergeOptions, type SourceOptions } from "./options.js";

/** What a reader of files or of a stream has been told so far. */
export interface ReadSettings {
  readonly format?: string;
  readonly schema?: string;
  readonly options: StringOptions;
  readonly sourceName?: string;
}

export function withReadSchema(settings: ReadSettings, input: SchemaInput | string): ReadSettings {
  return { ...settings, schema: typeof input === "string" ? input : fieldsToDdl(toStruct(input)) };
}

/** The options may also hold the `format`, and a `schema` in SQL. */
export function withReadOptions(
  settings: ReadSettings,
  { format = settings.format, schema = settings.schema, ...added }: SourceOptions = {},
): ReadSettings {
  return {
    ...settings,
    format: checkText("format", format),
    schema: checkText("schema", schema),
    options: mergeOptions(settings.options, added),
  };
}

function checkText(name: string, value: unknown): string | undefined {
  if (value === undefined || typeof value === "string") return value;
  throw new InputError(`The option ${name} must be a string: otherwise use read.${name}(...)`);
}
