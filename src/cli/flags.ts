import type { Argv, Options } from "yargs";
import { z } from "zod";
import { InputError } from "../common/input-error.js";
import { parseOptions } from "../common/options.js";
import { flagName, splitList } from "../jobs/command-line.js";
import { weightsByName } from "../ml/options.js";
import type { Command, OptionShape } from "./command.js";

/** Declares a command's flags and its help. */
export function declareCommand(parser: Argv, command: Command, usage: string): void {
  const operands = Object.entries(command.operands ?? {});
  const names = operands.map(([name]) => ` ${name.toUpperCase()}`).join("");
  const lines = operands.map(([name, help]) => `\n\n${name.toUpperCase()}: ${help}.`).join("");
  parser.usage(`${usage}${names} [options]${lines}`);

  const undeclared = new Map(Object.entries(command.options));
  const groups = Object.entries({ ...command.groups, Options: command.options });
  for (const [heading, shape] of groups) {
    for (const name of Object.keys(shape)) {
      const schema = undeclared.get(name);
      if (schema) parser.option(flagName(name), { ...declareFlag(schema), group: `${heading}:` });
      undeclared.delete(name);
    }
  }
  if (command.examples) parser.epilogue(["Examples:", ...command.examples].join("\n  "));
}

// Flags that take a value have no yargs type, so that their text reaches `convert` as typed.
function declareFlag(schema: z.ZodType): Options {
  const core = unwrap(schema);
  const fallback: unknown = schema.safeParse(undefined).data;
  const notes = [
    core instanceof z.ZodEnum && core.options.join(", "),
    core instanceof z.ZodArray && "a,b,...",
    (core === weightsByName || core instanceof z.ZodRecord) && "name=value",
    (typeof fallback === "string" || typeof fallback === "number") && `default: ${fallback}`,
  ].filter((note) => note !== false);
  const describe = [schema.description ?? core.description, ...notes.map((note) => `[${note}]`)];
  const kind = core instanceof z.ZodBoolean ? { boolean: true } : { nargs: 1 };
  return { ...kind, describe: describe.join(" ") };
}

function unwrap(schema: z.ZodType): z.ZodType {
  const isWrapper =
    schema instanceof z.ZodOptional ||
    schema instanceof z.ZodDefault ||
    schema instanceof z.ZodReadonly;
  return isWrapper ? unwrap(schema.unwrap() as z.ZodType) : schema;
}

/** Names a command's arguments, or says which is missing or one too many. */
export function readOperands(
  command: Command,
  commandName: string,
  given: readonly string[],
): Record<string, string> {
  const names = Object.keys(command.operands ?? {});
  const wanted = names.map((name) => name.toUpperCase()).join(" and ") || "no arguments";
  if (given.length < names.length) throw new InputError(`${commandName} needs ${wanted}`);
  if (given.length > names.length) {
    const hint =
      names.length > 0 ? ". Put quotes around a pattern, or around text with spaces" : "";
    const extra = JSON.stringify(given[names.length]);
    throw new InputError(`${commandName} takes ${wanted}, but also got ${extra}${hint}`);
  }
  return Object.fromEntries(names.map((name, index) => [name, given[index]]));
}

/** The flags that were given, as checked options under their library names. */
export function readOptions(
  shape: OptionShape,
  parsed: Readonly<Record<string, unknown>>,
): Record<string, unknown> {
  const options: Record<string, unknown> = {};
  for (const [name, schema] of Object.entries(shape)) {
    const given = parsed[flagName(name)];
    if (given === undefined) continue;
    const flag = `--${flagName(name)}`;
    options[name] = convert(unwrap(schema), [given].flat(), flag);
    parseOptions(z.object({ [flag]: schema }), { [flag]: options[name] });
  }
  return options;
}

/** A list or a record adds up its repeats. Of any other flag, the last one counts. */
function convert(schema: z.ZodType, repeats: readonly unknown[], flag: string): unknown {
  const texts = repeats.map(String);
  if (schema instanceof z.ZodArray) return texts.flatMap(splitList);
  if (schema === weightsByName) {
    return Object.fromEntries(texts.flatMap(splitList).map((text) => numberPair(text, flag)));
  }
  if (schema instanceof z.ZodRecord) {
    return Object.fromEntries(texts.map((text) => splitPair(text, text.indexOf("="), flag)));
  }
  const last = repeats.at(-1);
  return schema instanceof z.ZodNumber && typeof last === "string" ? toNumber(last) : last;
}

function numberPair(text: string, flag: string): [string, number | string] {
  const [name, value] = splitPair(text, text.lastIndexOf("="), flag);
  return [name, toNumber(value)];
}

function splitPair(text: string, at: number, flag: string): [string, string] {
  if (at < 1) throw new InputError(`${flag} must be name=value, got ${JSON.stringify(text)}`);
  return [text.slice(0, at), text.slice(at + 1)];
}

/** Text that is no number stays text, for the schema's error to show. */
function toNumber(text: string): number | string {
  return text.trim() === "" || Number.isNaN(Number(text)) ? text : Number(text);
}
