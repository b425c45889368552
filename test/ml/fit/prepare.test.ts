import { expect, test } from "@jest/globals";
import { parseOptions } from "../../../src/common/options.js";
import { comparisonFor } from "../../../src/ml/features/scaling.js";
import { runAlgorithm } from "../../../src/ml/fit/algorithm.js";
import { withSearchSample } from "../../../src/ml/fit/prepare-search.js";
import { kPrototypesOptions } from "../../../src/ml/kprototypes/options.js";
import { useSpark } from "../../support/index.js";

const spark = useSpark();

function prepare(select: string, options: object) {
  const frame = spark().sql(`SELECT ${select} FROM range(200)`);
  const settings = parseOptions(kPrototypesOptions, { features: ["x", "y"], ...options });
  const algorithm = withSearchSample(
    () => comparisonFor({ distance: "euclidean" }),
    async (prepared, _, run) => {
      const views = await spark().sql("SHOW VIEWS LIKE 'sparkwright_*'").count();
      return { ...prepared, views, passes: run.passes };
    },
  );
  return runAlgorithm(algorithm, frame, settings);
}

test("rows that differ only in how a value is missing are one row", async () => {
  const missing =
    "double(element_at(array('NaN', 'Infinity', '-Infinity', NULL), int(id % 4) + 1))";
  const { rows } = await prepare(`IF(id < 160, ${missing}, 1) AS x, int(id / 4) AS y`, {
    missing: "fill",
    chunks: 8,
  });
  expect(rows.packed.profile).toMatchObject({ rows: 200, distinctRows: 50, blocks: 8 });
});

test("filling after all leaves one cache, and one draw serves the scale and the search", async () => {
  const { rows, sample, views, passes } = await prepare(
    "IF(id % 4 = 0, NULL, id * 1000) AS x, id % 7 + id / 500 AS y",
    {
      missing: "auto",
      scale: "auto",
    },
  );
  expect([rows.policy, views, passes]).toEqual(["fill", 1, 1]);
  const filled = sample.rows.points.rows().filter(([x]) => x === sample.fills?.[0]);
  expect([sample.rows.points.count, filled.length]).toEqual([200, 50]);
});
