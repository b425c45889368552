import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { run } from "./run.js";
import { ServerError } from "./server-error.js";
import type { ServerRecord } from "./server-record.js";
import { signalGroup } from "./tethered-process.js";

const POLL_MS = 50;
const KILL_WAIT_SECONDS = 10;

/**
 * Process ids are reused, so the id alone proves nothing. The server's command line names its
 * scratch folder, which is random.
 */
export async function isAlive({ pid, scratchFolder }: ServerRecord): Promise<boolean> {
  return pid !== undefined && (await commandLine(pid)).includes(basename(scratchFolder));
}

/** Ends the recorded process, if it still is the server, and waits for that. */
export async function endProcess(record: ServerRecord, graceSeconds: number): Promise<void> {
  const { pid } = record;
  if (pid === undefined || !(await isAlive(record))) return;
  if (graceSeconds > 0) {
    signalGroup(pid, "SIGTERM");
    if (await endsWithin(record, graceSeconds)) return;
  }
  signalGroup(pid, "SIGKILL");
  if (!(await endsWithin(record, KILL_WAIT_SECONDS))) {
    throw new ServerError(`The server's process ${pid} does not end`);
  }
}

async function endsWithin(record: ServerRecord, seconds: number): Promise<boolean> {
  const deadline = Date.now() + seconds * 1000;
  while (await isAlive(record)) {
    if (Date.now() > deadline) return false;
    await sleep(POLL_MS);
  }
  return true;
}

/** Empty if there is no such process. Small Linux images have no `ps`. */
async function commandLine(pid: number): Promise<string> {
  if (process.platform === "linux") return readFile(`/proc/${pid}/cmdline`, "utf8").catch(() => "");
  return (await run("ps", ["-ww", "-o", "args=", "-p", String(pid)])).stdout;
}
