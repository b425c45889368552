import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, test } from "@jest/globals";
import { installSpark } from "../../src/server/install.js";
import { ROOT } from "../cli/run-cli.js";
import { printEachStep } from "../support/standalone.js";

const HOUR_MS = 3_600_000;

// `npm test` itself runs on the pinned version.
test.each(["4.0.5", "4.1.4", "4.2.1"])(
  "the suite of `npm test` passes on Spark %s",
  async (version) => {
    const { home } = await installSpark(version, { onProgress: printEachStep() });
    const env = {
      ...process.env,
      SPARK_HOME: home,
      SPARK_REMOTE: undefined,
      SPARKWRIGHT_TEST_FULL_JIT: undefined,
    };
    const suite = spawn("npm", ["run", "jest"], { cwd: ROOT, env, stdio: "inherit" });
    expect(await once(suite, "exit")).toEqual([0, null]);
  },
  HOUR_MS,
);
