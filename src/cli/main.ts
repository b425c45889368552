#!/usr/bin/env node
import { runProgram } from "./program.js";

const interruption = new AbortController();

// The first signal lets the command cancel its queries and clean up. A second one ends it at once.
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
function interrupt(signal: NodeJS.Signals): void {
  for (const each of SIGNALS) process.off(each, interrupt);
  interruption.abort(new DOMException("Interrupted", "AbortError"));
  // Ending by the signal itself tells a calling shell script to stop too.
  process.once("exit", () => process.kill(process.pid, signal));
}
for (const signal of SIGNALS) process.on(signal, interrupt);

void runProgram(process.argv.slice(2), {
  stdout: process.stdout,
  stderr: process.stderr,
  signal: interruption.signal,
}).then((exitCode) => {
  process.exitCode = exitCode;
});
