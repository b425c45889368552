// Finds the places in a callback's code where JavaScript asks whether a column is true.
import { parseExpressionAt, tokenizer, tokTypes, type AnyNode } from "acorn";
import { textOf } from "../../common/user-place.js";

/** The code of a test whose operand is a column for certain, and of one where it may be. */
export interface TruthTests {
  certain?: string;
  possible?: string;
}

/** What a value is known to be. `columns` is a parameter: the `c` of a frame, or one column. */
type Role = "columns" | "column" | "maybe";
type Scope = ReadonlyMap<string, Role | undefined>;

const MAY_TEST = /&&|\|\||[!?]|\bif\b/;
const SYNTAX = { ecmaVersion: "latest", allowImportExportEverywhere: true } as const;
const LONGEST_QUOTE = 120;

const testsBySource = new Map<string, TruthTests>();

/** The first `arity` parameters of the callback are columns. */
export function truthTestsIn(callback: object, arity: number): TruthTests {
  const source = Function.prototype.toString.call(callback);
  if (!MAY_TEST.test(source)) return {};
  const key = `${arity} ${source}`;
  const tests = testsBySource.get(key) ?? search(source, arity);
  testsBySource.set(key, tests);
  return tests;
}

/**
 * The code in which the result of a call on this stack goes straight into `&&`, if there is any. A
 * helper's code is not part of its caller's, so it is read from its file.
 */
export function testOnStack(stack: string): string | undefined {
  for (const [, file, line, column] of stack.matchAll(/at (?:.*\()?(.+):(\d+):(\d+)\)?$/gm)) {
    const lines = textOf(file)
      .split("\n")
      .slice(Number(line) - 1);
    const code = lines.join("\n").slice(Number(column) - 1);
    if (isCallBeforeAnd(code)) return quote(code, { start: 0, end: code.search(/(?<=&&.*)$/m) });
  }
  return undefined;
}

/** It goes by tokens, since the code starts in mid-expression and may be TypeScript. */
function isCallBeforeAnd(code: string): boolean {
  try {
    const tokens = tokenizer(code, SYNTAX);
    tokens.getToken();
    if (tokens.getToken().type !== tokTypes.parenL) return false;
    for (let depth = 1; depth > 0;) {
      const { type } = tokens.getToken();
      if (type === tokTypes.eof) return false;
      if (type === tokTypes.parenL) depth++;
      if (type === tokTypes.parenR) depth--;
    }
    return tokens.getToken().type === tokTypes.logicalAND;
  } catch {
    return false;
  }
}

function search(source: string, arity: number): TruthTests {
  // A method's text is an expression only inside an object.
  const code = isFunction(parse(source)) ? source : `{${source}}`;
  const callback = descendants(parse(code)).find(isFunction);
  const tests: TruthTests = {};
  const visit = (node: AnyNode, outer: Scope, parent?: AnyNode): void => {
    const scope = isFunction(node) ? scopeOf(node, outer, node === callback ? arity : 0) : outer;
    const operand = testedBy(node);
    const role = operand && !isGuard(node, operand, code) ? roleOf(operand, scope) : undefined;
    if (role === "column") tests.certain ??= quote(code, node);
    // Other tests of a helper's result may only ask whether there is one.
    const operator = "operator" in node ? node.operator : undefined;
    const dropsOperand =
      "right" in node
        ? operator?.startsWith("&&") && roleOf(node.right, scope) !== undefined
        : operator === "!" && parent?.type === "CallExpression";
    if (role === "maybe" && dropsOperand) tests.possible ??= quote(code, node);
    const isAssertion = node.type === "IfStatement" && throws(node.consequent);
    for (const child of childrenOf(node))
      if (!isAssertion || child !== operand) visit(child, scope, node);
  };
  if (callback) visit(callback, new Map());
  return tests;
}

function testedBy(node: AnyNode): AnyNode | undefined {
  if (node.type === "ConditionalExpression" || node.type === "IfStatement") return node.test;
  if (node.type === "UnaryExpression") return node.operator === "!" ? node.argument : undefined;
  if (node.type === "AssignmentExpression")
    return /^(&&|\|\|)=/.test(node.operator) ? node.left : undefined;
  if (node.type !== "LogicalExpression" || node.operator === "??") return undefined;
  // `flag && a && b` tests `a`, while `flag && a || b` is a choice between the two.
  const { left, operator } = node;
  return left.type === "LogicalExpression" && left.operator === operator ? left.right : left;
}

