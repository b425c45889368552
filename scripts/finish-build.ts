// Runs after tsc. Puts the package's files into the code, and bundles it for jest and the CLI.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { build } from "esbuild";
import {
  executorScript,
  packageFiles,
  SCRIPTS,
  type ScriptName,
} from "../src/common/package-files.js";
import { ENTRY_POINTS } from "./entry-points.js";

const root = path.resolve(import.meta.dirname, "..");
const inDist = (name: string): string => path.join(root, "dist", name);

interface Manifest {
  type?: string;
  exports?: unknown;
  dependencies: Record<string, string>;
}

function manifestOf(folder: string): Manifest {
  return JSON.parse(readFileSync(path.resolve(root, folder, "package.json"), "utf8")) as Manifest;
}

/** A bundler follows imports and nothing else, so the bytes must be in a module. */
async function embedPackageFiles(): Promise<void> {
  const entries = Object.entries(await packageFiles()).map(
    ([name, bytes]) =>
      `    ${JSON.stringify(name)}: Buffer.from("${bytes.toString("base64")}", "base64"),\n`,
  );
  const code = `export async function packageFiles() {\n  return {\n${entries.join("")}  };\n}\n`;
  const scripts: Record<string, string> = {};
  for (const name of Object.keys(SCRIPTS) as ScriptName[]) {
    scripts[name] = Buffer.from(await executorScript(name)).toString("base64");
  }
  const worker = `export async function executorScript(name) {\n  return Buffer.from(${JSON.stringify(scripts)}[name], "base64");\n}\n`;
  writeFileSync(inDist("common/package-files.js"), code + worker);
}

/**
 * By default jest can load no ES module, so the libraries that are nothing else are built in. The
 * entry points share one bundle, and so their classes, and each runs only the modules that it needs.
 */
async function buildCommonJs(): Promise<void> {
  const external = Object.keys(manifestOf(".").dependencies).filter((name) => {
    const { type, exports } = manifestOf(`node_modules/${name}`);
    return type !== "module" || JSON.stringify(exports ?? {}).includes('"require"');
  });
  const loaders = ENTRY_POINTS.map(
    ({ stem }) => `exports["${stem}"] = () => require("./${stem}.js");`,
  );
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    stdin: { contents: loaders.join("\n"), resolveDir: inDist(".") },
    bundle: true,
    platform: "node",
    format: "cjs",
    external,
    supported: { "dynamic-import": false },
    logOverride: { "empty-import-meta": "error" },
    preserveSymlinks: true,
    metafile: true,
    write: false,
  });
  writeFileSync(inDist("bundle.cjs"), outputFiles[0].text);
  writeFileSync(inDist("bundle.cjs.LICENSES.txt"), licencesOf(Object.keys(metafile.inputs)));
  for (const { stem } of ENTRY_POINTS) {
    const bundle = `./${"../".repeat(stem.split("/").length - 1)}bundle.cjs`;
    writeFileSync(inDist(`${stem}.cjs`), `module.exports = require("${bundle}")["${stem}"]();\n`);
    writeFileSync(inDist(`${stem}.d.cts`), `export * from "./${path.basename(stem)}.js";\n`);
  }
}

/**
 * Node takes a second to find and load the thousand modules of a job, and half that for one file.
 * Programs import the library, which stays in modules so that they share its dependencies.
 */
async function bundleCommandLine(): Promise<void> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: [inDist("cli/main.js")],
    bundle: true,
    platform: "node",
    format: "esm",
    external: ["esbuild"],
    banner: {
      js: 'const require = (await import("node:module")).createRequire(import.meta.url);',
    },
    preserveSymlinks: true,
    metafile: true,
    write: false,
  });
  rmSync(inDist("cli"), { recursive: true });
  mkdirSync(inDist("cli"));
  writeFileSync(inDist("cli/main.js"), outputFiles[0].text, { mode: 0o755 });
  writeFileSync(inDist("cli/main.js.LICENSES.txt"), licencesOf(Object.keys(metafile.inputs)));
}

function licencesOf(inputs: readonly string[]): string {
  const folders = inputs.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  const notices = [...new Set(folders)].flatMap((folder) =>
    readdirSync(path.join(root, folder))
      .filter((name) => /^licen[cs]e/i.test(name))
      .map(
        (name) =>
          `${path.basename(folder)}\n\n${readFileSync(path.join(root, folder, name), "utf8")}`,
      ),
  );
  return notices.join("\n\n");
}

await embedPackageFiles();
await buildCommonJs();
await bundleCommandLine();
