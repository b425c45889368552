import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { sample, spawnScript } from "../cli/run-cli.js";
import { useTempFolder } from "../support/index.js";

const temp = useTempFolder();

test("the samples are what their generator writes", async () => {
  expect(await spawnScript(sample("generate.ts"), [temp()]).ended).toMatchObject({ code: 0 });
  const names = readdirSync(sample("")).filter((name) => name.endsWith(".csv"));
  expect(readdirSync(temp())).toEqual(names);
  for (const name of names)
    expect(readFileSync(temp(name), "utf8")).toBe(readFileSync(sample(name), "utf8"));
});

test.each([
  ["cluster-file", /4 clusters in 600 rows/],
  ["train-predict-sweep", /C0612,.*,[0-3],[\d.]+\n[^]*Suggested k: 4/],
  ["mixed-data", /television[^]*belongs to cluster [0-2]/],
  ["score-stream", /Batch 0 labelled 600 rows\nBatch 1 labelled 12 rows\n/],
  ["own-function", /300\| +7\| *Haburg\|\n.*300\| +7\| *Leipig\|\n.*300\| +8\|/],
  ["rings", /kmeans: accuracy 0\.[56]\d\nscos: accuracy 1\.00/],
])("examples/%s.ts runs", async (name, output) => {
  const { code, stdout, stderr } = await spawnScript(`examples/${name}.ts`).ended;
  expect([code, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(output);
});

test("the manual's output and charts are what the product gives", async () => {
  const { code, stderr } = await spawnScript("scripts/manual/main.ts", ["--check"]).ended;
  expect([code, stderr]).toEqual([0, ""]);
}, 600_000);
