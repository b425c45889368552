import { rm } from "node:fs/promises";
import type { SparkSession } from "../../dataframe/index.js";
import type { Scratch } from "../files/scratch.js";
import { discardEarlyCopy, placesIn } from "./early-copy.js";
import type { ProfiledFiles } from "./inspect.js";
import { serverSees } from "./shared-disk.js";
import { readFor, type SentColumn } from "./value-batches.js";

export interface ParquetCopy {
  readonly path: string;
  /** Where each of the sent columns is in it. */
  readonly places: readonly number[];
}

/** A temporary copy of the columns, if the server can see it. The early copy serves if it has them. */
export async function copyIfSeen(
  spark: SparkSession,
  files: ProfiledFiles,
  sent: readonly SentColumn[],
  scratch: Scratch,
  signal: AbortSignal | undefined,
): Promise<ParquetCopy | undefined> {
  const isSeen = (): Promise<boolean> => serverSees(spark, [], scratch, { signal });
  const early = files.takeEarlyCopy();
  if (early) {
    const places = placesIn(early, sent);
    if (places && (await isSeen())) return { path: early.path, places };
    await discardEarlyCopy(early);
    if (places) return undefined;
  }

  // The copy is written while the server is being asked.
  const path = scratch.file("parquet");
  const unseen = new AbortController();
  const either = AbortSignal.any([unseen.signal, ...(signal ? [signal] : [])]);
  const copying = import("./stage.js").then(({ stageAsParquet }) =>
    stageAsParquet(readFor(files, sent, either), sent, path, files.description.rowCount),
  );
  const ended = Promise.allSettled([copying]);
  try {
    if (await isSeen()) return await copying.then(() => ({ path, places: [...sent.keys()] }));
  } finally {
    unseen.abort();
    await ended;
  }
  await rm(path, { force: true });
  return undefined;
}
