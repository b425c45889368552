import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import path from "node:path";
import { ROOT } from "./samples.js";

/**
 * Writes the declarations that a user installs, which lack all that is marked internal, into a
 * folder of `.cache`. Returns the path of their entry.
 */
export function emitDeclarations(name: string): string {
  const folder = path.join(ROOT, ".cache", name);
  rmSync(folder, { recursive: true, force: true });
  const tsc = path.join(ROOT, "node_modules/typescript/bin/tsc");
  const flags = ["-p", "tsconfig.build.json", "--emitDeclarationOnly", "--outDir", folder];
  execFileSync(process.execPath, [tsc, ...flags], { cwd: ROOT, stdio: "inherit" });
  return path.join(folder, "index.d.ts");
}
