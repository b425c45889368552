import { afterAll, expect } from "@jest/globals";
import { T, type SparkSession } from "../../../src/dataframe/index.js";
import type { PackedRows } from "../../../src/ml/engine/engine.js";
import { openEngine } from "../../../src/ml/engine/open.js";
import { Run } from "../../../src/ml/run/run.js";
import type { Example } from "./examples.js";

export const ENGINES = ["kernel", "sql"] as const;
export type EngineName = (typeof ENGINES)[number];

export function engineOn(spark: SparkSession, name: EngineName) {
  return openEngine(spark, name, (warning) => {
    throw new Error(JSON.stringify(warning));
  });
}

/** Packs an example's rows into the blocks that they name. */
export async function pack(
  name: EngineName,
  example: Omit<Example, "name" | "spaces">,
  run: Run,
  partitions = 2,
): Promise<PackedRows> {
  const { rows, blocks, skipIncomplete } = example;
  const input = rows.flatMap(({ block, values, weight, copies }) =>
    Array(copies).fill({ block, values, weight: weight / copies }),
  );
  const frame = run.session.createDataFrame(input, {
    block: T.int,
    values: T.array(T.double),
    weight: T.double,
  });
  const width = rows[0].values.length;
  const engine = await engineOn(run.session, name);
  const spread = { blocks, partitions, parallelism: 2 };
  return engine.pack({ frame, width, ...spread, skipIncomplete, seed: 5 }, run);
}

/** A run that starts when it is first asked for, and lasts to the end of the `describe`. */
export function useRun(spark: () => SparkSession): () => Run {
  let run: Run | undefined;
  let finish: (() => void) | undefined;
  let released: Promise<void> | undefined;
  afterAll(() => {
    finish?.();
    return released;
  });
  return () => {
    released ??= Run.on(spark().range(0), {}, (started) => {
      run = started;
      return new Promise((resolve) => (finish = resolve));
    });
    return run as Run;
  };
}

/** Checks the fields that `expected` has, with numbers equal to rounding. Typed arrays may stand for plain ones. */
export function expectClose(actual: unknown, expected: unknown, tolerance = 1e-11): void {
  expect(differences(actual, expected, tolerance, "").slice(0, 5)).toEqual([]);
}

function differences(
  actual: unknown,
  expected: unknown,
  tolerance: number,
  path: string,
): string[] {
  if (
    typeof expected === "object" &&
    expected !== null &&
    typeof actual === "object" &&
    actual !== null
  ) {
    const keys = [...("length" in expected ? ["length"] : []), ...Object.keys(expected)];
    return keys.flatMap((key) =>
      differences(
        Reflect.get(actual, key),
        Reflect.get(expected, key),
        tolerance,
        `${path}.${key}`,
      ),
    );
  }
  const isClose =
    typeof expected === "number" &&
    typeof actual === "number" &&
    Math.abs(actual - expected) / Math.max(1, Math.abs(expected)) <= tolerance;
  return isClose || actual === expected ? [] : [`${path} is ${actual}, not ${expected}`];
}
