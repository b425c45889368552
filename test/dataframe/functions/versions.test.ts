import { expect, test } from "@jest/globals";
import { SparkError } from "../../../src/connect/index.js";
import { builtin } from "../../../src/dataframe/functions/define/builtin.js";
import { F } from "../../../src/dataframe/index.js";
import { useSpark } from "../../support/index.js";

const spark = useSpark();

// The server under test may have every real function, so these stand in for newer ones.
const from_the_future = builtin("from_the_future", { since: "4.99" });
const sqrt = builtin("sqrt", { formsSince: { 2: "4.99" } });

test("a function that the server lacks names the release needed", async () => {
  const frame = spark().range(1).select(from_the_future("id"));
  const message = "F.from_the_future needs Spark 4.99 or later";
  await expect(frame.schema()).rejects.toThrow(message);
  const error: unknown = await frame.collect().catch((failure: unknown) => failure);
  expect(error).toBeInstanceOf(SparkError);
  expect(error).toMatchObject({ errorClass: "UNRESOLVED_ROUTINE" });
  expect((error as SparkError).message).toMatch(
    new RegExp(`^${message}\\n.*versions\\.test\\.ts:14`),
  );
});

test("so does a newer form of an old function", async () => {
  const run = (...args: number[]) =>
    spark()
      .range(1)
      .select(sqrt(...args))
      .collect();
  await expect(run(1, 2)).rejects.toThrow("F.sqrt with 2 arguments needs Spark 4.99 or later");
  await expect(run(1, 2, 3)).rejects.toThrow("WRONG_NUM_ARGS");
});

test("a misspelt function keeps Spark's own message", async () => {
  await expect(spark().range(1).select(F.call("sqroot", "id")).collect()).rejects.toThrow(
    "UNRESOLVED_ROUTINE",
  );
});
