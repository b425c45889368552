// Runs the type tests, and holds a long chain of operations to a budget of type instantiations.
import path from "node:path";
import ts from "typescript";

/** Instantiations for test/types/long-chain.ts. Raise it only for a change that is worth it. */
const BUDGET = 750_000;

/** In characters, of which the type of a frame of four columns takes half. */
const LONGEST_MESSAGE = 350;

const folder = path.resolve(import.meta.dirname, "../test/types");
const longChain = path.join(folder, "long-chain.ts");
const messages = path.join(folder, "messages.ts");

const { config } = ts.readConfigFile(path.join(folder, "tsconfig.json"), ts.sys.readFile);
const { fileNames, options, errors } = ts.parseJsonConfigFileContent(config, ts.sys, folder);
const program = ts.createProgram(fileNames, options);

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

// The chain goes first, so that its count does not depend on what other tests leave in the caches.
const diagnostics = [...errors, ...check(longChain)];
const instantiations = program.getInstantiationCount();
const others = fileNames.filter((name) => ![longChain, messages].includes(path.resolve(name)));
diagnostics.push(...others.flatMap(check));
const wrong = wrongMessages();

process.stderr.write(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
process.stderr.write(wrong.join(""));
const errorCount = diagnostics.length + wrong.length;
console.log(`${fileNames.length} files of type tests, ${errorCount} errors`);
console.log(`The long chain took ${instantiations} instantiations, of a budget of ${BUDGET}`);
if (errorCount > 0 || instantiations > BUDGET) process.exitCode = 1;
