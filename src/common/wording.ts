import { unicodeEscape } from "../display/markup.js";
import { formatCount } from "../display/numbers.js";
import { maskSecrets } from "./secrets.js";

const QUOTED_LENGTH = 60;

/** Shows the user's text in a one-line message: masked, shortened, quoted and escaped. */
export function quote(text: string): string {
  // Masked first, since the half of a secret would no longer be recognised.
  const safe = maskSecrets(text);
  return quoteWhole(safe.length > QUOTED_LENGTH ? `${safe.slice(0, QUOTED_LENGTH)}…` : safe);
}

/** The same without shortening, for a path. */
export function quoteWhole(text: string): string {
  return JSON.stringify(maskSecrets(text)).replace(/[\u007f-\u009f\u2028\u2029]/g, unicodeEscape);
}

/** "1 row", "1,200 rows". */
export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** "a, b and 7 more". */
export function listSome(items: readonly string[], most: number): string {
  const start = items.slice(0, most).join(", ");
  return items.length > most ? `${start} and ${formatCount(items.length - most)} more` : start;
}

/** "16 MiB", "2.5 GiB". */
export function byteSize(bytes: number): string {
  const [unit, size] = bytes >= 2 ** 30 ? ["GiB", 2 ** 30] : ["MiB", 2 ** 20];
  return `${Number((bytes / size).toFixed(1))} ${unit}`;
}

/** The first line of what a library or the system threw. */
export function causeOf(error: unknown): string {
  return maskSecrets(error instanceof Error ? error.message : String(error)).split("\n")[0];
}

const WARNINGS_SHOWN = 25;

/** A folder of a thousand files may have a thousand warnings of one kind. */
export function firstWarnings(warnings: Iterable<string>): string[] {
  const all = [...warnings];
  if (all.length <= WARNINGS_SHOWN) return all;
  const rest = counted(all.length - WARNINGS_SHOWN, "more warning");
  return [...all.slice(0, WARNINGS_SHOWN), `Left out ${rest} about the input`];
}
