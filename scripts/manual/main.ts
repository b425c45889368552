// Writes the manual's printed output and pictures, by running the built product.
// Usage: npm run manual [-- --check] [-- --yarn]
//   --check  changes nothing, and fails if a page or a chart differs from what the product gives
//   --yarn   also runs the commands that need YARN, on a Hadoop that it starts
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { ROOT } from "../samples.js";
import { runWithScratch } from "../scratch.js";
import { drawCharts } from "./charts.js";
import { photographReport } from "./screenshots.js";
import { Shell } from "./shell.js";
import { replay, withoutNoise } from "./transcripts.js";

/** The commands of a page run in order, in a folder of its own. */
const PAGES = ["README.md", "docs/getting-started.md", "docs/choosing.md"];

const { values: flags } = parseArgs({
  options: { check: { type: "boolean" }, yarn: { type: "boolean" } },
});

async function publish(path: string, text: string): Promise<void> {
  if (!flags.check) return writeFile(join(ROOT, path), text);
  const lines = (whole: string): string[] => withoutNoise(whole).split("\n");
  const [shown, found] = [lines(await readFile(join(ROOT, path), "utf8")), lines(text)];
  const at = [...found, undefined].findIndex((line, index) => line !== shown[index]);
  if (at < 0) return;
  console.error(`${path}:${at + 1} is out of date. Run npm run manual.`);
  console.error(`It has: ${shown[at]?.slice(0, 200)}\nIt needs: ${found[at]?.slice(0, 200)}`);
  process.exitCode = 1;
}

await runWithScratch(async (scratch) => {
  await using shell = await Shell.start(scratch, { yarn: Boolean(flags.yarn) });
  for (const page of PAGES) {
    const folder = await shell.newFolder(page);
    await publish(page, await replay(await readFile(join(ROOT, page), "utf8"), shell, folder));
    if (!flags.check) await photographReport(page, folder);
  }
  for (const [name, svg] of Object.entries(await drawCharts(shell.remote, scratch))) {
    await publish(`docs/pictures/${name}.svg`, svg);
  }
});
