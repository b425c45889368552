import { setTimeout as sleep } from "node:timers/promises";
import type { Place } from "./place.js";
import { stateOfRun } from "./run-id.js";

export const LOCK_ENDING = ".lock";
/** A lock that stays unchanged for `staleMs` is a dead run's. A long swap renews it. */
export const LEASE = { renewEveryMs: 2000, staleMs: 10_000 };
const RETRY_MS = 50;

/**
 * Runs `work` while no other run holds the place. Object stores cannot all create a file
 * exclusively, so each run writes a lock of its own, and goes ahead if it then sees no other.
 */
export async function whileLocked<Result>(
  place: Place,
  lock: string,
  work: () => Promise<Result>,
): Promise<Result> {
  try {
    await acquire(place, lock);
    return await work();
  } finally {
    // A lock that cannot be removed goes stale.
    await place.store.remove([lock]).catch(() => undefined);
  }
}

async function acquire({ store, aside }: Place, lock: string): Promise<void> {
  // Only our own clock is asked, since that of the store may be far from it.
  const firstSeen = new Map<string, number>();
  const isStale = (name: string, modifiedMs: number): boolean => {
    const sighting = `${name} ${modifiedMs}`;
    const since = firstSeen.get(sighting) ?? performance.now();
    firstSeen.set(sighting, since);
    const isKnownDead = !store.isRemote && stateOfRun(name) === "dead";
    return isKnownDead || performance.now() - since > LEASE.staleMs;
  };

  for (let attempt = 1; ; attempt++) {
    await store.touch(lock);
    const others = (await store.list(aside)).filter(
      ({ name }) => name.endsWith(LOCK_ENDING) && `${aside}/${name}` !== lock,
    );
    if (others.length === 0) return;
    const stale = others.filter(({ name, modifiedMs }) => isStale(name, modifiedMs));
    await store.remove([lock, ...stale.map(({ name }) => `${aside}/${name}`)]);
    // Uneven waits part two runs that each saw the other.
    await sleep(Math.random() * RETRY_MS * Math.min(attempt, 20));
  }
}
