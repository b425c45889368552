#!/usr/bin/env node
import { setFlagsFromString } from "node:v8";
import { runProgram } from "./program.js";

// A large file passes through short-lived buffers. Beside a small heap, V8 would otherwise answer
// every few dozen MB of them with a full collection.
setFlagsFromString("--heap-growing-percent=250");

const interruption = new AbortController();

// The first signal lets the command cancel its queries and clean up. A second one ends it at once.
function interrupt(signal: NodeJS.Signals): void {
  if (interruption.signal.aborted) dieOf(signal);
  interruption.abort(new DOMException("Interrupted", "AbortError"));
  process.once("exit", () => dieOf(signal));
}
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, interrupt);

/** Ending by the signal itself tells a calling shell script to stop too. */
function dieOf(signal: NodeJS.Signals): void {
  process.removeAllListeners(signal).kill(process.pid, signal);
}

void runProgram(process.argv.slice(2), {
  stdout: process.stdout,
  stderr: process.stderr,
  signal: interruption.signal,
}).then((exitCode) => {
  process.exitCode = exitCode;
});
