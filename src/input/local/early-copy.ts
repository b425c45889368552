import { rm } from "node:fs/promises";
import type { Block } from "../block.js";
import type { Scratch } from "../files/scratch.js";
import { MIB } from "../limits.js";
import { missingCodes } from "../profile/convert.js";
import type { PlannedColumn } from "../profile/plan-column.js";
import { sampleRows } from "../profile/profiler.js";
import { FEWEST_BUNDLED } from "./bundle.js";
import { parsedColumn, type SentColumn } from "./value-batches.js";

/** A smaller file is soon read again. A larger one would waste much disk if the copy went unused. */
const FILE_BYTES = { least: 4 * MIB, most: 4096 * MIB };

/** A Parquet copy of the likely features, as the first rows suggested that they be read. */
export interface EarlyCopy {
  readonly path: string;
  /** For each of its columns, in order. */
  readonly readings: readonly string[];
}

export function suitsEarlyCopy(fileBytes: number, width: number): boolean {
  return fileBytes >= FILE_BYTES.least && fileBytes <= FILE_BYTES.most && width < FEWEST_BUNDLED;
}

/**
 * Copies the values of batches that are being judged, so that a text need not be parsed once more
 * to be loaded. `guess` judges the columns by the batches so far. Without a copy, some may be left.
 */
export async function copyEarly(
  batches: AsyncIterator<Block>,
  width: number,
  guess: () => readonly PlannedColumn[],
  scratch: Scratch,
): Promise<EarlyCopy | undefined> {
  let readFailure: { error: unknown } | undefined;
  // Having no `return`, this leaves the source open when a loop over it ends early.
  const rest: AsyncIterable<Block> = {
    [Symbol.asyncIterator]: () => ({
      next: () =>
        batches.next().catch((error: unknown) => {
          readFailure = { error };
          throw error;
        }),
    }),
  };
  const first: Block[] = [];
  let rows = 0;
  for await (const batch of rest) {
    first.push(batch);
    if ((rows += batch.rowCount) >= sampleRows(width)) break;
  }
  async function* all(): AsyncGenerator<Block> {
    yield* first.splice(0);
    yield* rest;
  }

  let path: string | undefined;
  try {
    const likely = guess().filter(({ profile }) => !profile.leftOut && profile.type !== "array");
    if (likely.length === 0) return undefined;
    const readings = likely.map(readingOf);
    path = scratch.file("parquet");
    await (await import("./stage.js")).stageAsParquet(all(), likely.map(parsedColumn), path);
    return { path, readings };
  } catch {
    // A copy only saves time, so neither a full disk nor a guess that fails is a failure yet.
    if (path !== undefined) await rm(path, { force: true });
    if (readFailure) throw readFailure.error;
    return undefined;
  }
}

/** Frees the disk at once, since the job may go on for long. */
export async function discardEarlyCopy(copy: EarlyCopy | undefined): Promise<void> {
  if (copy) await rm(copy.path, { force: true });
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
  const { position, profile, marks, missingValues } = column;
  const { size } = new Set(marks.values());
  const markRules = size > 1 ? [...marks].map(String) : [column.mark];
  const rules =
    profile.type === "number" ? [...markRules, ...missingCodes(column)] : [...missingValues];
  return JSON.stringify([position, profile.type, rules.sort()]);
}