/** Whether a test only asks if a column is there: `x && x.gt(1)`, or `if (!x) throw`. */
function isGuard(test: AnyNode, operand: AnyNode, code: string): boolean {
  if (test.type === "IfStatement") return throws(test.consequent);
  const next = "consequent" in test ? test.consequent : "right" in test && test.right;
  const own = `${code.slice(operand.start, operand.end)}.`;
  return next !== false && "start" in next && code.startsWith(own, next.start);
}

function throws(statement: AnyNode): boolean {
  const first = statement.type === "BlockStatement" ? statement.body.at(0) : statement;
  return first?.type === "ThrowStatement";
}

function roleOf(node: AnyNode, scope: Scope): Role | undefined {
  if (node.type === "Identifier") return scope.get(node.name);
  if (node.type === "MemberExpression") {
    const owner = roleOf(node.object, scope);
    return owner === "columns" ? "column" : owner && "maybe";
  }
  if (node.type === "LogicalExpression") {
    const [left, right] = [node.left, node.right].map((side) => roleOf(side, scope));
    return left === "column" && right === "column" ? "column" : undefined;
  }
  if (node.type !== "CallExpression") return undefined;
  const { callee } = node;
  if (callee.type === "MemberExpression") {
    const owner = roleOf(callee.object, scope);
    // `transform` gives whatever its step does.
    if (owner) return owner === "maybe" || nameOf(callee) === "transform" ? "maybe" : "column";
    if (nameOf(callee.object) === "F" || nameOf(callee) === "col") return "column";
  }
  return node.arguments.some((argument) => roleOf(argument, scope)) ? "maybe" : undefined;
}

/** A name has a role only if the function binds it once. It is certain while it is given only columns. */
function scopeOf(owner: FunctionNode, outer: Scope, arity: number): Scope {
  const scope = new Map(outer);
  const inside = descendants(owner.body, (node) => !isFunction(node));
  const patterns = [
    ...owner.params,
    ...inside.flatMap((node) => (node.type === "VariableDeclarator" ? node.id : [])),
    ...inside.flatMap((node) =>
      node.type === "AssignmentExpression" && node.left.type !== "Identifier" ? node.left : [],
    ),
    ...inside.flatMap((node) => (node.type === "CatchClause" && node.param) || []),
  ];
  const bound = patterns.flatMap((pattern) => [...new Set(descendants(pattern).map(nameOf))]);
  for (const name of bound) scope.delete(name);
  const bind = (pattern: AnyNode, role: Role | undefined): void => {
    if (pattern.type === "ObjectPattern" && role === "columns") {
      for (const part of pattern.properties) if ("value" in part) bind(part.value, "column");
    }
    if (pattern.type !== "Identifier") return;
    if (bound.filter((name) => name === pattern.name).length === 1) scope.set(pattern.name, role);
  };
  for (const parameter of owner.params.slice(0, arity)) bind(parameter, "columns");
  for (const node of inside) {
    if (node.type === "VariableDeclarator" && node.init) bind(node.id, roleOf(node.init, scope));
  }
  for (const node of descendants(owner.body)) {
    if (node.type !== "AssignmentExpression" || node.left.type !== "Identifier") continue;
    const { name } = node.left;
    if (scope.get(name) && roleOf(node.right, scope) !== "column") scope.set(name, "maybe");
  }
  return scope;
}

type FunctionNode = Extract<AnyNode, { params: unknown }>;

function isFunction(node: AnyNode | undefined): node is FunctionNode {
  return node !== undefined && "params" in node;
}

/** The name of a variable or a property, and otherwise "". */
function nameOf(node: AnyNode): string {
  if (node.type === "MemberExpression") return node.computed ? "" : nameOf(node.property);
  return node.type === "Identifier" ? node.name : "";
}

function childrenOf(node: AnyNode): AnyNode[] {
  const values = Object.values(node).flat() as unknown[];
  return values.filter((value): value is AnyNode => "type" in Object(value));
}

function descendants(root?: AnyNode, enters: (node: AnyNode) => boolean = () => true): AnyNode[] {
  if (!root) return [];
  const below = enters(root) ? childrenOf(root) : [];
  return [root, ...below.flatMap((child) => descendants(child, enters))];
}

/** The expression that the text starts with. Native code and TypeScript's own syntax have none. */
function parse(code: string): AnyNode | undefined {
  try {
    return parseExpressionAt(code, 0, SYNTAX);
  } catch {
    return undefined;
  }
}

function quote(code: string, { start, end }: Pick<AnyNode, "start" | "end">): string {
  const text = code.slice(start, end).replace(/\s+/g, " ");
  return `\`${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}\``;
}
