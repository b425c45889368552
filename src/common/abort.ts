import { setMaxListeners } from "node:events";

const MAX_LISTENERS_PER_SIGNAL = 10_000;

/** Many actions may share one signal, which Node would otherwise report as a leak. */
export function allowManyListeners(signal: AbortSignal): void {
  setMaxListeners(MAX_LISTENERS_PER_SIGNAL, signal);
}

/** Stops waiting for work when the signal is aborted. The work itself goes on. */
export async function unlessAborted<V>(work: Promise<V>, signal?: AbortSignal): Promise<V> {
  if (!signal) return work;
  allowManyListeners(signal);
  const done = new AbortController();
  const aborted = new Promise<never>((_, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    if (signal.aborted) abort();
    else signal.addEventListener("abort", abort, { signal: done.signal });
  });
  return Promise.race([aborted, work]).finally(() => done.abort());
}
