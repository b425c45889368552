import path from "node:path";
import ts from "typescript";

export const ROOT = path.resolve(import.meta.dirname, "..");

/**
 * Type-checks modules that exist only as text, prints their errors and counts them. A sample from
 * the file `x` is named `x.1.ts`, `x.2.ts` and so on, and its errors are reported as those of `x`.
 */
export function compileSamples(
  samples: ReadonlyMap<string, string>,
  overrides: ts.CompilerOptions = {},
): number {
  const { config } = ts.readConfigFile(path.join(ROOT, "tsconfig.json"), ts.sys.readFile);
  const options = { ...ts.parseJsonConfigFileContent(config, ts.sys, ROOT).options, ...overrides };
  const host = ts.createCompilerHost(options);
  host.readFile = (fileName) => samples.get(path.resolve(fileName)) ?? ts.sys.readFile(fileName);
  const program = ts.createProgram([...samples.keys()], options, host);

  // Only the samples are checked: `npm run typecheck` covers the source that they import.
  const diagnostics = [...samples.keys()].flatMap((fileName) => {
    const file = program.getSourceFile(fileName);
    if (!file) throw new Error(`${fileName} was not compiled`);
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
  });
  process.stderr.write(ts.formatDiagnostics(diagnostics, host).replace(/\.\d+\.ts\(/g, "("));
  return diagnostics.length;
}
