import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { DataFrame, SparkSession } from "sparkwright";

/** Puts a file in its folder whole, as a stream's producer must. */
export function arrive(path: string, content: string | Uint8Array | readonly object[]) {
  mkdirSync(dirname(path), { recursive: true });
  const draft = join(dirname(path), `.${basename(path)}`);
  const isRows = Array.isArray(content);
  writeFileSync(draft, isRows ? content.map((row) => JSON.stringify(row)).join("\n") : content);
  renameSync(draft, path);
}

/** Rows with the ids from `start` up to `end`. Odd ones lie around 100, and even ones around 0. */
export function twoGroups(start: number, end: number) {
  return Array.from({ length: end - start }, (_, at) => {
    const id = start + at;
    return { id, spend: (id % 2) * 100 + (id % 7) / 10 };
  });
}

export function upTo(end: number) {
  return Array.from({ length: end }, (_, id) => id);
}

/** Every id that was written, in order and with its repeats. */
export async function idsIn(frame: DataFrame) {
  const rows = await frame.select("id").collect();
  return rows.map(({ id }) => Number(id)).sort((left, right) => left - right);
}

export async function activeNames(spark: SparkSession) {
  return (await spark.streams.active()).map(({ name }) => name).sort();
}

export function csvOf(start: number, end: number) {
  const lines = twoGroups(start, end).map(({ id, spend }) => `${id},${spend}\n`);
  return `id,spend\n${lines.join("")}`;
}
