// The quick part of promise 1. The rest is in test/release/promises.test.ts.
import { expect, test } from "@jest/globals";
import { cli } from "../cli/run-cli.js";
import { BREAKS } from "./breaks.js";
import { describeFlags } from "./command-line.js";
import { readRecorded, RELEASES } from "./releases.js";

test.each(RELEASES)("every command, flag and choice of %s is still there", async (release) => {
  const today = await describeFlags(async (args) => (await cli(...args)).stdout);
  const promised: string[] = readRecorded(release, "flags.json");
  expect(promised).toContain("sparkwright cluster --method kprototypes");
  const lost = promised.filter((fact) => !today.includes(fact));
  expect(lost.filter((fact) => !BREAKS.flags.includes(fact))).toEqual([]);
});
