// The script that executors run, with one argument: its memory in MB. It does one task at a time.
import { inspect } from "node:util";
import { Worker } from "node:worker_threads";
import type { Call } from "../task.js";
import { afterEvents, receive, send } from "./channel.js";
import { load } from "./load.js";
import { mapBatches, mapGroups, mapRows } from "./partitions.js";
import { callForEachRow } from "./scalars.js";

const MAX_ERROR_LENGTH = 4000;

/** A thread of its own, since the user's code may never let this one run. */
const WATCHDOG = `
  const { workerData: { parent, mostBytes } } = require("node:worker_threads");
  setInterval(() => {
    const isTooLarge = process.memoryUsage.rss() > mostBytes;
    if (isTooLarge) require("node:fs").writeSync(2, "worker out of memory\\n");
    if (isTooLarge || process.ppid !== parent) process.kill(process.pid, "SIGKILL");
  }, 50);`;

/** A line of a stack that is not the user's. A brace at its end opens the error's properties. */
const OUR_FRAME = /\n +at .*(\/worker-\w+\.mjs|\bnode:|\(<anonymous>\)).*?(?=( \{)?$)/gm;

const PARTITION_FORMS = { rows: mapRows, batches: mapBatches, groups: mapGroups };

let calls: Call[] = [];

async function serve(): Promise<never> {
  for (;;) {
    calls = JSON.parse(receive().toString()) as Call[];
    const functions = await load(await afterEvents(calls));
    const [{ form }] = calls;
    await (form === "scalar" ? callForEachRow(functions) : PARTITION_FORMS[form](functions[0]));
    send("isDone");
  }
}

function fail(error: unknown): never {
  const names = [...new Set(calls.map(({ name }) => name))].join(" or ");
  const text = typeof error === "string" ? error : inspect(error);
  const message = `The function ${names} failed: ${text.replace(OUR_FRAME, "")}`;
  send("hasFailed", Buffer.from(message.slice(0, MAX_ERROR_LENGTH)));
  process.exit(1);
}

const workerData = { parent: process.ppid, mostBytes: Number(process.argv[2]) * 2 ** 20 };
new Worker(WATCHDOG, { eval: true, workerData }).unref();
process.on("uncaughtException", fail);
process.on("beforeExit", () => fail("it waits for a promise that nothing can settle"));
serve().catch(fail);
