import { existsSync } from "node:fs";
import { homedir } from "node:os";
import type { Argv, Options } from "yargs";
import { z } from "zod";
import { InputError } from "../common/input-error.js";
import { OptionError } from "../common/options.js";
import { bareWord } from "../common/spelling.js";
import { quoteWhole } from "../common/wording.js";
import { flagName, splitList } from "../jobs/command-line.js";
import { weightsByName } from "../ml/options.js";
import { coreOf, type Command, type OptionShape } from "./command.js";

/** The arguments and options that are paths on this machine. */
const LOCAL_PATHS = ["input", "model", "out", "centres", "previous", "saveModel"];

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
  const core = coreOf(schema);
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
    const extra = quoteWhole(given[names.length]);
    throw new InputError(
      `${commandName} takes ${wanted}, but also got ${extra}. ` +
        "Put quotes around a pattern or text with spaces, and commas in a list",
    );
  }
  return Object.fromEntries(names.map((name, index) => [name, withHome(name, given[index])]));
}

/** The shell leaves `~` alone inside quotes, which a glob needs, and after `=`. */
function withHome<Value>(name: string, value: Value): Value | string {
  const isLocalPath = LOCAL_PATHS.includes(name) && typeof value === "string";
  return isLocalPath && value.startsWith("~/") && !existsSync("~")
    ? homedir() + value.slice(1)
    : value;
}

/** yargs takes any word but `true` after `=` for false, so `--header=yes` would mean no. */
export function checkSwitches(shape: OptionShape, args: readonly string[]): void {
  for (const [name, schema] of Object.entries(shape)) {
    const flag = flagName(name);
    const hasWord = (arg: string): boolean =>
      arg.startsWith(`--${flag}=`) && !/^[^=]+=(true|false)$/.test(arg);
    if (coreOf(schema) instanceof z.ZodBoolean && args.some(hasWord)) {
      throw new InputError(`--${flag} takes no value: write --${flag} or --no-${flag}`);
    }
  }
}

/** The flags that were given, as options under their library names. The job checks their values. */
export function readOptions(
  shape: OptionShape,
  parsed: Readonly<Record<string, unknown>>,
): Record<string, unknown> {
  const options: Record<string, unknown> = {};
  for (const [name, schema] of Object.entries(shape)) {
    const given = parsed[flagName(name)];
    if (given === undefined) continue;
    const flag = `--${flagName(name)}`;
    options[name] = withHome(name, convert(coreOf(schema), [given].flat(), flag));
  }
  return options;
}

/** An error about one of a command's options names its flag. Any other stays as it is. */
export function inFlagTerms(error: unknown, shape: OptionShape): unknown {
  if (!(error instanceof OptionError && error.option in shape)) return error;
  return new InputError(`--${flagName(error.option)}${error.problem}`, { cause: error });
}

/** A list or a record adds up its repeats. Of any other flag, the last one counts. */
function convert(schema: z.ZodType, repeats: readonly unknown[], flag: string): unknown {
  if (schema instanceof z.ZodBoolean) return repeats.at(-1);
  // yargs takes `--no-` before any flag, and gives false for it.
  const texts = repeats.filter((value) => typeof value === "string");
  if (texts.length < repeats.length)
    throw new InputError(`${flag} needs a value, and has no --no- form`);
  if (schema instanceof z.ZodArray) return texts.flatMap(splitList);
  if (schema === weightsByName) {
    return Object.fromEntries(texts.flatMap(splitList).map((text) => numberPair(text, flag)));
  }
  if (schema instanceof z.ZodRecord) {
    return Object.fromEntries(texts.map((text) => splitPair(text, text.indexOf("="), flag)));
  }
  const last = texts[texts.length - 1];
  if (schema instanceof z.ZodEnum) return asChoice(last, schema.options.map(String));
  return schema instanceof z.ZodNumber ? toNumber(last) : last;
}

/** The choice that text names, whatever its case and punctuation. Other text stays as it is. */
function asChoice(text: string, choices: readonly string[]): string {
  const same = choices.filter((choice) => bareWord(choice) === bareWord(text));
  return same.length === 1 ? same[0] : text;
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
