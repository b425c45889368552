import { readFileSync } from "node:fs";

const { compilerOptions } = JSON.parse(
  readFileSync(new URL("../tsconfig.json", import.meta.url), "utf8"),
) as { compilerOptions: { paths: Record<string, [string]> } };

/** What users import, from `paths` in tsconfig.json. A `stem` is its file in `src`, less ".ts". */
export const ENTRY_POINTS = Object.entries(compilerOptions.paths).map(([name, [file]]) => ({
  name,
  stem: file.replace(/^\.\/src\/|\.ts$/g, ""),
}));
