import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { range } from "d3-array";
import type { Browser, Page } from "playwright-core";
import { renderReport } from "../../src/report/index.js";
import type { ReportInput } from "../../src/report/types.js";
import * as made from "../report/fixtures.js";
import { categories, HOSTILE, numbers, reportFullOf, reportOn } from "../report/fixtures.js";
import { launchChromium } from "../support/chromium.js";
import { useTempFolder } from "../support/index.js";

const SCREENSHOTS = fileURLToPath(new URL("../../.cache/screenshots", import.meta.url));
const WIDTHS = { desktop: 1200, phone: 360 };
const SMALLEST_TEXT_PIXELS = 8;

const pixels = range(784).map((at) => numbers(`pixel ${at}`, 150));
const answers = ["plan", "device", "payment"].map((name) => categories(name, "a", "b", "c", "d"));
const FORTY = range(40).map((at) =>
  numbers(
    [
      `average_monthly_card_purchases_in_category_${at}_last_twelve_months`,
      `How satisfied are you with the service at branch number ${at}?`,
      `TotalInternationalCallMinutesDuringEveningHours${at}`,
    ][at % 3],
    30,
  ),
);
const REPORTS: Record<string, () => ReportInput> = {
  "fifty-clusters": () => reportOn([numbers("x", 3), numbers("y", 3)], { k: 50, rows: 2000 }),
  "784-columns": () => reportOn(pixels, { k: 10, rows: 2000 }),
  sweep: () => ({ ...reportOn([numbers("age", 9)], { k: 5, rows: 400 }), sweep: made.SWEEP }),
  categories: () => reportOn(answers, { k: 4, rows: 600, method: "kprototypes" }),
  text: () => reportOn([made.texts("message")], { k: 3, rows: 300 }),
  "long-names": () => reportFullOf("W".repeat(400)),
  "forty-names": () => reportOn(FORTY, { k: 7, rows: 700 }),
  hostile: () => reportFullOf(HOSTILE),
};

const temp = useTempFolder();
let browser: Browser;

beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

/** Opens a page as a file, and notes every other request and every error. */
async function open(name: string, html: string) {
  await writeFile(temp(`${name}.html`), html);
  const url = pathToFileURL(temp(`${name}.html`)).href;
  const page = await browser.newPage({ offline: true });
  const faults: string[] = [];
  page.on("request", (request) => request.url() !== url && faults.push(request.url()));
  page.on("console", (message) => faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  await page.goto(url);
  return { page, faults };
}

function measure(page: Page) {
  return page.evaluate(() => {
    const labels = [...document.querySelectorAll<SVGTextElement>("svg text")];
    const isCut = (label: SVGTextElement) => {
      const inner = label.getBoundingClientRect();
      const outer = label.ownerSVGElement?.getBoundingClientRect() ?? inner;
      return inner.left < outer.left - 1 || inner.right > outer.right + 1;
    };
    const sizes = labels.map(
      (label) => parseFloat(getComputedStyle(label).fontSize) * (label.getScreenCTM()?.a ?? 0),
    );
    return {
      width: document.documentElement.scrollWidth,
      cutLabels: labels.filter(isCut).map((label) => label.textContent),
      smallestText: Math.min(...sizes),
    };
  });
}

test.each(Object.keys(REPORTS))("%s is offline, quiet and fits every screen", async (name) => {
  const input = REPORTS[name]();
  const { page, faults } = await open(name, renderReport(input));
  expect(await page.locator("#picture .cloud circle").count()).toBe(input.sample.length);
  expect(await page.locator("#profiles article").count()).toBe(input.summary.k);

  for (const [screen, width] of Object.entries(WIDTHS)) {
    await page.setViewportSize({ width, height: 800 });
    await page.screenshot({ path: join(SCREENSHOTS, `${name}-${screen}.png`), fullPage: true });
  }
  for (const summary of await page.locator("summary").all()) await summary.click();
  for (const width of Object.values(WIDTHS)) {
    await page.setViewportSize({ width, height: 800 });
    const { smallestText, ...layout } = await measure(page);
    expect(layout).toEqual({ width, cutLabels: [] });
    expect(smallestText).toBeGreaterThanOrEqual(SMALLEST_TEXT_PIXELS);
  }
  expect(faults).toEqual([]);
  await page.close();
});

test("forty long names break only between words, and no table needs scrolling", async () => {
  const { page } = await open("forty", renderReport(REPORTS["forty-names"]()));
  await page.setViewportSize({ width: WIDTHS.desktop, height: 800 });
  for (const summary of await page.locator("summary").all()) await summary.click();
  const faults = await page.evaluate(() => {
    const texts = [...document.querySelectorAll("bdi")].flatMap((it) => [...it.childNodes]);
    const broken = texts.flatMap((node) =>
      [...(node.textContent ?? "").matchAll(/\S+/g)].filter(({ 0: word, index }) => {
        const span = document.createRange();
        span.setStart(node, index);
        span.setEnd(node, index + word.length);
        return new Set([...span.getClientRects()].map(({ top }) => top)).size > 1;
      }),
    );
    const tables = [...document.querySelectorAll(".wide")];
    return {
      broken: broken.map(([word]) => word),
      scrolling: tables.filter((it) => it.scrollWidth > it.clientWidth).length,
    };
  });
  expect(faults).toEqual({ broken: [], scrolling: 0 });
  expect(await page.locator("#centres tbody th").count()).toBe(40);
  await page.close();
});

test("a user's text stays text, even without the content security policy", async () => {
  const html = renderReport(reportFullOf(HOSTILE));
  const unguarded = html.replace(/<meta http-equiv[^>]*>/, "");
  expect(unguarded).not.toBe(html);
  const { page, faults } = await open("unguarded", unguarded);
  expect(await page.locator("script, img").count()).toBe(0);
  expect(await page.title()).toBe(`2 clusters in 60 rows: ${HOSTILE}`);
  expect(await page.locator("#warnings li").textContent()).toBe(HOSTILE);
  expect(await page.locator("#repeat code").textContent()).toBe(`sparkwright cluster ${HOSTILE}`);
  expect(faults).toEqual([]);
});
