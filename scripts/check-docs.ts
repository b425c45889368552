// Type-checks every ts block of the README and the docs, each as a module of its own.
import { readFileSync } from "node:fs";
import path from "node:path";
import { PAGES } from "./pages.js";
import { compileSamples, ROOT } from "./samples.js";

const BLOCK = /^ *```(?:ts|typescript)\n(.*?)^ *```$/gms;

/** Empty lines before each block make the compiler's line numbers those of the page. */
function samplesOf(page: string): [fileName: string, code: string][] {
  const text = readFileSync(path.join(ROOT, page), "utf8");
  return [...text.matchAll(BLOCK)].map(({ index, 1: code }, number) => {
    const linesBefore = text.slice(0, index).split("\n").length;
    return [path.join(ROOT, `${page}.${number + 1}.ts`), "\n".repeat(linesBefore) + code];
  });
}

const samples = new Map(PAGES.flatMap(samplesOf));
const errors = compileSamples(samples);
console.log(`${samples.size} samples, ${errors} errors`);
if (errors > 0 || samples.size === 0) process.exitCode = 1;
