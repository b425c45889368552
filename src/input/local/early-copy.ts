// Parsing a large text takes a fifth of a job's time. So its likely features are written to
// Parquet while it is judged, and it is parsed again only if later rows prove that guess wrong.
import { rm } from "node:fs/promises";
import type { Block } from "../block.js";
import { MIB } from "../limits.js";
import { missingCodes } from "../profile/convert.js";
import type { PlannedColumn } from "../profile/plan-column.js";
import { FEWEST_BUNDLED } from "./bundle.js";
import { parsedColumn, type SentColumn } from "./sent-columns.js";

export interface EarlyCopy {
  readonly path: string;
  /** How each of its columns was read. */
  readonly readings: readonly string[];
}

/** A smaller file is soon read again. A larger one would waste much disk if the copy went unused. */
export function suitsEarlyCopy(fileBytes: number, width: number): boolean {
  return fileBytes >= 4 * MIB && fileBytes <= 4096 * MIB && width < FEWEST_BUNDLED;
}

/** Reads all the blocks. `guess` is the judgement of the columns by the first of them. */
export async function copyEarly(
  blocks: AsyncIterable<Block>,
  guess: readonly PlannedColumn[],
  path: string,
): Promise<EarlyCopy | undefined> {
  const likely = guess.filter(({ profile }) => !profile.leftOut && profile.type !== "array");
  if (likely.length === 0) return undefined;
  const readings = likely.map(readingOf);
  try {
    await (await import("./stage.js")).stageAsParquet(blocks, likely.map(parsedColumn), path);
    return { path, readings };
  } catch (error) {
    await rm(path, { force: true });
    // The copy only saves time, so a full disk is no failure yet.
    if ((error as NodeJS.ErrnoException).code === "ENOSPC") return undefined;
    throw error;
  }
}

/** Where a copy has each of the columns. Undefined if it lacks one, or read it in another way. */
export function placesIn(copy: EarlyCopy, sent: readonly SentColumn[]): number[] | undefined {
  const places = sent.map(({ planned }) =>
    planned ? copy.readings.indexOf(readingOf(planned)) : -1,
  );
  return places.includes(-1) ? undefined : places;
}

/** All that `columnReader` depends on. */
function readingOf(column: PlannedColumn): string {
  const { position, profile, mark, marks, missingValues } = column;
  const otherMarks = [...marks].filter(([, ofFile]) => ofFile !== mark);
  const rules = profile.type === "number" ? missingCodes(column) : [...missingValues];
  return JSON.stringify([position, profile.type, profile.blank, mark, otherMarks, rules.sort()]);
}
