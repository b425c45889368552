// Runs the type tests, and holds a long chain of operations to a budget of type instantiations.
import path from "node:path";
import ts from "typescript";

/** Instantiations for test/types/long-chain.ts. Raise it only for a change that is worth it. */
const BUDGET = 750_000;

const folder = path.resolve(import.meta.dirname, "../test/types");
const longChain = path.join(folder, "long-chain.ts");

const { config } = ts.readConfigFile(path.join(folder, "tsconfig.json"), ts.sys.readFile);
const { fileNames, options, errors } = ts.parseJsonConfigFileContent(config, ts.sys, folder);
const program = ts.createProgram(fileNames, options);

// Only the tests are checked: `npm run typecheck` covers the source that they import.
function check(fileName: string): ts.Diagnostic[] {
  const file = program.getSourceFile(fileName);
  if (!file) throw new Error(`${fileName} is missing`);
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
}

// The chain goes first, so that its count does not depend on what other tests leave in the caches.
const diagnostics = [...errors, ...check(longChain)];
const instantiations = program.getInstantiationCount();
diagnostics.push(...fileNames.filter((name) => path.resolve(name) !== longChain).flatMap(check));

process.stderr.write(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
console.log(`${fileNames.length} files of type tests, ${diagnostics.length} errors`);
console.log(`The long chain took ${instantiations} instantiations, of a budget of ${BUDGET}`);
if (diagnostics.length > 0 || instantiations > BUDGET) process.exitCode = 1;
