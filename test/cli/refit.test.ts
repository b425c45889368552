import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { parse } from "csv-parse/sync";
import { loadModel } from "sparkwright";
import { night } from "../ml/fit/nights.js";
import { useTempFolder } from "../support/index.js";
import { cli, cliJson, ROOT } from "./run-cli.js";

const temp = useTempFolder();
const NAME = '=<b>"Big", spenders';

function csv(name: string, header: string, rows: ReturnType<typeof night>): string {
  writeFileSync(temp(name), `${header}\n${rows.map(({ x, y }) => `${x},${y}\n`).join("")}`);
  return temp(name);
}

test("a folder of results is named, refitted in its place, and described", async () => {
  const out = temp("segments");
  await cliJson(
    "cluster",
    csv("1.csv", "x,y", night(1, { a: 90, b: 60, c: 30 })),
    "--method",
    "canopy",
    "--k",
    "3",
    "--out",
    out,
  );
  expect((await cli("name", out, "--set", "0=Lapsed", "--set", `2=${NAME}`)).code).toBe(0);

  const today = csv("2.csv", "X,Y", night(2, { b: 30, c: 60 }));
  const refit = await cli(
    "cluster",
    today,
    "--previous",
    out,
    "--k",
    "2",
    "--out",
    out,
    "--overwrite",
  );
  expect(refit.stdout).toContain(
    "Refit: 2 of 2 clusters kept from the earlier model, and no row moved.",
  );
  expect(refit.stdout).toContain('Gone: cluster 0 "Lapsed"');

  const rows = parse(readFileSync(`${out}/assignments.csv`), { columns: true });
  expect([rows[0], rows[89]]).toMatchObject([
    { cluster: "1", cluster_name: "" },
    { cluster: "2", cluster_name: `'${NAME}` },
  ]);
  const report = readFileSync(`${out}/report.html`, "utf8");
  expect(report).toMatch(/Cluster 2: <bdi>=&#60;b&#62;[^]*60 rows/);
  expect(report).toContain("Since the earlier model");

  const { stdout } = await cli("describe", out);
  expect(stdout).toMatch(
    /^Canopy K-means: 2 clusters, fitted on 90 rows.\n\nFitted +\d{4}-.*Z\nRelease +\d/,
  );
  expect(stdout).toMatch(/\nx +number, as .*\n[^]* 2 +=<b>"Big", spenders +60 /);
});

test("a refit keeps the model's missing values, and its booleans", async () => {
  const rows = night(1, { a: 40, b: 40 }).map(
    ({ x, y }, at) => `${x},${at === 5 ? -999 : y},${at < 40 ? "false" : ["TRUE", "true"][at % 2]}`,
  );
  const [input, file] = [temp("members.csv"), temp("members.json")];
  writeFileSync(input, ["x,y,member", ...rows, ""].join("\n"));
  const saving = ["cluster", input, "--k", "2", "--save-model", file, "--overwrite"];
  await cliJson(...saving, "--missing-values=-999");
  await cliJson(...saving, "--missing-values", "unknown", "--previous", file);
  const model = await loadModel(file);
  expect(model.withMissing("skip").assign({ x: 0, y: -999, member: true })).toBeNull();
  expect(model.definition.features[2]).toMatchObject({ values: [false, true] });
  expect(model.assign({ x: 0, y: 0, member: 1 })).toEqual(
    model.assign({ x: 0, y: 0, member: true }),
  );
});

test("describe says what an old model lacks", async () => {
  const file = `${ROOT}test/fixtures/models/kprototypes-v1.json`;
  expect((await cli("describe", file)).stdout).toContain(
    "The model lacks the release and the date",
  );
  expect(await cliJson("describe", file)).toMatchObject({
    formatVersion: 1,
    release: null,
    columns: [
      { name: "age", offset: 0, factor: 1 },
      { name: "job", mismatchCost: 3 },
    ],
  });
});

test.each([
  ["cut short", (text: string) => text.slice(0, 300), /not valid JSON/],
  ["newer", (text: string) => text.replace(/"version": ?1/, '"version":99'), /newer Sparkwright/],
])("a model that is %s is refused by every command, and stays", async (_, change, error) => {
  const file = temp("bad.json");
  copyFileSync(`${ROOT}test/fixtures/models/canopy-v1.json`, file);
  const text = change(readFileSync(file, "utf8"));
  writeFileSync(file, text);
  const input = csv("3.csv", "x,y", night(3, { a: 5 }));
  for (const args of [
    ["describe", file],
    ["name", file, "--set", "0=a"],
    ["cluster", input, "--previous", file, "--save-model", file, "--overwrite"],
  ]) {
    expect(await cli(...args)).toMatchObject({ code: 2, stderr: expect.stringMatching(error) });
  }
  if (text.includes('"version":99')) {
    const { stderr } = await cli("cluster", input, "--save-model", file, "--overwrite");
    expect(stderr).toContain("which a newer release of Sparkwright saved");
  }
  expect(readFileSync(file, "utf8")).toBe(text);
});
