/*
 * Lets sessions clean up on the server before the process ends. Node runs a signal's listeners only
 * between two stretches of JavaScript, so they are installed only while there is something to clean
 * up: at other times Ctrl-C ends even an endless loop.
 */
import { constants } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** No method may fail, or take more than seconds. */
export interface Guarded {
  /** The process is about to die of a signal. */
  beforeSignal(): Promise<void>;
  /** The process has run out of work. It may go on if the program listens for that too. */
  beforeExit(mayGoOn: boolean): Promise<void>;
  /** The process is ending at once, by `process.exit` or an error that nobody caught. */
  atExit(): void;
}

const guarded = new Set<Guarded>();
let isListening = false;
let dying: Promise<never> | undefined;

export function guard(one: Guarded): void {
  guarded.add(one);
  updateListeners();
}

export function unguard(one: Guarded): void {
  guarded.delete(one);
  updateListeners();
}

/** Node drops a signal that is still on its way when its listener goes, so await this first. */
export async function deliverSignals(): Promise<void> {
  // The first turn may begin after the point at which the event loop looks for signals.
  await nextTurn();
  await nextTurn();
}

/** Never settles once a signal is ending the process, so that the program goes no further. */
export async function unlessExiting(): Promise<void> {
  await dying;
}

function updateListeners(wanted = guarded.size > 0 && !dying): void {
  if (wanted === isListening) return;
  isListening = wanted;
  // Ours comes first, since a listener given to `once` is no longer counted when it has run.
  const change = wanted ? "prependListener" : "removeListener";
  const emitter: NodeJS.EventEmitter = process;
  for (const signal of SIGNALS) emitter[change](signal, onSignal);
  emitter[change]("beforeExit", onBeforeExit);
  emitter[change]("exit", onExit);
}

function onExit(): void {
  for (const one of guarded) one.atExit();
}

function onBeforeExit(): void {
  const mayGoOn = process.listenerCount("beforeExit") > 1;
  for (const one of [...guarded]) {
    unguard(one);
    void one.beforeExit(mayGoOn);
  }
}

function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1 + signalExitListeners()) {
    // The program decides what the signal means. Its listener, too, may act only when it is alone.
    updateListeners(false);
  } else {
    dying ??= dieAfterCleaning(signal);
  }
  setImmediate(() => updateListeners());
}

async function dieAfterCleaning(signal: NodeJS.Signals): Promise<never> {
  await Promise.all([nextTurn(), ...[...guarded].map((one) => one.beforeSignal())]);
  updateListeners(false);
  try {
    // Ending by the signal itself tells a calling shell script to stop too.
    process.kill(process.pid, signal);
    await deliverSignals();
  } catch {
    // Windows cannot send every signal.
  }
  // A container's first process survives signals that it does not handle.
  process.exit(128 + constants.signals[signal]);
}

/** Many libraries use the package signal-exit, whose listeners only watch the process end. */
function signalExitListeners(): number {
  const emitters: unknown[] = [
    Reflect.get(globalThis, Symbol.for("signal-exit emitter")),
    Reflect.get(process, "__signal_exit_emitter__"),
  ];
  const counts = emitters.map((emitter) => (emitter as { count?: number } | undefined)?.count ?? 0);
  return counts[0] + counts[1];
}
