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

test("examples/nightly-segments.ts keeps its ids, and finds the drift on its first day", async () => {
  const { code, stdout, stderr } = await spawnScript("examples/nightly-segments.ts").ended;
  expect([code, stderr]).toEqual([0, ""]);
  const [monday, ...rest] = stdout.trimEnd().split("\n");
  const segments = monday.replace("Monday: fitted ", "");
  expect(segments).toMatch(/^0 [^,]+, 1 [^,]+, 2 [^,]+$/);
  expect(rest.map((line) => line.replace(/ [1-9]\d+ rows moved/, " many rows moved"))).toEqual([
    ...["Tuesday", "Wednesday", "Thursday"].map(
      (day) => `${day}: stable, 0 rows moved, ${segments}`,
    ),
    `Friday: drifted in basket, many rows moved, ${segments}, 3 Firms`,
    ...["Saturday", "Sunday"].map((day) => `${day}: stable, 0 rows moved, ${segments}, 3 Firms`),
    "SQL and the light scorer agree on 2000 of 2000 rows",
    "A new customer is among the Firms",
  ]);
}, 180_000);

test("the manual's output and charts are what the product gives", async () => {
  const { code, stderr } = await spawnScript("scripts/manual/main.ts", ["--check"]).ended;
  expect([code, stderr]).toEqual([0, ""]);
}, 600_000);
