import { writeFile } from "node:fs/promises";
import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { translateLegacyKeys } from "../../src/common/legacy-keys.js";
import { presetNames, resolveTuning } from "../../src/server/presets.js";
import { readProperties, writeProperties } from "../../src/server/properties.js";
import { useTempFolder } from "../support/index.js";
import { seeded } from "../support/seeded.js";

const STORAGE = "spark.storage.memoryFraction";
const SHUFFLE = "spark.shuffle.memoryFraction";
const temp = useTempFolder();

describe("presets", () => {
  test("each sets the pipelines' storage level", async () => {
    expect(await presetNames()).toEqual(["speed", "thesis", "tight-memory"]);
    for (const preset of await presetNames()) {
      expect((await resolveTuning({ preset }))["spark.sparkwright.storageLevel"]).toMatch(
        /^MEMORY/,
      );
    }
  });

  test("the thesis's preset is its own fractions, translated", async () => {
    const translated = translateLegacyKeys({ [STORAGE]: "0.4", [SHUFFLE]: "0.35" });
    expect(translated).toEqual({
      "spark.memory.fraction": "0.75",
      "spark.memory.storageFraction": "0.533",
    });
    expect(await resolveTuning({ preset: "thesis" })).toMatchObject(translated);
  });

  test("a file saved on Windows reads as a clean one, and conf wins over it", async () => {
    const text = "\uFEFFspark.a  1  \r\n# note\r\nspark.b=x=y\r\nspark.c 3\r\n";
    await writeFile(temp("own.conf"), text);
    expect(await resolveTuning({ preset: temp("own.conf"), conf: { "spark.c": true } })).toEqual({
      "spark.a": "1",
      "spark.b": "x=y",
      "spark.c": "true",
    });
  });

  test("names the choices for an unknown preset, and refuses keys that Spark would drop", async () => {
    await expect(resolveTuning({ preset: "fast" })).rejects.toThrow(
      'preset must be speed, thesis, tight-memory or a readable file, got "fast"',
    );
    await expect(resolveTuning({ conf: { "driver.memory": "1g" } })).rejects.toThrow(
      'starts with "spark.", got "driver.memory"',
    );
  });

  test("any value survives the settings file", async () => {
    const text = fc.oneof(fc.string({ unit: "binary" }), fc.string(), fc.constant("a\nspark.x 1"));
    await fc.assert(
      fc.asyncProperty(text, async (untrimmed) => {
        const settings = { "spark.key": untrimmed.trim() };
        await writeProperties(temp("round.conf"), settings);
        expect(await readProperties(temp("round.conf"))).toEqual(settings);
      }),
      seeded(),
    );
  });
});

describe("legacy keys", () => {
  test("a missing one takes Spark 1's default, a modern key wins, and the notice says so", () => {
    const notices: string[] = [];
    const settings = { [STORAGE]: "0.3", "spark.memory.fraction": "0.9" };
    expect(translateLegacyKeys(settings, (notice) => notices.push(notice))).toEqual({
      "spark.memory.fraction": "0.9",
      "spark.memory.storageFraction": "0.6",
    });
    expect(notices).toEqual([
      `Spark ignores ${STORAGE}; using spark.memory.fraction=0.9 and spark.memory.storageFraction=0.6 instead`,
    ]);
  });

  test.each([
    [{ [STORAGE]: "much" }, 'must be a number from 0 to 1, got "much"'],
    [{ [SHUFFLE]: "" }, 'must be a number from 0 to 1, got ""'],
    [{ [STORAGE]: "0.8", [SHUFFLE]: "0.3" }, "at most 1, got 0.8 and 0.3"],
    [{ [STORAGE]: "0", [SHUFFLE]: "0" }, "more than 0"],
  ])("refuses %j", (settings, message) => {
    expect(() => translateLegacyKeys(settings)).toThrow(message);
  });
});
