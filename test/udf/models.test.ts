import { expect, test } from "@jest/globals";
import { T, udf } from "sparkwright";
import { writtenModel } from "../ml/model/written-model.js";
import { useSpark } from "../support/index.js";

const spark = useSpark();

test("models label rows on the executors, wherever they stand in the values", async () => {
  const around = (...centres: number[]) =>
    writtenModel({ features: [{ kind: "number", name: "x" }], centres: centres.map((x) => [x]) });
  const [even, odd] = [around(0, 5).withNames(["low", "high"]), around(9, 0)];
  const alone = udf([T.double], T.int, (x, model) => model.predict({ x }), { values: odd });
  const named = udf(
    [T.double],
    T.string,
    (x, { byParity, all, first }) =>
      `${byParity.get(Number(x) % 2)?.assign({ x })?.name} ${all.has(first[0])}`,
    { values: { byParity: new Map([even, odd].entries()), all: new Set([even]), first: [even] } },
  );
  const rows = await spark()
    .range(0, 6, 1, 1)
    .select({ alone: alone("id"), named: named("id") })
    .collect();
  expect(rows.map((row) => row.alone)).toEqual([1, 1, 1, 1, 1, 0]);
  expect(rows.map((row) => row.named)).toEqual(
    ["low", undefined, "low", undefined, "high", undefined].map((name) => `${name} true`),
  );
});
