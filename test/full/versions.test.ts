import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, test } from "@jest/globals";
import { installSpark } from "../../src/server/install.js";
import { ROOT } from "../cli/run-cli.js";
import { printEachStep } from "../support/standalone.js";

const HOUR_MS = 3_600_000;

async function expectToPass(version: string, ...args: string[]) {
  const { home } = await installSpark(version, { onProgress: printEachStep() });
  const env = {
    ...process.env,
    SPARK_HOME: home,
    SPARKWRIGHT_TEST_SLOW: "1",
    SPARK_REMOTE: undefined,
    SPARKWRIGHT_TEST_FULL_JIT: undefined,
  };
  const suite = spawn("npm", ["run", ...args], { cwd: ROOT, env, stdio: "inherit" });
  expect(await once(suite, "exit")).toEqual([0, null]);
}

// `.ci/run` has the pinned version.
test.each(["4.0.5", "4.1.4", "4.2.1"])(
  "the suites of `npm test` and `test:slow` pass on Spark %s",
  (version) => expectToPass(version, "jest"),
  HOUR_MS,
);

test(
  "functions survive faults, and run on YARN, on Spark 4.0.5",
  () => expectToPass("4.0.5", "test:cluster", "--", "standalone", "yarn", "-t", "function"),
  HOUR_MS,
);
