import { readdir, readFile } from "node:fs/promises";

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
