// Checks that each link and picture of the README and the docs leads to a file, and to its heading.
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { PAGES } from "./pages.js";
import { ROOT } from "./samples.js";

const LINK = /(?:\]\(|src=")(?!\w+:)([^)"#\s]*)(?:#([^)\s]+))?[)"]/g;

function proseOf(file: string): string {
  return readFileSync(file, "utf8").replace(/^ *```.*?^ *```/gms, "");
}

/** As GitHub spells them. */
function anchorsOf(file: string): string[] {
  return [...proseOf(file).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

for (const page of PAGES) {
  const from = path.join(ROOT, page);
  for (const [link, target, anchor] of proseOf(from).matchAll(LINK)) {
    const file = target ? path.join(from, "..", target) : from;
    if (existsSync(file) && (!anchor || anchorsOf(file).includes(anchor))) continue;
    console.error(`${page} has a broken link: ${link}`);
    process.exitCode = 1;
  }
}
