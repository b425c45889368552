// Type-checks every ts block of the README and the docs, each as a module of its own.
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import ts from "typescript";

const BLOCK = /^ *```(?:ts|typescript)\n(.*?)^ *```$/gms;

const root = path.resolve(import.meta.dirname, "..");
const pages = ["README.md", ...readdirSync(path.join(root, "docs")).map((name) => `docs/${name}`)];

/** Empty lines before each block make the compiler's line numbers those of the page. */
function samplesOf(page: string): [fileName: string, code: string][] {
  const text = readFileSync(path.join(root, page), "utf8");
  return [...text.matchAll(BLOCK)].map(({ index, 1: code }, number) => {
    const linesBefore = text.slice(0, index).split("\n").length;
    return [path.join(root, `${page}.${number + 1}.ts`), "\n".repeat(linesBefore) + code];
  });
}

const samples = new Map(pages.filter((page) => page.endsWith(".md")).flatMap(samplesOf));
const { config } = ts.readConfigFile(path.join(root, "tsconfig.json"), ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
const host = ts.createCompilerHost(options);
host.readFile = (fileName) => samples.get(path.resolve(fileName)) ?? ts.sys.readFile(fileName);
const program = ts.createProgram([...samples.keys()], options, host);

// Only the samples are checked: `npm run typecheck` covers the source that they import.
const diagnostics = [...samples.keys()].flatMap((fileName) => {
  const file = program.getSourceFile(fileName);
  if (!file) throw new Error(`${fileName} was not compiled`);
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
});

process.stderr.write(ts.formatDiagnostics(diagnostics, host).replace(/\.md\.\d+\.ts/g, ".md"));
console.log(`${samples.size} samples, ${diagnostics.length} errors`);
if (diagnostics.length > 0 || samples.size === 0) process.exitCode = 1;
