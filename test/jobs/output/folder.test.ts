import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { OutputFolder } from "../../../src/jobs/output/folder.js";
import { useTempFolder } from "../../support/index.js";

const temp = useTempFolder();
const NAMES = ["assignments.csv", "model.json"] as const;

function earlierRun(name: string): string {
  mkdirSync(temp(name));
  for (const file of [...NAMES, "notes.txt"]) writeFileSync(temp(name, file), "old");
  return temp(name);
}

test("a run that fails halfway leaves the earlier result as it was", async () => {
  const folder = await OutputFolder.check(earlierRun("failed"), NAMES, true);
  await folder.write("model.json", "new");
  const halfway = folder.stream("assignments.csv", async (append) => {
    await append(Buffer.from("new"));
    throw new Error("Disk full");
  });
  await expect(halfway).rejects.toThrow("Disk full");
  await folder.discard();

  const files = readdirSync(temp("failed"));
  expect(files.map((file) => readFileSync(temp("failed", file), "utf8"))).toEqual([
    "old",
    "old",
    "old",
  ]);
});

test("overwriting leaves no file of the earlier result, and every other file", async () => {
  const folder = await OutputFolder.check(earlierRun("again"), NAMES, true);
  await folder.write("model.json", "new");
  expect(await folder.publish()).toEqual([temp("again", "model.json")]);
  expect(readdirSync(temp("again")).sort()).toEqual(["model.json", "notes.txt"]);
  expect(readFileSync(temp("again", "model.json"), "utf8")).toBe("new");
});

test("of two runs into one folder, the later does not replace the earlier", async () => {
  const first = await OutputFolder.check(temp("new", "deep"), NAMES);
  const second = await OutputFolder.check(temp("new", "deep"), NAMES);
  await first.write("model.json", "first");
  await second.write("model.json", "second");
  await first.publish();
  await expect(second.publish()).rejects.toThrow("already exists");
  expect(readFileSync(temp("new", "deep", "model.json"), "utf8")).toBe("first");
});
