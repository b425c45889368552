import { readdir, readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";

/**
 * The files that the code reads, by their paths in the package: the kernel's jar and the presets.
 * The build replaces this module with one that holds their bytes, so that they go into a bundle.
 */
export async function packageFiles(): Promise<Record<string, Buffer>> {
  const root = new URL("../../", import.meta.url);
  const presets = (await readdir(new URL("spark-conf", root))).map((name) => `spark-conf/${name}`);
  const entries = ["kernel/sparkwright-kernel.jar", ...presets].map(
    async (path) => [path, await readFile(new URL(path, root))] as const,
  );
  return Object.fromEntries(await Promise.all(entries));
}

/** The scripts that executors run, by their sources in `src`. */
export const SCRIPTS = { worker: "dataframe/udf/worker/main.ts", scorer: "model.ts" };
export type ScriptName = keyof typeof SCRIPTS;

const bundling: Partial<Record<ScriptName, Promise<Uint8Array>>> = {};

/** One of those scripts as one file. It is embedded likewise. */
export function executorScript(name: ScriptName): Promise<Uint8Array> {
  return (bundling[name] ??= import("esbuild").then(async ({ build }) => {
    const { outputFiles } = await build({
      entryPoints: [fileURLToPath(new URL(`../${SCRIPTS[name]}`, import.meta.url))],
      write: false,
      bundle: true,
      minifyWhitespace: true,
      platform: "node",
      format: "esm",
      target: "node20",
    });
    return outputFiles[0].contents;
  }));
}
