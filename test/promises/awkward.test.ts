// Promise 2, for values that can be read in more than one way. An earlier release's paths could
// disagree on them, so each path is held to what it gave.
import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { loadModel } from "../../src/index.js";
import { cli } from "../cli/run-cli.js";
import { useSpark, useTempFolder } from "../support/index.js";
import { readRecorded, recorded, RELEASES } from "./releases.js";

const spark = useSpark();
const temp = useTempFolder();
const pairOf = (found) =>
  found && found.cluster !== null ? [found.cluster, found.distance] : null;

const MODELS = RELEASES.filter((release) => existsSync(recorded(release, "awkward"))).flatMap(
  (release) =>
    Object.entries<object>(readRecorded(release, "awkward/labels.json")).map(([name, labels]) => ({
      release,
      name,
      ...labels,
    })),
);

describe.each(MODELS)("the model $name of $release", (saved) => {
  const pathOf = (name: string) => recorded(saved.release, "awkward", name);

  test("labels as it did on each path, also when it has been saved again", async () => {
    const file = pathOf(`models/${saved.name}.json`);
    const again = temp(`${saved.name}.json`);
    await (await loadModel(file)).save(again);
    const frame = spark().sql(readFileSync(pathOf("new-rows.sql"), "utf8"));
    const rows = saved.assign && (await frame.collect());

    for (const path of [file, again]) {
      const model = await loadModel(path);
      // Streams and `--follow` resume only under the same fingerprint.
      expect(model.fingerprint).toBe(saved.fingerprint);
      const { stdout } = await cli("predict", path, pathOf(saved.input));
      const lines = stdout.trimEnd().split("\n").slice(1);
      expect(lines.map((line) => line.split(",").slice(-2).join())).toEqual(saved.command);
      expect(rows?.map((row) => pairOf(model.assign(row)))).toEqual(saved.assign);
    }
    if (!saved.transform) return;
    const labelled = await (await loadModel(again)).transform(frame).collect();
    expect(labelled.map(pairOf)).toEqual(
      saved.transform.map((pair) => pair && [pair[0], expect.closeTo(pair[1], 9)]),
    );
  });
});
