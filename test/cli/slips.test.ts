import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { beforeAll, describe, expect, test } from "@jest/globals";
import { readOptions, readSwitchWords } from "../../src/cli/flags.js";
import { clusterOptions } from "../../src/jobs/options.js";
import { useTempFolder } from "../support/index.js";
import { cli, cliJson, ROOT, sample } from "./run-cli.js";

const temp = useTempFolder();

test.each([
  // The command.
  ["clustr x", "Did you mean cluster?"],
  ["fit x", "Did you mean cluster?"],
  ["k-means x", "Did you mean cluster --method kmeans?"],
  ["start", "Did you mean server start?"],
  ["server stauts", "Did you mean status?"],
  ["server", "The commands of server are start, status, stop"],
  ["sales.csv --k 3", "Name a command before the input: sparkwright cluster sales.csv"],
  ["sales.csv cluster", "The command comes first: sparkwright cluster"],
  ["--json cluster x", "The command comes first: sparkwright cluster"],
  ["-v", "Did you mean --version?"],
  ["frobnicate", "The commands are cluster, sweep"],
  // A flag's name.
  ["cluster x --colums a", "cluster has no flag --colums. Did you mean --columns?"],
  ["cluster x --maxIterations=5", "Did you mean --max-iterations?"],
  ["cluster x --n_clusters 5", "Did you mean --k?"],
  ["cluster x --K 5", "Did you mean --k?"],
  ["cluster x -o results", "Did you mean --out?"],
  ["cluster x -seed 1", "Did you mean --seed?"],
  ["cluster x --neighbors 5", "Did you mean --neighbours?"],
  ["cluster x --noheader", "Did you mean --no-header?"],
  ["cluster x --master yarn", "Did you mean --remote?"],
  ["cluster --input x", "Its form is: sparkwright cluster INPUT"],
  ["predict m x --k 3", "predict has no flag --k, which is for cluster and sweep"],
  ["cluster x --driver-memory 2g", "which is for server start"],
  ["cluster x --zzz", "sparkwright cluster --help lists them"],
  // A flag's value.
  ["cluster x --k 3..6", "write sweep in place of cluster, with --k 3..6"],
  ["cluster x --k 3,4,5", "with --k 3..5"],
  ["cluster x --k auto", "Leave --k out"],
  ["sweep x --k 3-6", "Write --k 3..6"],
  ["sweep x --k 9..3", "Write --k 3..9"],
  ["sweep x --k 8", "Write --k 2..8"],
  ["cluster x --method spectral", "Did you mean --method scos?"],
  ["cluster x --method kmean", "Did you mean --method kmeans?"],
  ["cluster x --scale z-score", "Did you mean --scale standard?"],
  ["cluster x --no-scale", "Did you mean --scale none?"],
  ["cluster x --missing drop", "Did you mean --missing skip?"],
  ["cluster x --format tsv", "Did you mean --format csv?"],
  ["cluster x --decimal ,", "Did you mean --decimal comma?"],
  ["cluster x --t1 0,5", "Write --t1 0.5"],
  ["cluster x --max-iterations 1,000", "Write --max-iterations 1000"],
  ["cluster x --label -y", "write --label=-y"],
  ["cluster x --json=out.json", "--json takes no value"],
  // An argument too many.
  ["cluster x --ignore a b", "Write --ignore a,b for a list"],
  ["cluster --ignore a, b shop.sales", "Write --ignore a,b for a list"],
  ["cluster x --columns=a b c --k 3", "Write --columns a,b,c for a list"],
  ["cluster x --label annual income", "write --label 'annual income'"],
  ["cluster x --conf a=1 b=2", "Write --conf before each name=value"],
  ["cluster x --header no", "write --no-header alone"],
  ["sweep x --k 3 6", "--k 3..6"],
  ["cluster x 3", "Write --k 3"],
  ["cluster x k=3", "Write --k 3"],
  ["cluster x –k 3", "Write --k with two plain hyphens"],
  ["cluster x results", "--out names a folder"],
  ["cluster x sc://host", "Put --remote before it"],
  ["sql SELECT 1", "Put quotes around"],
  ["sql report.sql", "sparkwright sql - < report.sql"],
])("%s", async (line, fix) => {
  const { code, stdout, stderr } = await cli(...line.split(" "));
  expect(stderr).toMatch(/^error: .*\n$/);
  expect(stderr).toContain(fix);
  expect([code, stdout]).toEqual([2, ""]);
});

test("a misspelt file gets the name of the one beside it", async () => {
  for (const name of ["custmers.csv", "custom-ers.csv", "customers.xlsx"]) {
    expect((await cli("cluster", sample(name))).stderr).toMatch(
      /Did you mean ".*\/customers.csv"\?/,
    );
  }
});

describe("what was meant is done", () => {
  beforeAll(() => {
    mkdirSync(temp("results"));
    copyFileSync(`${ROOT}test/fixtures/models/kmeans-v1.json`, temp("results/model.json"));
    writeFileSync(temp("results/summary.json"), "{}");
    writeFileSync(temp("new.json"), '[{"x":1,"v":[1,2]},{"x":2,"v":[3,4]}]');
  });

  test("a choice in another spelling, a word for a switch, and a quoted ~", () => {
    const { shape } = clusterOptions;
    expect(readOptions(shape, { method: "K-Means", scale: "min_max", out: "~/results" })).toEqual({
      method: "kmeans",
      scale: "minmax",
      out: `${homedir()}/results`,
    });
    expect(readSwitchWords(shape, ["--header=Yes", "--search=0", "--k=1"])).toEqual({
      header: true,
      search: false,
    });
  });

  test("help before a command", async () => {
    expect((await cli("help", "sweep")).stdout).toContain("sparkwright sweep INPUT");
  });

  test("a folder of results is its model, and the model may come second", async () => {
    const [folder, model, rows] = ["results", "results/model.json", "new.json"].map((name) =>
      temp(name),
    );
    for (const paths of [
      [folder, rows],
      [rows, model],
      [rows, folder],
    ]) {
      expect(await cliJson("predict", ...paths)).toMatchObject({ input: rows, rows: 2 });
    }
    expect((await cli("predict", temp("results/summary.json"), rows)).stderr).toContain(
      `Give "${model}"`,
    );
    expect((await cli("predict", temp(), rows)).stderr).toMatch(/model\.json/);
  });
});
