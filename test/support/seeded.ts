import { crc32 } from "node:zlib";
import { expect } from "@jest/globals";

/**
 * Parameters for `fc.assert`, to be called inside a test. The seed comes from the test's name, so a
 * failure repeats, and no two properties are tried on the same random numbers.
 */
export function seeded(numRuns = 100): { seed: number; numRuns: number } {
  const name = expect.getState().currentTestName;
  if (!name) throw new Error("seeded() can be called only inside a test");
  return { seed: crc32(name) | 0, numRuns };
}
