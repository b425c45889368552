import { z } from "zod";
import { InputError } from "../input-error.js";
import type { Entry } from "./place.js";

/** The file in a result's folder that says which of its files this product wrote. */
export const MARK_FILE = ".sparkwright-result";

const markSchema = z.object({
  format: z.literal("sparkwright-result"),
  version: z.literal(1),
  /** Names and sizes. Times would not survive a copy of the folder. */
  files: z.array(z.tuple([z.string(), z.number()])),
  /** Of a result that grows: all whose name starts with one of these is ours too. */
  reserved: z.array(z.string()).optional(),
  /** Of a result that grows: folders whose names start so carry marks of their own. */
  parts: z.string().optional(),
});

export type Mark = z.output<typeof markSchema>;
export type Growth = Pick<Mark, "reserved" | "parts">;

export function markText(
  entries: readonly Pick<Entry, "name" | "size">[],
  growth: Growth = {},
): string {
  const files = entries.map(({ name, size }): [string, number] => [name, size]);
  const mark: Mark = { format: "sparkwright-result", version: 1, files, ...growth };
  return `${JSON.stringify(mark)}\n`;
}

/** Undefined for what is no mark, which then vouches for nothing. */
export function parseMark(text: string): Mark | undefined {
  try {
    return markSchema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

/** A test of whether a folder's mark vouches for one of its entries. */
export function vouchedBy(mark: Mark | undefined): (entry: Entry) => boolean {
  if (!mark) return () => false;
  const sizes = new Map(mark.files);
  return ({ name, size }) =>
    name === MARK_FILE ||
    sizes.get(name) === size ||
    (mark.reserved ?? []).some((start) => name.startsWith(start));
}

export function notOursError(label: string): InputError {
  return new InputError(
    `${label} already exists and is not marked as Sparkwright's result, so it is never replaced. ` +
      "Give another path. If an older release wrote it, or you changed it, move or delete it yourself",
  );
}

export function existsError(label: string): InputError {
  return new InputError(`${label} already exists; --overwrite replaces it`);
}
