// How options are spelt on a command line. The CLI reads this form, and reports write it.
import { maskSecrets } from "../common/secrets.js";
import { shellWord } from "../common/shell-word.js";

/** `maxIterations` is `max-iterations`. */
export function flagName(option: string): string {
  return option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

/** Splits at commas. A backslash keeps the comma or backslash after it as text. */
export function splitList(text: string): string[] {
  const items = text.match(/(?:\\[\\,]|[^,])+/gs) ?? [];
  return items.map((item) => item.replace(/\\([\\,])/g, "$1"));
}

function joinList(items: readonly string[]): string {
  return items.map((item) => item.replace(/[\\,]/g, "\\$&")).join(",");
}

export type FlagValue =
  string | number | boolean | readonly string[] | Readonly<Record<string, number>>;

/** The shell command that runs a job on this input with these options, its secrets masked. */
export function commandLine(
  job: string,
  input: string,
  options: Readonly<Record<string, FlagValue>>,
): string {
  const flags = Object.entries(options).flatMap(([name, value]) =>
    flagWords(flagName(name), value),
  );
  const operand = /^-./.test(input) ? `./${input}` : input;
  return ["sparkwright", job, operand, ...flags].map(maskSecrets).map(shellWord).join(" ");
}

function flagWords(flag: string, value: FlagValue): string[] {
  if (typeof value === "boolean") return [value ? `--${flag}` : `--no-${flag}`];
  const text = typeof value === "object" ? joinList(itemsOf(value)) : String(value);
  return text.startsWith("-") ? [`--${flag}=${text}`] : [`--${flag}`, text];
}

function itemsOf(value: object): readonly string[] {
  if (Array.isArray(value)) return value as string[];
  return Object.entries(value).map(([name, weight]) => `${name}=${String(weight)}`);
}
