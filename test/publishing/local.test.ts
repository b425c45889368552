import { chmodSync, lstatSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { statSync, symlinkSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { Draft } from "../../src/common/publish/draft.js";
import { publishFile } from "../../src/common/publish/local-file.js";
import { OutputFolder, type ResultFile } from "../../src/jobs/output/folder.js";
import { MODEL_FILE } from "../../src/ml/model/model-file.js";
import { useTempFolder } from "../support/index.js";

const temp = useTempFolder();
const NAMES: ResultFile[] = ["assignments.csv", "model.json"];
const MARK = ".sparkwright-result";
const read = (...path: string[]) => readFileSync(temp(...path), "utf8");
const modeOf = (...path: string[]) => statSync(temp(...path)).mode & 0o777;

async function drafted(name: string, text: string, { overwrite = true, names = NAMES } = {}) {
  const folder = await OutputFolder.check(temp(name), names, overwrite);
  for (const file of names) await folder.write(file, text);
  return (await folder.draft) as Draft;
}

async function publish(...args: Parameters<typeof drafted>) {
  await Draft.publish([await drafted(...args)]);
}

describe("a folder of results", () => {
  test("stays as it was when a run fails halfway", async () => {
    await publish("failed", "old");
    await (await drafted("failed", "new")).discard();
    expect(readdirSync(temp("failed")).sort()).toEqual([MARK, ...NAMES]);
    expect(NAMES.map((name) => read("failed", name))).toEqual(["old", "old"]);
  });

  test("loses every file of the earlier result, and no other", async () => {
    await publish("again", "old");
    writeFileSync(temp("again", ".env"), "mine");
    const folder = await OutputFolder.check(temp("again"), NAMES, true);
    await folder.write("model.json", "new");
    await Draft.publish([(await folder.draft) as Draft]);
    expect(readdirSync(temp("again")).sort()).toEqual([".env", MARK, "model.json"]);
    expect([read("again", ".env"), read("again", "model.json")]).toEqual(["mine", "new"]);
    expect(lstatSync(temp("again", "model.json")).isFile()).toBe(true);
  });

  test("keeps a fit's model, and its mark, when only the rows are replaced", async () => {
    await publish("both", "fit");
    await publish("both", "predicted", { names: ["assignments.csv"] });
    expect(read("both", "model.json")).toBe("fit");
    await publish("both", "refit");
    expect(read("both", "model.json")).toBe("refit");
  });

  test("replaces no file that is unmarked, or was changed since", async () => {
    mkdirSync(temp("older"));
    writeFileSync(temp("older", "model.json"), "theirs");
    await expect(publish("older", "new")).rejects.toThrow(/not marked.*move or delete it/);

    await publish("edited", "old");
    const draft = await drafted("edited", "new");
    writeFileSync(temp("edited", "assignments.csv"), "old, with notes");
    await expect(Draft.publish([draft])).rejects.toThrow("not marked");
    expect(NAMES.map((name) => read("edited", name))).toEqual(["old, with notes", "old"]);
  });

  test("keeps the mode of each file, and hides the draft meanwhile", async () => {
    await publish("private", "old");
    chmodSync(temp("private", "assignments.csv"), 0o600);
    chmodSync(temp("private", "model.json"), 0o664);
    const draft = await drafted("private", "new");
    expect(statSync(`${draft.path}/..`).mode & 0o777).toBe(0o700);
    await Draft.publish([draft]);
    expect(NAMES.map((name) => modeOf("private", name))).toEqual([0o600, 0o664]);
  });

  test.each([true, false])(
    "has one run's files after a race, with overwrite %s",
    async (overwrite) => {
      const name = `race ${overwrite}`;
      const drafts = await Promise.all(
        ["a", "b", "c"].map((run) => drafted(name, run, { overwrite })),
      );
      const outcomes = await Promise.allSettled(drafts.map((draft) => Draft.publish([draft])));
      expect(outcomes.filter(({ status }) => status === "fulfilled")).toHaveLength(
        overwrite ? 3 : 1,
      );
      expect(read(name, NAMES[0])).toBe(read(name, NAMES[1]));
      expect(readdirSync(temp(name)).sort()).toEqual([MARK, ...NAMES]);
    },
  );

  test("clears the draft of a run on another machine, which then cannot publish", async () => {
    const folder = await OutputFolder.check(temp("fenced"), NAMES, true);
    const elsewhere = temp("fenced", ".sparkwright-aside", "elsewhere-1-0");
    mkdirSync(`${elsewhere}/next`, { recursive: true });
    writeFileSync(`${elsewhere}/token`, "");
    await publish("fenced", "ours");
    expect(readdirSync(temp("fenced")).sort()).toEqual([MARK, ...NAMES]);

    mkdirSync(`${elsewhere}/next`, { recursive: true });
    writeFileSync(`${elsewhere}/next/model.json`, "half");
    const late = new Draft(folder["place"], "elsewhere-1-0");
    await expect(Draft.publish([late])).rejects.toThrow("Another run wrote");
    expect(read("fenced", "model.json")).toBe("ours");
  });
});

describe("a saved model", () => {
  const model = (k: number) => JSON.stringify({ format: "sparkwright-model", k });

  test("replaces a model behind a link, and keeps its mode", async () => {
    mkdirSync(temp("models"));
    writeFileSync(temp("models", "real.json"), model(1), { mode: 0o600 });
    symlinkSync("real.json", temp("models", "latest.json"));
    await publishFile(MODEL_FILE, temp("models", "latest.json"), model(2));
    expect([read("models", "real.json"), modeOf("models", "real.json")]).toEqual([model(2), 0o600]);
    expect(readdirSync(temp("models")).sort()).toEqual(["latest.json", "real.json"]);
  });

  test("replaces no other file", async () => {
    writeFileSync(temp("customers.json"), "[1, 2]");
    const saving = publishFile(MODEL_FILE, temp("customers.json"), model(1));
    await expect(saving).rejects.toThrow("exists and is no model");
    expect(read("customers.json")).toBe("[1, 2]");
  });
});
