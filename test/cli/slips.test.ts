import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { beforeAll, describe, expect, test } from "@jest/globals";
import { readOptions } from "../../src/cli/flags.js";
import { clusterOptions } from "../../src/jobs/options.js";
import { useTempFolder } from "../support/index.js";
import { cli, cliJson, ROOT, sample } from "./run-cli.js";

const temp = useTempFolder();

test.each([
  // The command.
  ["clustr x", "Did you mean cluster?"],
  ["server stauts", "Did you mean status?"],
  ["server", "Name a command"],
  ["sales.csv --k 3", "Unknown command: sales.csv"],
  ["sales.csv cluster", "Unknown command"],
  // A flag's name.
  ["cluster x --colums a", "Unknown argument: colums"],
  ["cluster x --maxIterations=5", "Unknown argument: maxIterations"],
  ["cluster x --K 5", "Unknown argument: K"],
  ["cluster x -o results", "Unknown argument: o"],
  ["cluster x -seed 1", "Unknown arguments"],
  ["cluster x --noheader", "Unknown argument: noheader"],
  ["cluster x --no-header=false", "Unknown argument: no-header"],
  ["cluster --input x", "Unknown argument: input"],
  ["predict m x --k 3", "Unknown argument: k"],
  // A flag's value.
  ["cluster x --k 3..6", '--k must be a whole number of 1 or more, got "3..6"'],
  ["sweep x --k 8", "--k must be a rising range"],
  ["cluster x --method kmean", "--method must be one of auto, any, canopy, kmeans"],
  ["cluster x --t1 0,5", '--t1 must be a number above 0, got "0,5"'],
  ["cluster x --label -y", "Not enough arguments following: label"],
  ["cluster x --no-scale", "--scale needs a value"],
  ["cluster x --no-missing-values", "--missing-values needs a value"],
  ["cluster x --json=out.json", "--json takes no value"],
  ["cluster x --header=yes", "write --header or --no-header"],
  ["predict m x --missing drop", "--missing must be one of"],
  ["schema x --decimal ,", "--decimal must be one of"],
  ["sql x --limit ten", "--limit must be a whole number"],
  ["server start --num-executors few", "--num-executors must be a whole number"],
  // An argument too many.
  ["cluster x --ignore a b", 'also got "b"'],
  ["cluster x --label annual income", 'also got "income"'],
  ["cluster x --header no", 'also got "no"'],
  ["cluster x –k 3", 'also got "–k"'],
  ["cluster x -- y", 'also got "y"'],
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

  test("a choice in another spelling, and a quoted ~", () => {
    const { shape } = clusterOptions;
    expect(readOptions(shape, { method: "K-Means", scale: "min_max", out: "~/results" })).toEqual({
      method: "kmeans",
      scale: "minmax",
      out: `${homedir()}/results`,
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
