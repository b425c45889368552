// The slow parts of the two promises. test/fixtures/releases/README.md says what was recorded.
import { mkdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { loadModel, readInput } from "sparkwright";
import { cliJson } from "../cli/run-cli.js";
import { BREAKS } from "../promises/breaks.js";
import { describeFields, wordsOf } from "../promises/command-line.js";
import { MODELS, readRecorded, recorded, RELEASES } from "../promises/releases.js";
import { useSpark } from "../support/index.js";
import { ROOT, run } from "./run.js";

/** A project with today's build installed. It lies in the repository, to find the dependencies. */
const PROJECT = join(ROOT, ".cache/promises");
const INSTALLED = join(PROJECT, "sparkwright");
const TSC = join(ROOT, "node_modules/.bin/tsc");

const spark = useSpark();

beforeAll(async () => {
  await rm(PROJECT, { recursive: true, force: true });
  await run(ROOT, [
    TSC,
    "-p",
    "tsconfig.build.json",
    "--emitDeclarationOnly",
    "--outDir",
    INSTALLED,
  ]);
});
afterAll(() => rm(PROJECT, { recursive: true, force: true }));

describe.each(RELEASES)("what was written against %s", (release) => {
  const programs: Record<string, string> = readRecorded(release, "programs.json");
  const folder = join(PROJECT, release);

  beforeAll(async () => {
    await mkdir(folder);
    for (const [name, code] of Object.entries(programs)) await writeFile(join(folder, name), code);
  });

  test("compiles", async () => {
    const compilerOptions = { paths: { sparkwright: [join(INSTALLED, "index.d.ts")] } };
    const config = { extends: join(ROOT, "tsconfig.json"), compilerOptions, include: ["*.ts"] };
    await writeFile(join(folder, "tsconfig.json"), JSON.stringify(config));
    expect(await run(folder, [TSC])).toBe("");
  });

  test.each([
    ["mixed-data.ts", /television[^]*belongs to cluster [0-2]/],
    ["train-predict-sweep.ts", /C0612,.*,[0-3],[\d.]+\n[^]*Suggested k: 4/],
  ])("runs: %s", async (name, output) => {
    // From the repository's root, tsx takes "sparkwright" for today's source.
    const script = join(folder, name);
    expect(await run(ROOT, [process.execPath, "--import", "tsx", script])).toMatch(output);
  });

  test.each(Object.entries<string[]>(readRecorded(release, "json-fields.json")))(
    "finds every JSON field of: %s",
    async (line, promised) => {
      const printed = await cliJson(...wordsOf(line, (name) => recorded(release, name)));
      const today = describeFields(printed);
      const lost = promised.filter((field) => !today.includes(field));
      expect(lost.filter((field) => !BREAKS.fields.includes(field))).toEqual([]);
    },
  );
});

test.each(MODELS)("the model $name of $release labels the same on Spark", async (saved) => {
  const model = await loadModel(saved.file);
  const input = await readInput(spark(), saved.rowsFile);
  const rows = await model.transform(input.data).collect();
  await input.close();
  expect(rows.map(({ cluster, distance }) => [cluster, distance])).toEqual(
    saved.labels.map((label) => (label ? [label[0], expect.closeTo(label[1], 9)] : [null, null])),
  );
});
