import { inspect } from "node:util";
import { z } from "zod";
import { InputError } from "./input-error.js";
import { maskSecrets, rememberSecrets } from "./secrets.js";

// An option is one zod schema, which gives its type, its check and its line in the CLI's help.
// Each rule's message is worded to follow the option's name.

export function wholeNumber(least: number): z.ZodInt {
  const error = `must be a whole number of ${least} or more`;
  return z.int({ error }).min(least, { error });
}

export function numberFrom(least: number): z.ZodNumber {
  const error = `must be a number of ${least} or more`;
  return z.number({ error }).min(least, { error });
}

export function positiveNumber(): z.ZodNumber {
  const error = "must be a number above 0";
  return z.number({ error }).positive({ error });
}

export function oneOf<const Choices extends readonly [string, ...string[]]>(
  ...choices: Choices
): z.ZodEnum<{ [Choice in Choices[number]]: Choice }> {
  return z.enum(choices, { error: `must be one of ${choices.join(", ")}` });
}

export function flag(): z.ZodBoolean {
  return z.boolean({ error: "must be true or false" });
}

export function columnName(): z.ZodString {
  return z.string({ error: "must be a column name" });
}

export function columnNames(): z.ZodReadonly<z.ZodArray<z.ZodString>> {
  return z.array(columnName(), { error: "must be a list of column names" }).readonly();
}

/** A rule between several options, for `superRefine`. It gives the complaint, if there is one. */
export function rule<Settings>(
  complaint: (settings: Settings) => string | false,
): (settings: Settings, context: z.RefinementCtx) => void {
  return (settings, context) => {
    const message = complaint(settings);
    if (message) context.addIssue(message);
  };
}

/** One option has a bad value. The parts are kept, so that the CLI can name its flag instead. */
export class OptionError extends InputError {
  constructor(
    readonly option: string,
    problem: string,
  ) {
    super(option + problem);
  }

  /** The message from just after the option's name. */
  get problem(): string {
    return this.message.slice(this.option.length);
  }
}

/** Checks options and fills in their defaults. The error names the option, the rule and the value. */
export function parseOptions<Schema extends z.ZodType>(
  schema: Schema,
  options: unknown,
): z.output<Schema> {
  const result = schema.safeParse(options, { reportInput: true });
  if (result.success) return result.data;
  rememberSecrets(options);
  throw errorFor(result.error.issues[0]);
}

function errorFor(issue: z.core.$ZodIssue): InputError {
  const { code, path, message, input } = issue;
  if (code === "unrecognized_keys")
    return new InputError(`Unknown option ${issue.keys.join(", ")}`);
  if (code === "custom" && path.length === 0) return new InputError(message);
  const [option = "options", ...parts] = path.map(String);
  const must = message.startsWith("must") ? message : `is not valid (${message})`;
  return new OptionError(option, `${["", ...parts].join(".")} ${must}, got ${show(input)}`);
}

const LONGEST_SHOWN = 60;

function show(value: unknown): string {
  if (value === undefined) return "nothing";
  const text = maskSecrets(toJson(value) ?? inspect(value, { depth: 1 }).replace(/\s*\n\s*/g, " "));
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}...` : text;
}

/** Undefined where JSON would misstate the value, as it does NaN or a Set, or cannot hold it. */
function toJson(value: unknown): string | undefined {
  if (typeof value !== "string" && typeof value !== "object") return undefined;
  try {
    const json = JSON.stringify(value);
    return json === "{}" ? undefined : json;
  } catch {
    return undefined;
  }
}
