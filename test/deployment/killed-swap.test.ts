import { spawnSync } from "node:child_process";
import { existsSync, lstatSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { beforeAll, expect, test } from "@jest/globals";
import { build } from "esbuild";
import { Draft, tidy } from "../../src/common/publish/draft.js";
import { LocalFolder } from "../../src/common/publish/local-folder.js";
import { useTempFolder } from "../support/index.js";

const temp = useTempFolder();
const NAMES = ["a", "b", "c"];
const [OLD, NEW] = ["old,old,", ",new,new"];

beforeAll(() =>
  build({
    entryPoints: ["test/publishing/killed-at-step.ts"],
    outfile: temp("script.mjs"),
    ...{ bundle: true, platform: "node", format: "esm" },
  }),
);

test.each([true, false])("a kill at any step of a local swap, with links %s", async (hasLinks) => {
  const seen = new Set<string>();
  for (let step = 1, isDone = false; !isDone; step++) {
    const folder = temp(`${hasLinks}-${step}`);
    const place = new LocalFolder(folder, NAMES, true);
    const earlier = await Draft.open(place);
    for (const name of ["a", "b"]) writeFileSync(`${earlier.path}/${name}`, "old");
    await Draft.publish([earlier]);
    const read = () =>
      NAMES.map((name) => `${folder}/${name}`)
        .map((path) => (existsSync(path) ? readFileSync(path, "utf8") : ""))
        .join();

    const args = [temp("script.mjs"), folder, `${step}`, `${hasLinks}`];
    const { status, signal } = spawnSync(process.execPath, args);
    isDone = status === 0;
    expect(isDone || signal === "SIGKILL").toBe(true);
    if (hasLinks) expect([OLD, NEW]).toContain(read());
    else expect(read()).not.toMatch(/old.*new|new.*old/);

    await tidy(place);
    await place.check();
    seen.add(read());
    for (const name of readdirSync(folder)) {
      expect([name, lstatSync(`${folder}/${name}`).isFile()]).toEqual([name, true]);
    }
  }
  expect([...seen]).toEqual([OLD, NEW]);
});
