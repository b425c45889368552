import { readdirSync } from "node:fs";
import path from "node:path";
import { ROOT } from "./samples.js";

const docs = readdirSync(path.join(ROOT, "docs")).filter((name) => name.endsWith(".md"));

/** The README, the changelog and the docs, as paths from the project's root. */
export const PAGES = ["README.md", "CHANGELOG.md", ...docs.map((name) => `docs/${name}`)];
