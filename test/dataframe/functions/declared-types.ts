import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import ts from "typescript";

const CASES = fileURLToPath(new URL("cases/", import.meta.url));
const NULLABLE = ".nullable.ts";

/** A type as the compiler sees it. `parts` are an array's element, a struct's fields and so on. */
export interface Shape {
  kinds: string[];
  nullable: boolean;
  /** Absent for a struct whose fields are unknown. */
  parts?: Record<string, Shape>;
}

export interface DeclaredCase {
  source: string;
  shape: Shape;
}

/** By name of the exported list, each case with the type that the compiler gives it. */
export type DeclaredCases = Record<string, DeclaredCase[]>;

/** Compiles the case files twice: as they are, and with every input nullable. */
export function readDeclaredTypes() {
  const files = readdirSync(CASES).map((name) => CASES + name);
  const nullableFiles = files.map((file) => file + NULLABLE);
  const program = compile([...files, ...nullableFiles]);
  const errors = [...files, ...nullableFiles]
    .flatMap((file) => program.getSemanticDiagnostics(program.getSourceFile(file)))
    .map(
      ({ file, start = 0, messageText }) =>
        `${file?.text.slice(start, start + 50)}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
    );
  return {
    errors,
    declared: readCases(program, files),
    nullable: readCases(program, nullableFiles),
  };
}

function compile(files: string[]) {
  const options = {
    strict: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    lib: ["lib.es2023.d.ts"],
    types: [],
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (file) =>
    file.endsWith(NULLABLE)
      ? ts.sys
          .readFile(file.slice(0, -NULLABLE.length))
          ?.replace("{ Inputs }", "{ NullableInputs as Inputs }")
      : ts.sys.readFile(file);
  return ts.createProgram(files, options, host);
}

function readCases(program: ts.Program, files: string[]): DeclaredCases {
  const checker = program.getTypeChecker();
  const lists = files
    .flatMap((file) => program.getSourceFile(file)?.statements ?? [])
    .filter(ts.isVariableStatement)
    .flatMap((statement) => statement.declarationList.declarations);
  return Object.fromEntries(
    lists.flatMap(({ name, initializer }) => {
      if (!initializer || !ts.isArrowFunction(initializer)) return [];
      const cases = (initializer.body as ts.ArrayLiteralExpression).elements.map((element) => ({
        source: element.getText().replace(/\s+/g, " "),
        shape: columnShape(checker, checker.getTypeAtLocation(element)),
      }));
      return [[name.getText(), cases]];
    }),
  );
}

function columnShape(checker: ts.TypeChecker, column: ts.Type): Shape {
  const get = (type: ts.Type, name: string) => {
    const symbol = type.getProperty(name);
    if (!symbol) throw new Error(`${checker.typeToString(type)} has no ${name}`);
    return checker.getTypeOfSymbol(symbol);
  };
  const shapes = (type: ts.Type, names = type.getProperties().map(({ name }) => name)) =>
    names.length > 0
      ? Object.fromEntries(names.map((name) => [name, shape(get(type, name))]))
      : undefined;
  const shape = (type: ts.Type): Shape => {
    // A generator's columns are compared like the fields of a struct.
    if (type.getProperty("columns"))
      return { kinds: ["struct"], nullable: false, parts: shapes(get(type, "columns")) };
    const kinds = checker.typeToString(get(type, "kind")).replaceAll('"', "").split(" | ");
    const nullable = checker.typeToString(get(type, "nullable")) !== "false";
    if (type.getProperty("byName")) return { kinds, nullable, parts: shapes(get(type, "byName")) };
    return {
      kinds,
      nullable,
      parts: shapes(
        type,
        ["element", "key", "value"].filter((name) => type.getProperty(name)),
      ),
    };
  };
  return shape(get(get(column, "~types"), "type"));
}
