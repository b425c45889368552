import { expect } from "@jest/globals";
import { T, type SparkSession } from "../../src/dataframe/index.js";
import { isAtLeast } from "./functions/inputs.js";

export const SALES = [
  { id: 1, region: "north", visits: 3, spend: 10 },
  { id: 2, region: "north", visits: 1, spend: null },
  { id: 3, region: "south", visits: 4, spend: 30 },
  { id: 4, region: null, visits: 1, spend: 5 },
];

export function salesOf(spark: SparkSession) {
  const schema = { id: T.notNull(T.int), region: T.string, visits: T.int, spend: T.double };
  return spark.createDataFrame(SALES, schema);
}

interface Collectable {
  collect(): Promise<object[]>;
}

/** A frame's rows as arrays of values, in its own order. */
export async function valuesOf(frame: Collectable): Promise<unknown[][]> {
  return (await frame.collect()).map((row) => Object.values(row));
}

/** The same, sorted as text on the client, which spares the server a shuffle. */
export async function sortedValuesOf(frame: Collectable): Promise<unknown[][]> {
  const text = (values: unknown[]) => values.map(String).join();
  return (await valuesOf(frame)).sort((a, b) => (text(a) < text(b) ? -1 : 1));
}

/** Runs a test of a feature. On an older server, it must fail by naming the release that it needs. */
export async function onSpark(spark: SparkSession, version: string, check: () => Promise<void>) {
  if (isAtLeast(spark.version(), version)) await check();
  else await expect(check()).rejects.toThrow(`needs Spark ${version}`);
}
