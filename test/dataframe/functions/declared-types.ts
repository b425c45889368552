import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import type { DataType } from "../../../src/dataframe/index.js";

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

export function compile(files: string[]) {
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
  return shapeOf(checker, propertyOf(checker, propertyOf(checker, column, "~types"), "type"));
}

export function propertyOf(checker: ts.TypeChecker, type: ts.Type, name: string): ts.Type {
  const symbol = type.getProperty(name);
  if (!symbol) throw new Error(`${checker.typeToString(type)} has no ${name}`);
  return checker.getTypeOfSymbol(symbol);
}

export function shapeOf(checker: ts.TypeChecker, type: ts.Type): Shape {
  if (type.flags & ts.TypeFlags.Any) return { kinds: ["unknown"], nullable: true };
  const get = (name: string) => propertyOf(checker, type, name);
  const shapes = (of: ts.Type, names = of.getProperties().map(({ name }) => name)) =>
    names.length > 0
      ? Object.fromEntries(
          names.map((name) => [name, shapeOf(checker, propertyOf(checker, of, name))]),
        )
      : undefined;
  // A generator's columns are compared like the fields of a struct.
  if (type.getProperty("columns")) {
    return { kinds: ["struct"], nullable: false, parts: shapes(get("columns")) };
  }
  const kind = get("kind");
  const kinds = (kind.isUnion() ? kind.types : [kind]).map(
    (one) => (one as ts.StringLiteralType).value,
  );
  const nullable = checker.typeToString(get("nullable")) !== "false";
  if (type.getProperty("byName")) return { kinds, nullable, parts: shapes(get("byName")) };
  const partNames = ["element", "key", "value"].filter((name) => type.getProperty(name));
  return { kinds, nullable, parts: shapes(type, partNames) };
}

export function partsOf(type: DataType): Record<string, DataType> {
  if (type.kind === "array") return { element: type.element };
  if (type.kind === "map") return { key: type.key, value: type.value };
  return type.kind === "struct" ? type.byName : {};
}
