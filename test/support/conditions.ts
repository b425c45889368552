import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe } from "@jest/globals";

const SHARED_DATA = fileURLToPath(new URL("../../../shared/data", import.meta.url));

type Describe = (name: string, body: () => void) => void;

/** A `describe` that is skipped, with the reason in its name, where a condition does not hold. */
export function describeIf(condition: boolean, need: string): Describe {
  return (name, body) => {
    if (condition) describe(name, body);
    else describe.skip(`${name} (needs ${need})`, body);
  };
}

/** The path of a public data set. They are kept beside the repository, not in it. */
export function sharedData(...names: string[]): string {
  return join(SHARED_DATA, ...names);
}

export const describeWithSharedData = describeIf(existsSync(SHARED_DATA), "../shared/data");

/** For tests in which Spark reads a file that the test wrote, or the other way round. */
export const describeWithSharedDisk = describeIf(
  !process.env.SPARKWRIGHT_TEST_SEPARATE_DISK,
  "a server that sees this machine's files",
);

/** For tests that use `SparkUi` or the master. */
export const describeWithOwnCluster = describeIf(
  Boolean(process.env.SPARKWRIGHT_TEST_MASTER),
  "the suite's own cluster, without SPARK_REMOTE",
);
