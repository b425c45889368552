// Checks that each public method's hover has a sentence and an example, and type-checks the examples.
import path from "node:path";
import ts from "typescript";
import { emitDeclarations } from "./declarations.js";
import { ENTRY_POINTS } from "./entry-points.js";
import { compileSamples, ROOT } from "./samples.js";

/** What an example may use without declaring it, beside everything that the package exports. */
const GIVEN = `
declare const spark: SparkSession;
const sales = spark.emptyDataFrame({
  id: T.notNull(T.long), region: T.string, day: T.date,
  visits: T.int, spend: T.double, price: T.decimal(9, 2),
});
const regions = spark.emptyDataFrame({ region: T.string, size: T.int });
const people = spark.emptyDataFrame({
  lastSale: T.long, tags: T.array(T.string),
  address: T.struct({ city: T.string, point: T.struct({ x: T.double, y: T.double }) }),
});
const merge = sales.mergeInto("sales", "true");
const events = spark.readStream.schema({ id: T.long, region: T.string, at: T.timestamp }).json("in");
const query = await events.writeStream.start();
declare const model: Model<"visits" | "spend">;
`;

/** Users meet these through other types, and cannot import them. */
const UNEXPORTED = ["Branches", "MergeActions", "Observed", "UdfRegistration"];

const entryFile = (stem: string): string => path.join(ROOT, "src", `${stem}.ts`);
const program = ts.createProgram(
  ENTRY_POINTS.map(({ stem }) => entryFile(stem)),
  { module: ts.ModuleKind.NodeNext, types: [] },
);
const checker = program.getTypeChecker();
const sources = program.getSourceFiles().filter(({ fileName }) => isOurs(fileName));
const exported = ENTRY_POINTS.flatMap(({ name: from, stem }) => {
  const module = checker.getSymbolAtLocation(program.getSourceFile(entryFile(stem)) as ts.Node);
  return checker.getExportsOfModule(module as ts.Symbol).map((symbol) => ({
    from,
    name: symbol.name,
    target: symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
  }));
});

/** Imports every value. Where two entry points share a name, the one beside the file wins, or the first. */
function importsFor(fileName: string): string {
  const isBeside = ({ from }: { from: string }): boolean =>
    fileName.startsWith(path.join(ROOT, from.replace(/^sparkwright(?=\/)/, "src"), "/"));
  const values = exported.filter(({ target }) => target.flags & ts.SymbolFlags.Value);
  const chosen = new Map(
    [...values.toReversed(), ...values.filter(isBeside)].map(({ name, from }) => [name, from]),
  );
  return [...chosen].map(([name, from]) => `import { ${name} } from "${from}";`).join("");
}

function isOurs(fileName: string): boolean {
  return path.resolve(fileName).startsWith(path.join(ROOT, "src"));
}

function publicMethods(): Set<ts.Symbol> {
  const unexported = sources
    .flatMap(({ statements }) => [...statements])
    .filter((node) => ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node))
    .filter(({ name }) => UNEXPORTED.includes(name?.text ?? ""))
    .map((node) => checker.getTypeAtLocation(node));
  const classes = exported
    .filter(({ target }) => target.flags & ts.SymbolFlags.Class)
    .flatMap(({ target }) => [
      checker.getDeclaredTypeOfSymbol(target),
      checker.getTypeOfSymbol(target),
    ]);
  return new Set(
    [...classes, ...unexported].flatMap((type) => type.getProperties()).filter(isPublicMethod),
  );
}

function isPublicMethod(member: ts.Symbol): boolean {
  const [declaration] = member.declarations ?? [];
  return (
    (member.flags & (ts.SymbolFlags.Method | ts.SymbolFlags.GetAccessor)) !== 0 &&
    isOurs(declaration.getSourceFile().fileName) &&
    /^[a-z]/.test(member.name) &&
    !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier) &&
    !hasTag(member, "internal")
  );
}

function hasTag(member: ts.Symbol, tag: string): boolean {
  return member.getJsDocTags().some(({ name }) => name === tag);
}

/** A file's examples as one module. Each is a block on the lines that it has in the file. */
function examplesOf({ fileName, text }: ts.SourceFile): [fileName: string, code: string][] {
  const lines = text.split("\n").map(() => "");
  for (const { index, 1: example } of text.matchAll(/\* @example\n([^]*?)\s*\*(?:\/| @)/g)) {
    const code = `{\n${example.replace(/^ *\*/gm, "")}\n}`.split("\n");
    lines.splice(text.slice(0, index).split("\n").length - 1, code.length, ...code);
  }
  if (lines.every((line) => line === "")) return [];
  const imports = importsFor(fileName);
  return [[`${fileName}.1.ts`, (imports + GIVEN).replaceAll("\n", "") + lines.join("\n")]];
}

const methods = [...publicMethods()];
const bare = methods.filter((method) => {
  const sentence = ts.displayPartsToString(method.getDocumentationComment(checker));
  return !sentence.trim().endsWith(".") || !hasTag(method, "example");
});
for (const { name, declarations } of bare) {
  const file = path.relative(ROOT, declarations?.[0].getSourceFile().fileName ?? "");
  console.error(`${file}: the hover of ${name} needs a sentence and an @example`);
}
const errors = compileSamples(new Map(sources.flatMap(examplesOf)), {
  verbatimModuleSyntax: false,
  // An example that leans on an internal member compiles against the source, but not for a user.
  paths: emitDeclarations("hover-declarations"),
});
console.log(
  `${methods.length} methods, ${bare.length} without a full hover, ${errors} errors in examples`,
);
if (errors > 0 || bare.length > 0 || methods.length === 0) process.exitCode = 1;
