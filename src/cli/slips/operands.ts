import { existsSync } from "node:fs";
import { z } from "zod";
import { shellWord } from "../../common/shell-word.js";
import { flagName } from "../../jobs/command-line.js";
import { weightsByName } from "../../ml/options.js";
import { coreOf, type Command } from "../command.js";
import { flagsOf, meantFlag } from "./flag-names.js";
import { asSwitch } from "./values.js";

/** An argument too many, and the sentence that says how to give what it was meant to be. */
export interface StrayWord {
  readonly word: string;
  readonly fix?: string;
}

/** `given` are the arguments that no flag took, of which there are more than the command has. */
export function findStrayWord(
  command: Command,
  given: readonly string[],
  args: readonly string[],
): StrayWord {
  const operands = Object.keys(command.operands ?? {});
  // The stray words may come before the true arguments, which are more likely to be paths.
  const suspects = given.filter((word) => !/^-$|:\//.test(word) && !existsSync(word));
  const strays = { suspects, count: given.length - operands.length };
  for (const word of suspects) {
    const fix = asFlag(word, command) ?? asMoreValues(word, command, strays, args);
    if (fix) return { word, fix };
  }
  const word = given[operands.length];
  return { word, fix: asPlainValue(word, command) };
}

/** As in `k=3`, or `–k` from a word processor. */
function asFlag(word: string, command: Command): string | undefined {
  const { name, value }: Partial<Record<string, string>> =
    (/^[–—−]+-*(?<name>[\w-]+)/.exec(word) ?? /^(?<name>[\w-]+)=(?<value>.+)/.exec(word))?.groups ??
    {};
  const flag = name && meantFlag(name, command);
  if (!flag) return undefined;
  return value ? `Write ${flag} ${shellWord(value)}` : `Write ${flag} with two plain hyphens`;
}

/** As in `--ignore a b`, `--header no` or `--k 3 6`. */
function asMoreValues(
  word: string,
  command: Command,
  { suspects, count }: { suspects: readonly string[]; count: number },
  args: readonly string[],
): string | undefined {
  const start = args.findLastIndex(
    (arg, at) => at < args.lastIndexOf(word) && arg.startsWith("--"),
  );
  const [flag, ...attached] = args[start]?.split(/=(.*)/s, 2) ?? [];
  const option = Object.entries(command.options).find(([name]) => `--${flagName(name)}` === flag);
  if (!option) return undefined;
  const schema = coreOf(option[1]);
  if (schema instanceof z.ZodBoolean) {
    const isOn = asSwitch(word);
    if (isOn === undefined) return undefined;
    return `${flag} takes no value: write ${isOn ? flag : flag.replace("--", "--no-")} alone`;
  }

  const [first, ...rest] = [...attached, ...args.slice(start + 1)];
  const end = rest.findIndex((arg) => !suspects.includes(arg));
  const values = [first, ...rest.slice(0, end < 0 ? count : Math.min(end, count))];
  if (!values.includes(word, 1)) return undefined;
  const quoted = `${flag} ${shellWord(values.join(" "))}`;
  if (schema instanceof z.ZodArray || schema === weightsByName) {
    const list = values.flatMap((value) => value.split(",")).filter(Boolean);
    return `Write ${flag} ${shellWord(list.join(","))} for a list, or put quotes around a name with spaces`;
  }
  if (schema instanceof z.ZodRecord) return `Write ${flag} before each name=value`;
  if (flag === "--k" && /^\d+$/.test(word))
    return `A range is for sweep, as --k ${first}..${values.at(-1) ?? ""}`;
  const isText = schema instanceof z.ZodString && flag !== "--remote" && flag !== "--k";
  return isText ? `${flag} takes one value. For one with spaces, write ${quoted}` : undefined;
}

/** A value that lacks its flag, or one of the words that the shell made of a pattern or a query. */
function asPlainValue(word: string, command: Command): string | undefined {
  const flags = flagsOf(command);
  if (word.startsWith("sc://") && flags.includes("remote")) return "Put --remote before it";
  if (/^\d+(\.\.\d+)?$/.test(word) && flags.includes("k")) return `Write --k ${word}`;
  if (command.operands === undefined) return undefined;
  const isNew = !existsSync(word) && flags.includes("out");
  return `Put quotes around a pattern, or around text with spaces${isNew ? ". --out names a folder for the results" : ""}`;
}
