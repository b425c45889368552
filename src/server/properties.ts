import { readFile, writeFile } from "node:fs/promises";
import { parse, stringify } from "dot-properties";

/** Spark settings by key. */
export type Settings = Readonly<Record<string, string>>;

/** Reads a file in the format of `spark-defaults.conf`. Like Spark, it trims the values. */
export async function readProperties(file: string): Promise<Settings> {
  return parseProperties(await readFile(file, "utf8"));
}

export function parseProperties(text: string): Settings {
  const entries = Object.entries(parse(text.replace(/^\uFEFF/, "")) as Settings);
  return Object.fromEntries(entries.map(([key, value]) => [key, value.trim()]));
}

/** Only the owner can read the file, since settings can hold secrets. */
export async function writeProperties(file: string, settings: Settings): Promise<void> {
  await writeFile(file, `${stringify(settings, { lineWidth: null })}\n`, { mode: 0o600 });
}
