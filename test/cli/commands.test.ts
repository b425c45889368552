import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import {
  describeWithSharedData,
  describeWithSharedDisk,
  sharedData,
  useSpark,
  useTempFolder,
} from "../support/index.js";
import { cli, cliJson, sample } from "./run-cli.js";
import { withLabels } from "./shapes.js";

const spark = useSpark();
const temp = useTempFolder();

test("cluster, predict and sweep print tables that say what was used", async () => {
  const out = temp("segments");
  const fit = await cli("cluster", sample("customers.csv"), "--label", " Segment", "--out", out);
  expect(fit.stdout).toContain("Canopy K-means found 4 clusters in 600 rows.");
  expect(fit.stdout).toContain("Used visits, basket, discount_percent, tenure_months\n");
  expect(fit.stdout).toMatch(
    /Left out customer_id, because .*\nLeft out segment, because it is the label/,
  );
  expect(fit.stdout).toMatch(
    /cluster +rows +share +visits.*\n( +\d +\d+ +[\d.]+%( +[\d.]+){4}\n){4}/,
  );
  expect(fit.stdout).toMatch(/Scores: silhouette 0\.\d+, accuracy (0\.9\d\d|1\.000)/);
  expect(fit.stderr).toMatch(/^Wrote .*assignments.csv.*model.json.*report.html.*summary.json\n$/);

  const predicted = await cli("predict", `${out}/model.json`, sample("customers.csv"));
  expect(predicted.stdout).toBe(readFileSync(`${out}/assignments.csv`, "utf8"));
  expect(predicted.stderr).toContain("Assigned 600 rows to 4 clusters.");

  const swept = await cli("sweep", sample("customers.csv"), "--k", "3..5", "--ignore", "segment");
  expect(swept.stdout).toMatch(/\n3 .*\d\n4 .*<- suggested\n5 .*\d\n/);
});

describe("sql", () => {
  test("prints a table, cut at the limit", async () => {
    const { stdout } = await cli("sql", "SELECT id, char(27) AS c FROM range(5)", "--limit", "2");
    expect(stdout).toMatch(/\|1 *\|/);
    expect(stdout).not.toMatch(/\|2 *\|/);
    expect(stdout).not.toContain("\x1b");
  });

  test("prints JSON that loses nothing", async () => {
    const query = `SELECT 1L AS small, 9007199254740993L AS large, 1.50BD AS exact, X'6869' AS bytes,
      double('nan') AS nan, map('a', 1) AS map, map(array(1), 2) AS pairs, DATE'2024-02-29' AS day`;
    expect(await cliJson("sql", query)).toEqual([
      {
        small: 1,
        large: "9007199254740993",
        exact: "1.50",
        bytes: "aGk=",
        nan: "NaN",
        map: { a: 1 },
        pairs: [[[1], 2]],
        day: "2024-02-29",
      },
    ]);
    expect(await cliJson("sql", "SELECT * FROM range(0)")).toEqual([]);
    expect(await cliJson("sql", "SELECT * FROM range(20000)")).toHaveLength(20_000);
  });

  test("a mistake in the query is one line, with code 2", async () => {
    const { code, stderr } = await cli("sql", "SELECT nothing FROM range(1)");
    expect(stderr).toMatch(/^error: .*UNRESOLVED_COLUMN.*\n$/);
    expect(code).toBe(2);
  });
});

test("schema prints TypeScript for a text file", async () => {
  writeFileSync(temp("a.csv"), "unit price;town;paid\n1,5;Bonn;true\n2,25;Ulm;false\n");
  expect((await cli("schema", temp("a.csv"))).stdout).toContain(
    '{\n  "unit price": T.double,\n  town: T.string,\n  paid: T.boolean,\n}',
  );
});

describeWithSharedDisk("schema of Parquet", () => {
  test("has the stored types", async () => {
    await spark().sql("SELECT 1 AS n, array(2.50BD) AS prices").write.parquet(temp("stored"));
    const { stdout } = await cli("schema", temp("stored"));
    expect(stdout).toContain("n: T.int,\n  prices: T.array(T.decimal(3, 2)),");
  });

  test("takes brackets in a name as they are", async () => {
    await spark().sql("SELECT 1 AS n").write.parquet(temp("copy [1]"));
    expect((await cli("schema", temp("copy [1]"))).stdout).toContain("n: T.int");
  });
});

describeWithSharedData("with no k and no thresholds", () => {
  test("Seeds has 3 clusters", async () => {
    const summary = await cliJson("cluster", sharedData("seeds_dataset.txt"), "--label", "c8");
    expect(summary).toMatchObject({ method: "canopy", rows: 210, k: 3 });
    expect(summary.scores.accuracy).toBeGreaterThanOrEqual(0.89);
  });

  test.each([
    ["s1", 15, 0.98],
    ["a3", 50, 0.965],
  ])("%s has %i", async (name, k, leastAri) => {
    writeFileSync(temp(`${name}.txt`), withLabels(name));
    const summary = await cliJson("cluster", temp(`${name}.txt`), "--label", "c3");
    expect(summary.k).toBe(k);
    expect(summary.scores.ari).toBeGreaterThanOrEqual(leastAri);
  });
});

describeWithSharedData("penguins", () => {
  test("are told apart by their measurements", async () => {
    const flags = ["--label", "species", "--k", "3", "--ignore", "sex,island,year"];
    const summary = await cliJson("cluster", sharedData("penguins.csv"), ...flags);
    expect(summary).toMatchObject({ rows: 342, skippedRows: 2 });
    expect(summary.scores.ari).toBeGreaterThanOrEqual(0.76);
  });
});
