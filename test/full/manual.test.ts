import { expect, test } from "@jest/globals";
import { spawnScript } from "../cli/run-cli.js";

test("the manual's commands on YARN print what it shows", async () => {
  const { code, stderr } = await spawnScript("scripts/manual/main.ts", ["--check", "--yarn"]).ended;
  expect([code, stderr]).toEqual([0, ""]);
});
