import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { launchChromium } from "../../test/support/chromium.js";
import { ROOT } from "../samples.js";

const WIDTH = 900;
const MARGIN = 8;

/** By page, the parts of the report that its commands wrote: from one element down to another. */
const SHOTS: Partial<Record<string, Record<string, [top: string, bottom: string]>>> = {
  "README.md": { report: ["header", "#picture"] },
  "docs/getting-started.md": {
    "walk-verdict": ["#answer", "#picture"],
    "walk-profiles": ["#profiles", "#profiles"],
  },
};

export async function photographReport(manualPage: string, folder: string): Promise<void> {
  const shots = SHOTS[manualPage];
  if (!shots) return;
  await using browser = await launchChromium();
  const page = await browser.newPage({ offline: true, viewport: { width: WIDTH, height: 600 } });
  await page.goto(pathToFileURL(join(folder, "segments", "report.html")).href);
  for (const [name, ends] of Object.entries(shots)) {
    const [top, bottom] = await Promise.all(ends.map((end) => page.locator(end).boundingBox()));
    if (!top || !bottom) throw new Error(`The report does not show ${ends.join(" and ")}`);
    const height = bottom.y + bottom.height - top.y + 2 * MARGIN;
    const clip = { x: 0, y: top.y - MARGIN, width: WIDTH, height };
    await page.screenshot({
      path: join(ROOT, "docs/pictures", `${name}.png`),
      clip,
      fullPage: true,
    });
  }
}
