import type { Evidence } from "../model/summary.js";
import type { Points } from "../numeric/points.js";
import { chooseK } from "./choose-k.js";
import type { Problem } from "./problem.js";
import type { Rescue } from "./rescue.js";
import { heaviestFirst, settleOnSample, type Start } from "./settle.js";

/** Estimates k if need be, draws a start for each restart, and takes the best as far as it goes. */
export async function findStart(
  problem: Problem,
  search: boolean,
  draw: (k: number) => Points | Promise<Points>,
): Promise<{ start: Start; evidence?: Evidence }> {
  const { run, settings } = problem;
  const chosen = settings.k ? undefined : await run.phase("chooseK", () => chooseK(problem));
  return run.phase("search", async () => {
    const starts = chosen ? [chosen.centres] : [];
    while (starts.length < settings.restarts) {
      starts.push(await draw(settings.k ?? starts[0].count));
      await run.breathe();
    }
    const start = heaviestFirst(problem, settleOnSample(problem, starts, search));
    return { start, evidence: chosen?.evidence };
  });
}

/** A small distant group adds to k only where k is ours to choose. */
export function rescueFor(search: boolean, isKFixed: boolean): Rescue | undefined {
  if (!search) return undefined;
  return isKFixed ? "swap" : "grow";
}
