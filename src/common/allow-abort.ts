import { setImmediate } from "node:timers/promises";

/** Often enough for Ctrl-C to feel prompt, and seldom enough to cost nothing. */
const MILLISECONDS_BETWEEN_TURNS = 20;

let lastTurn = 0;

/**
 * To be awaited between two stretches of arithmetic. It gives the event loop a turn now and then,
 * without which no signal could arrive, and throws once the signal is aborted.
 */
export async function allowAbort(signal: AbortSignal | undefined): Promise<void> {
  if (performance.now() - lastTurn > MILLISECONDS_BETWEEN_TURNS) {
    await setImmediate();
    lastTurn = performance.now();
  }
  signal?.throwIfAborted();
}
