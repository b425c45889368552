import { fileURLToPath } from "node:url";
import { describe, expect, test } from "@jest/globals";
import ts from "typescript";
import type { DataFrame, DataType, Field } from "../../../src/dataframe/index.js";
import { useSpark } from "../../support/index.js";
import { compile, partsOf, propertyOf, shapeOf, type Shape } from "../functions/declared-types.js";
import { isAtLeast } from "../functions/inputs.js";
import * as LISTS from "./cases.js";
import { inputsOf } from "./inputs.js";

type List = keyof typeof LISTS;

const CASES = fileURLToPath(new URL("cases.ts", import.meta.url));
const CLASH = /^'(.*)' is on both sides/;

/** Their types are the caller's word, or they need a server, files or streams that other tests have. */
const CHECKED_ELSEWHERE = [
  "assume",
  "dropDuplicatesWithinWatermark",
  "mapGroups",
  "mapInArrow",
  "mapPartitions",
  "metadataColumn",
  "withWatermark",
  "writeStream",
];

const spark = useSpark();
const program = compile([CASES]);
const checker = program.getTypeChecker();
const file = program.getSourceFile(CASES) as ts.SourceFile;

/** The expression of each case in a list. */
function casesOf(list: List): ts.Node[] {
  const lists = file.statements
    .filter(ts.isVariableStatement)
    .flatMap((s) => s.declarationList.declarations);
  const { body } = lists.find(({ name }) => name.getText() === list)
    ?.initializer as ts.ArrowFunction;
  return (body as ts.ArrayLiteralExpression).elements.map((one) => (one as ts.ArrowFunction).body);
}

test("the cases compile, and call every method that gives a frame or a column", () => {
  const errors = program.getSemanticDiagnostics(file);
  expect(
    errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " ")),
  ).toEqual([]);
  const classes = program
    .getSourceFiles()
    .filter(({ fileName }) =>
      /dataframe\/(frame\/|column\/column|session\/table-functions)/.test(fileName),
    )
    .flatMap(({ statements }) => statements.filter(ts.isClassDeclaration));
  const methods = classes
    .flatMap(({ members }) =>
      members.filter((member) => ts.isMethodDeclaration(member) || ts.isGetAccessor(member)),
    )
    .filter((method) => !/@internal|\b(private|protected) /.test(method.getFullText()))
    .filter(
      ({ type }) =>
        type && !/^(Promise|Async|never|string|DataFrameW|MergeInto)|Stat/.test(type.getText()),
    )
    .map(({ name }) => name.getText());
  expect(methods.length).toBeGreaterThan(100);
  const uncalled = methods.filter((name) => !new RegExp(`\\.${name}\\b`).test(file.text));
  expect([...new Set(uncalled)].sort()).toEqual(CHECKED_ELSEWHERE);
});

describe.each(Object.keys(LISTS) as List[])("%s types", (list) => {
  test("agree with the server's schemas", async () => {
    const cases = casesOf(list);
    const faults = LISTS[list](inputsOf(spark())).map(async (build, index) => {
      try {
        const found = await faultsOf(
          build() as DataFrame,
          checker.getTypeAtLocation(cases[index]),
          list,
        );
        return found.map((fault) => `${cases[index].getText().slice(0, 80)}: ${fault}`);
      } catch (error) {
        if (/needs Spark 4/.test(String(error))) return [];
        throw error;
      }
    });
    expect((await Promise.all(faults)).flat()).toEqual([]);
  });
});

async function faultsOf(frame: DataFrame, type: ts.Type, list: List): Promise<string[]> {
  const schema = propertyOf(checker, propertyOf(checker, type, "~schema"), "schema");
  const { fields } = await frame.schema();
  const rows = list === "narrower" ? await frame.collect() : [];
  const declared = schema.getProperties().map(({ name }) => name);
  const isOpen = list !== "exact" && schema.getStringIndexType() !== undefined;
  const undeclared = fields.filter(
    ({ name }) => !isOpen && !declared.some((key) => nameIn(key) === name),
  );
  const faults = declared.flatMap((key) => {
    const column = propertyOf(checker, schema, key);
    const [first, second]: (Field | undefined)[] = fields.filter(
      ({ name }) => name === nameIn(key),
    );
    if (!first) return column.getProperty("mayBeAbsent") ? [] : [`${key} is absent`];
    if (CLASH.test(key)) return second ? [] : [`${first.name} does not clash`];
    const shape = shapeOf(checker, column);
    const isFull = rows.length > 0 && rows.every((row) => row[key] !== null);
    const actual = isFull && !shape.nullable ? { ...first.type, nullable: false } : first.type;
    // Releases differ a little in what they call nullable, so exactness is for the newest.
    const isExact = list === "exact" && isAtLeast(spark().version(), "4.3");
    return compare(shape, actual, isExact).map((fault) => `${key}: ${fault}`);
  });
  return [...undeclared.map(({ name }) => `${name} is not declared`), ...faults];
}

function nameIn(key: string): string {
  return CLASH.exec(key)?.[1] ?? key;
}

function compare(shape: Shape, actual: DataType, isExact: boolean): string[] {
  if (shape.kinds.includes("unknown")) return isExact ? [`unknown, not ${actual.kind}`] : [];
  if (!shape.kinds.includes(actual.kind)) return [`${shape.kinds.join("|")}, not ${actual.kind}`];
  if (actual.nullable && !shape.nullable) return ["can be null"];
  if (!actual.nullable && shape.nullable && isExact) return ["is never null"];
  const [declared, parts] = [shape.parts ?? {}, partsOf(actual)];
  const [declaredNames, names] = [declared, parts].map((of) => Object.keys(of).sort().join());
  if (declaredNames !== names) return [`has the parts ${names}, not ${declaredNames}`];
  return Object.entries(declared).flatMap(([name, part]) =>
    compare(part, parts[name], isExact).map((fault) => `${name}: ${fault}`),
  );
}
