import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import path from "node:path";
import { ENTRY_POINTS } from "./entry-points.js";
import { ROOT } from "./samples.js";

/**
 * Writes the declarations that a user installs, which lack all that is marked internal, into a
 * folder of `.cache`. Returns each entry point's file, as the compiler's `paths` does.
 */
export function emitDeclarations(name: string): Record<string, string[]> {
  const folder = path.join(ROOT, ".cache", name);
  rmSync(folder, { recursive: true, force: true });
  const tsc = path.join(ROOT, "node_modules/typescript/bin/tsc");
  const flags = ["-p", "tsconfig.build.json", "--emitDeclarationOnly", "--outDir", folder];
  execFileSync(process.execPath, [tsc, ...flags], { cwd: ROOT, stdio: "inherit" });
  return Object.fromEntries(
    ENTRY_POINTS.map(({ name, stem }) => [name, [path.join(folder, `${stem}.d.ts`)]]),
  );
}
