import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { SourceMap, type SourceMapPayload } from "node:module";
import { dirname, resolve } from "node:path";
import type * as esbuild from "esbuild";
import { InputError } from "../../common/input-error.js";
import { causeOf } from "../../common/wording.js";
import type { ModuleExport } from "./modules.js";

export const OLDEST_NODE = 20;

/** A file for the executors. Its name comes from its content, so that it is sent once. */
export interface Upload {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** An ES module. `locate` gives the user's own `file:line:column` for a place in it, from 0. */
export interface Code extends Upload {
  locate(line: number, column: number): string | undefined;
}

/** What CommonJS packages expect to find, and an ES module lacks. */
const COMMON_JS =
  'const require = (await import("node:module")).createRequire(process.cwd() + "/");';

export function uploadOf(kind: string, bytes: Uint8Array, ending = ""): Upload {
  const hash = createHash("sha256").update(bytes).digest("hex").slice(0, 24);
  return { name: `${kind}-${hash}${ending}`, bytes };
}

export async function moduleCode({ path, isBundled }: ModuleExport): Promise<Code> {
  try {
    if (!isBundled) return await bundle(path);
    const upload = uploadOf("code", await readFile(path), ".mjs");
    return { ...upload, locate: (line, column) => `${path}:${line + 1}:${column + 1}` };
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    const first = (cause as Partial<esbuild.BuildFailure>).errors?.at(0);
    const place = first?.location ? ` (${first.location.file}:${first.location.line})` : "";
    const reason = first ? first.text + place : causeOf(cause);
    throw new InputError(`The module ${path} cannot be sent: ${reason}`, { cause });
  }
}

/** The source and its place for a place in generated code, from 0. */
export function originOf(map: object, line: number, column: number): [string, string] | undefined {
  const entry = new SourceMap(map as SourceMapPayload).findEntry(line, column);
  if (!("originalSource" in entry) || !entry.originalSource) return undefined;
  return [entry.originalSource, `:${entry.originalLine + 1}:${entry.originalColumn + 1}`];
}

async function bundle(path: string): Promise<Code> {
  const { build } = await loadBundler();
  const folder = dirname(path);
  const { outputFiles } = await build({
    entryPoints: [path],
    outfile: resolve(folder, "bundle.mjs"),
    write: false,
    bundle: true,
    platform: "node",
    format: "esm",
    target: `node${OLDEST_NODE}`,
    banner: { js: COMMON_JS },
    define: { __dirname: "import.meta.dirname", __filename: "import.meta.filename" },
    sourcemap: "external",
    sourcesContent: false,
    logLevel: "silent",
  });
  const [map, code] = [".map", ".mjs"].flatMap((ending) =>
    outputFiles.filter((file) => file.path.endsWith(ending)),
  );
  return {
    ...uploadOf("code", code.contents, ".mjs"),
    locate(line, column) {
      const origin = originOf(JSON.parse(map.text) as object, line, column);
      return origin && resolve(folder, origin[0]) + origin[1];
    },
  };
}

async function loadBundler(): Promise<typeof esbuild> {
  // It is a native program, which breaks inside a bundle. No bundler follows a computed name.
  const name = ["es", "build"].join("");
  try {
    return (await import(name)) as typeof esbuild;
  } catch (cause) {
    throw new InputError(
      "fromModule needs the package esbuild, which a bundle does not hold. Install it beside the bundle, or bundle the module yourself and pass { bundled: true }",
      { cause },
    );
  }
}
