// Runs the type tests, and holds long chains of operations to a budget of type instantiations.
import path from "node:path";
import ts from "typescript";
import { CHAINS, chainSource } from "./type-chains.js";

/** Instantiations for each chain on a wide schema. Raise it only for a change that is worth it. */
const BUDGET = 750_000;

/** In characters, of which the type of a frame of four columns takes half. */
const LONGEST_MESSAGE = 350;

const folder = path.resolve(import.meta.dirname, "../test/types");
const longChain = path.join(folder, "long-chain.ts");
const messages = path.join(folder, "messages.ts");

const { config } = ts.readConfigFile(path.join(folder, "tsconfig.json"), ts.sys.readFile);
const { fileNames, options, errors } = ts.parseJsonConfigFileContent(config, ts.sys, folder);
const chainFile = (name: string): string => path.join(folder, `${name}.generated.ts`);
const generated = new Map(CHAINS.map((chain) => [chainFile(chain.name), chainSource(chain)]));
const host = ts.createCompilerHost(options);
host.readFile = (fileName) => generated.get(path.resolve(fileName)) ?? ts.sys.readFile(fileName);
const program = ts.createProgram([...fileNames, ...generated.keys()], options, host);

// Only the tests are checked: `npm run typecheck` covers the source that they import.
function check(fileName: string): ts.Diagnostic[] {
  const file = program.getSourceFile(fileName);
  if (!file) throw new Error(`${fileName} is missing`);
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
}

/** The lines that say which words their error must have, and do not get one short line with them. */
function wrongMessages(): string[] {
  const { text } = program.getSourceFile(messages) as ts.SourceFile;
  const found = check(messages);
  return [...text.matchAll(/^.* \/\/ Says: (.+)$/gm)].flatMap(({ 0: line, 1: words, index }) => {
    const said = found
      .filter(({ start = 0 }) => start >= index && start < index + line.length)
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"))
      .join("\n");
    const isRight = said.includes(words) && !said.includes("\n") && said.length <= LONGEST_MESSAGE;
    return isRight ? [] : [`${line}\ngot: ${said}\n`];
  });
}

// The chains go first, so that their counts do not depend on what other tests leave in the caches.
const diagnostics = [...errors];
const counts = [longChain, ...generated.keys()].map((fileName) => {
  const before = program.getInstantiationCount();
  diagnostics.push(...check(fileName));
  return { name: path.basename(fileName), count: program.getInstantiationCount() - before };
});
const others = fileNames.filter((name) => ![longChain, messages].includes(path.resolve(name)));
diagnostics.push(...others.flatMap(check));
const wrong = wrongMessages();

process.stderr.write(ts.formatDiagnostics(diagnostics, host));
process.stderr.write(wrong.join(""));
const errorCount = diagnostics.length + wrong.length;
console.log(`${fileNames.length} files of type tests, ${errorCount} errors`);
for (const { name, count } of counts)
  console.log(`${name} took ${count} instantiations, of a budget of ${BUDGET}`);
if (errorCount > 0 || counts.some(({ count }) => count > BUDGET)) process.exitCode = 1;
