// The slow parts of the two promises. test/fixtures/releases/README.md says what was recorded.
import { mkdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { loadModel, readInput } from "sparkwright";
import { cliJson } from "../cli/run-cli.js";
import { describeFields, wordsOf } from "../promises/command-line.js";
import { describeDeclarations, findBreaks } from "../promises/declarations.js";
import { MODELS, readRecorded, recorded, RELEASES } from "../promises/releases.js";
import { useSpark, useTempFolder } from "../support/index.js";
import { ROOT, run } from "./run.js";

/** A project with today's build installed. It lies in the repository, to find the dependencies. */
const PROJECT = join(ROOT, ".cache/promises");
const INSTALLED = join(PROJECT, "sparkwright");
const TSC = join(ROOT, "node_modules/.bin/tsc");

/** Changes to the declarations that break no promise, each with its reason. */
const ALLOWED = [
  // A frame is a new alternative to a list, which needs no such member.
  /#\.isin\(0\)\.exists is now required$/,
  // The declarations gave no frame this member, so no call compiled. It now takes a frame.
  /#\.sameSemantics\(0\)\.plan no longer/,
];

const spark = useSpark();
const temp = useTempFolder();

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

test("the comparison of declarations finds each kind of break, and no other change", async () => {
  const declared = async (name: string, code: string) => {
    await writeFile(temp(name), code);
    return describeDeclarations(temp(name));
  };
  const old = await declared(
    "old.d.ts",
    `export declare function gone(): void;
     export declare class Fit { run(options?: { k?: number; mode?: "a" | "b" }): { cost: number }; stop(): void }`,
  );
  const now = await declared(
    "now.d.ts",
    `export declare function added(name: string): void;
     export declare class Fit {
       run(options?: { k?: number | string; mode?: "a"; seed: number }): { cost?: number; more: string };
       private stop;
     }`,
  );
  expect(findBreaks(old, now).sort()).toEqual([
    "Fit#.run().cost may now give undefined",
    "Fit#.run(0).mode no longer takes 'b'",
    "Fit#.run(0).seed is now required",
    "Fit#.stop is gone",
    "Fit#.stop() is gone",
    "gone is gone",
    "gone() is gone",
  ]);
});

describe.each(RELEASES)("what was written against %s", (release) => {
  const programs: Record<string, string> = readRecorded(release, "programs.json");
  const folder = join(PROJECT, release);

  beforeAll(async () => {
    await mkdir(folder);
    for (const [name, code] of Object.entries(programs)) await writeFile(join(folder, name), code);
  });

  test("finds every export, method, option and field", () => {
    const today = describeDeclarations(join(INSTALLED, "index.d.ts"));
    const breaks = findBreaks(readRecorded(release, "declarations.json"), today);
    expect(breaks.filter((found) => !ALLOWED.some((allowed) => allowed.test(found)))).toEqual([]);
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
      expect(promised.filter((field) => !today.includes(field))).toEqual([]);
    },
  );
});

test.each(MODELS)("the model $name of $release labels the same on Spark", async (saved) => {
  const model = await loadModel(saved.file);
  const input = await readInput(spark(), saved.rowsFile, { rowNumber: "row" });
  const rows = await model.transform(input.data).orderBy("row").collect();
  await input.close();
  expect(rows.map(({ cluster, distance }) => [cluster, distance])).toEqual(
    saved.labels.map((label) => (label ? [label[0], expect.closeTo(label[1], 9)] : [null, null])),
  );
});
