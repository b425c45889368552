import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { build } from "esbuild";
import type { Browser, Page } from "playwright-core";
import { digestOf } from "../../src/ml/features/digest.js";
import { writtenModel } from "../ml/model/written-model.js";
import { MODELS } from "../promises/releases.js";
import { launchChromium } from "../support/chromium.js";

declare const sparkwright: typeof import("sparkwright/model");

let bundle: Uint8Array;
let browser: Browser;
let page: Page;

beforeAll(async () => {
  // For a browser, the import of a Node built-in fails the build.
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL("../../src/model.ts", import.meta.url))],
    ...{ bundle: true, minify: true, write: false, platform: "browser", globalName: "sparkwright" },
  });
  bundle = outputFiles[0].contents;
  browser = await launchChromium();
  page = await browser.newPage();
  // Like an edge function, the page may not turn text into code.
  const policy = `<meta http-equiv="Content-Security-Policy" content="script-src 'unsafe-inline'">`;
  await page.setContent(policy);
  await page.addScriptTag({ content: outputFiles[0].text });
});
afterAll(() => browser?.close());

function assigned(text: string, rows: object[]) {
  return page.evaluate(
    ([text, rows]) => {
      const model = sparkwright.modelFromJSON(text);
      const again = sparkwright.modelFromJSON(model.toJSON());
      return rows.map((row) => again.assign(row));
    },
    [text, rows] as const,
  );
}

test("the bundle is under 100 kB", () => {
  expect(bundle.length).toBeLessThan(100_000);
});

test.each(MODELS)(
  "$name of $release labels as that release did",
  async ({ file, rows, labels }) => {
    expect(await assigned(readFileSync(file, "utf8"), rows)).toEqual(
      labels.map((label) => label && { cluster: label[0], distance: expect.closeTo(label[1], 9) }),
    );
  },
);

test("rare text is found by its digest, and a cluster has its name", async () => {
  const match = { type: "text", fractions: "float" };
  const features = [{ kind: "category", name: "shop", values: ["a", digestOf("café")], match }];
  const model = writtenModel({ features, centres: [[0], [1]] }).withNames({ 1: "Rare" });
  expect(await assigned(JSON.stringify(model), [{ shop: " cafe\u0301" }, { shop: "" }])).toEqual([
    { cluster: 1, distance: 0, name: "Rare" },
    null,
  ]);
});

test("a damaged or newer model is refused with the cause", async () => {
  const text = readFileSync(MODELS.find(({ name }) => name === "scos").file, "utf8");
  const json = JSON.parse(text);
  const { landmarks } = json.state;
  const changed =
    landmarks.slice(0, 99) + (landmarks[99] === "A" ? "B" : "A") + landmarks.slice(100);
  for (const [bad, cause] of [
    [text.slice(0, 500), "is not valid JSON"],
    ["{}", "not a Sparkwright model"],
    [JSON.stringify({ ...json, version: 99 }), "saved by a newer Sparkwright"],
    [
      JSON.stringify({ ...json, features: 1 }),
      "damaged at features: Invalid input: expected array",
    ],
    [
      JSON.stringify({ ...json, state: { ...json.state, landmarks: changed } }),
      "damaged at landmarks",
    ],
  ]) {
    await expect(assigned(bad, [])).rejects.toThrow(cause);
  }
});
