import { existsSync } from "node:fs";
import { mkdtemp } from "node:fs/promises";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "@jest/globals";
import { signalGroup, startTethered } from "../../src/server/tethered-process.js";
import { isRunning, runProgram, sourceUrl, useTempFolder, waitFor } from "../support/index.js";

const temp = useTempFolder();

/** Starts a parent with a tethered child that ignores SIGTERM. */
async function startParent(ending: string) {
  const scratchFolder = await mkdtemp(temp("it's $scratch "));
  const options = { logFile: temp("log"), graceSeconds: 1, scratchFolder };
  const { child, line } = await runProgram(`
    import { startTethered } from ${sourceUrl("server/tethered-process.ts")};
    const stubborn = await startTethered("sh", ["-c", "trap '' TERM; sleep 60"], ${JSON.stringify(options)});
    console.log(stubborn.pid);
    ${ending}`);
  return { parent: child, pid: Number(line), scratchFolder };
}

test("the program and its folder go when the parent ends, however it ends", async () => {
  const stay = "setTimeout(() => {}, 60_000)";
  const parents = await Promise.all([startParent(stay), startParent(stay), startParent("")]);
  expect([isRunning(parents[0].pid), isRunning(parents[1].pid)]).toEqual([true, true]);
  parents[0].parent.kill("SIGKILL");
  parents[1].parent.kill("SIGINT");

  await waitFor("the folders to go", () => !parents.some((p) => existsSync(p.scratchFolder)), 20);
  expect(parents.filter(({ pid }) => isRunning(pid))).toEqual([]);
});

test("a released program outlives its parent", async () => {
  const { parent, pid } = await startParent("stubborn.release()");
  if (parent.exitCode === null) await once(parent, "exit");
  await sleep(1500);
  expect(isRunning(pid)).toBe(true);
  signalGroup(pid, "SIGKILL");
});

test("a program that does not exist is an error", async () => {
  const starting = startTethered(temp("missing"), [], { logFile: temp("log"), graceSeconds: 0 });
  await expect(starting).rejects.toMatchObject({ code: "ENOENT" });
});
