import { readFileSync, writeFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "@jest/globals";
import { cluster, F, KPrototypes, loadModel, predict, readInput, T } from "../../src/index.js";
import { plantedTables, type Table } from "../ml/features/tables.js";
import { testRemote, useSpark, useTempFolder } from "../support/index.js";

const spark = useSpark();
const temp = useTempFolder();
const remote = testRemote();
const tables = plantedTables(9, 240);

function csv(name: string, names: string[], rows: unknown[][]): string {
  const quoted = (cell: unknown) => (Number.isNaN(cell) ? "" : `"${cell}"`);
  writeFileSync(temp(name), [names, ...rows].map((row) => `${row.map(quoted)}\n`).join(""));
  return temp(name);
}

const withTruth = ({ names, rows, truth }: Table) =>
  csv(
    "table.csv",
    [...names, "truth"],
    rows.map((row, at) => [...row, truth[at]]),
  );

describe("long tails beside codes", () => {
  const { names, rows, truth } = tables["long tails"];
  const areas = ["04109", "80331", "20095"];
  const withAreas = rows.map((row, at) => [...row, areas[(at >> 2) % 3]]);
  const table = { names: [...names, "area"], rows: withAreas, truth };
  let summary;

  beforeAll(async () => {
    const options = { remote, k: 3, label: "truth", out: temp("fit") };
    ({ summary } = await cluster(withTruth(table), options));
  });

  test("are each treated, and said with a flag", () => {
    expect(summary.scores.ari).toBeGreaterThan(0.99);
    expect(summary.preparation).toMatchObject([
      { kind: "log", columns: names },
      { kind: "categories", columns: ["area"] },
    ]);
    expect(summary.warnings).toContainEqual(expect.stringMatching(/log scale.*--scale standard$/));
    expect(summary.warnings).toContainEqual(expect.stringMatching(/"area".*codes.*--columns/));
  });

  test("have centres in the input's units", () => {
    const spends = summary.clusters.map(({ centre }) => centre.spend).sort((a, b) => a - b);
    spends.forEach((spend, group) => expect(Math.log(spend)).toBeCloseTo(4 + 2.2 * group, 0));
  });

  test.each(["kernel", "sql"])("are labelled alike on the client and by %s", async (engine) => {
    const saved = JSON.parse(readFileSync(temp("fit", "model.json"), "utf8"));
    expect(saved.space.scaling.knees).toBeDefined();
    writeFileSync(temp("engine.json"), JSON.stringify({ ...saved, engine }));
    const model = await loadModel(temp("engine.json"));
    const input = [...rows, [0, -3, 1e12]].map(([days, orders, spend]) => {
      return { days, orders, spend, area: 4109 };
    });
    expect(await model.transform(spark().createDataFrame(input)).collect()).toEqual(
      input.map((row) => ({ ...row, ...model.assign(row) })),
    );
  });

  test.each(["", "file://"])("predict counts unfamiliar values in a %s path", async (scheme) => {
    const path = csv("new.csv", table.names, [
      [30, 5, 400, "04109"],
      [30, 5, 4e12, "99999"],
      [30, NaN, 400, "11111"],
    ]);
    const { unfamiliar, warnings } = (await predict(temp("fit"), scheme + path, { remote }))
      .summary;
    expect(unfamiliar).toEqual([
      { column: "spend", kind: "outOfRange", rows: 1 },
      { column: "area", kind: "unseen", rows: 2 },
    ]);
    expect(warnings).toContainEqual(expect.stringMatching(/"spend" has 1 row.*4000000000000/));
  });
});

test("scattered gaps are filled, unless skipping was asked for", async () => {
  const path = withTruth(tables["ratings with gaps"]);
  const { summary, model } = await cluster(path, { remote, k: 3, label: "truth" });
  expect(summary).toMatchObject({ rows: 240, skippedRows: 0, parameters: { missing: "fill" } });
  expect(summary.scores.ari).toBeGreaterThan(0.99);
  expect(summary.warnings).toEqual([expect.stringMatching(/filled.*of 240 rows.*--missing skip$/)]);
  expect(model.toJSON()).toMatchObject({ missing: "fill" });

  const complete = tables["ratings with gaps"].rows.filter((row) => !row.some(Number.isNaN));
  const skipped = await cluster(path, { remote, k: 3, label: "truth", missing: "skip" });
  expect(skipped.summary.rows).toBe(complete.length);
});

describe.each(["", "file://"])("vectors in a %s path", (scheme) => {
  const vectorsIn = async (path: string) => {
    const input = await readInput(spark(), scheme + path);
    const rows = await input.data.orderBy("n").collect();
    await input.close();
    return rows.map((row) => row.v);
  };

  test("are read from text", async () => {
    const texts = ["[1, 0, 2.5]", "[2. 0. 1e-3]", "(3,[2],[4.0])", "SparseVector(3, {0: 7.0})"];
    const rows = [...texts, "DenseVector([1, 2, 3])", "(3,[],[])", ""].map((v, n) => [n + 0.5, v]);
    expect(await vectorsIn(csv("vectors.csv", ["n", "v"], rows))).toEqual([
      ...[
        [1, 0, 2.5],
        [2, 0, 0.001],
        [0, 0, 4],
        [7, 0, 0],
        [1, 2, 3],
        [0, 0, 0],
      ],
      null,
    ]);
  });

  test("are read from MLlib's dense and sparse type", async () => {
    writeFileSync(temp("rows.libsvm"), "0 1:2 3:4\n1 2:5\n");
    const sparse = spark().read.format("libsvm").load(temp("rows.libsvm")).toDF("n", "v");
    const values = F.array(...[1, 2, 3].map((value) => F.lit(value, T.double)));
    const dense = spark()
      .range(1)
      .select({ n: F.lit(2, T.double), v: F.call("array_to_vector", values) });
    await sparse.union(dense).write.mode("overwrite").parquet(temp("ml"));
    expect(await vectorsIn(temp("ml"))).toEqual([
      [2, 0, 4],
      [0, 5, 0],
      [1, 2, 3],
    ]);
  });
});

test("a column that differs in every row does not silently become a category", async () => {
  const rows = Array.from({ length: 30 }, (_, at) => ({ name: `n${at}x`, size: at % 2 ? 1.5 : 9 }));
  const path = csv("names.csv", ["name", "size"], rows.map(Object.values));
  const { summary } = await cluster(path, { remote, k: 2, columns: ["name", "size"] });
  expect(summary.columns.used).toEqual([{ name: "size", kind: "number" }]);
  expect(summary.warnings).toEqual([expect.stringMatching(/Left out "name".*--categorical/)]);

  const estimator = new KPrototypes({ features: ["name", "size"], k: 2 });
  const model = await estimator.fit(spark().createDataFrame(rows));
  expect(model.summary.warnings).toEqual([expect.stringContaining("differs in nearly every row")]);
});
