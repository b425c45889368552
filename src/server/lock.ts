import { setTimeout as sleep } from "node:timers/promises";
import type { ServerControls } from "./progress.js";

/** A holder renews its lock at half this interval, so an older lock is that of a dead process. */
const STALE_AFTER_MS = 10_000;
const RETRY_MS = 250;

/** Runs `work` while no other process holds the lock on `path`, which need not exist. */
export async function withLock<Result>(
  path: string,
  { signal, onProgress, waitingMessage }: ServerControls & { waitingMessage: string },
  work: () => Promise<Result>,
): Promise<Result> {
  let release = await tryLock(path);
  if (!release) onProgress?.({ message: waitingMessage });
  while (!release) {
    await sleep(RETRY_MS, undefined, { signal });
    release = await tryLock(path);
  }
  try {
    return await work();
  } finally {
    await release().catch(ignoreLostLock);
  }
}

async function tryLock(path: string): Promise<(() => Promise<void>) | undefined> {
  const { lock } = await import("proper-lockfile");
  try {
    return await lock(path, {
      realpath: false,
      stale: STALE_AFTER_MS,
      onCompromised: ignoreLostLock,
    });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ELOCKED") return undefined;
    throw error;
  }
}

/** A machine that slept loses its locks. Results are published by a rename, so they stay whole. */
function ignoreLostLock(): void {}
