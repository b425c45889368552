import { callNode, type Expression, type LiteralNode } from "../plan/expression.js";
import { replaceNodes } from "../plan/traversal.js";
import { MAX_PRECISION, T, toDdl } from "../types/index.js";
import { countDigits, formatDecimal, toUnscaled } from "../values/decimal.js";
import { ValueError } from "../values/value-error.js";
import { literalNode } from "./literal.js";

/*
 * Spark turns a long or a decimal into a double when it meets a double, and a decimal also when it
 * meets a string. So a large whole number, or digits in a string, must take their type from the
 * column beside them. Only the server knows that type. The expressions here leave the choice to its
 * analyzer, which costs no round trip, and its optimizer folds them into plain literals.
 */

/** `left operator right`, where a literal on the right loses no digits of either side. */
export function comparison(operator: string, left: Expression, right: Expression): Expression {
  const plain = callNode(operator, left, wholeBeside(left, right));
  const decimal = decimalIn(right);
  if (!decimal) return plain;
  const isDecimal = isDecimalWithRoom(left, decimal);
  // Spark checks the branch that is not taken too, and these two types do not mix with a string.
  const unmixable = callNode("rlike", typeOf(left), literalNode("^(binary|boolean)"));
  const otherType = callNode("if", unmixable, typeOf(left), literalNode("string"));
  const type = callNode("if", isDecimal, literalNode(toDdl(decimal.type)), otherType);
  // The second argument is never reached. It tells Spark that this is null only where `left` is.
  const bound = callNode("coalesce", castToComputed(right, type), left);
  return standingFor(plain, callNode("if", isDecimal, callNode(operator, left, bound), plain));
}

/** `left IN (candidates)`. Spark gives a list one type, so each sort of value has its own list. */
export function membership(left: Expression, candidates: readonly Expression[]): Expression {
  const nodes = candidates.map((node) => longIn(node) ?? node);
  const [texts, doubles] = [T.string, T.double].map((type) =>
    nodes.filter((node) => node.kind === "literal" && node.type === type),
  );
  const sorted = new Set([...texts, ...doubles]);
  const others = nodes.filter((node) => !sorted.has(node));
  const tests = [others, doubles].filter((list) => list.length > 0).map((list) => isIn(left, list));
  if (texts.length > 0) tests.push(isInTexts(left, texts));
  return tests.length === 0 ? isIn(left, []) : tests.reduce((a, b) => callNode("or", a, b));
}

/** `left operator right`, where digits in a string are a decimal. */
export function arithmetic(operator: string, left: Expression, right: Expression): Expression {
  const decimal = decimalIn(right);
  const text = literalOf(right, "string");
  if (!decimal && typeof text === "string" && countDigits(text)) {
    throw new ValueError(`a decimal of at most ${MAX_PRECISION} digits`, text);
  }
  return callNode(operator, left, decimal ?? wholeBeside(left, right));
}

/** Operands that Spark converts to one type, with each large whole number fitted to the columns. */
export function besideEachOther(operands: readonly Expression[]): Expression[] {
  const peers = operands.filter((node) => node.kind !== "literal" || node.type === T.long);
  if (peers.length === 0) return [...operands];
  const common = peers.length === 1 ? peers[0] : callNode("coalesce", ...peers);
  return operands.map((node) => wholeBeside(common, node));
}

/** The long for a whole number that went as a double because it is past the range of an int. */
export function longIn(node: Expression): LiteralNode | undefined {
  const value = literalOf(node, "double") as number;
  if (!Number.isInteger(value) || Math.abs(value) < 2 ** 31 || Math.abs(value) >= 2 ** 63) {
    return undefined;
  }
  // Past 2^53 the shortest text of a number is what its author wrote, and its bits are not.
  return { kind: "literal", type: T.long, value: BigInt(String(value)) };
}

/** A large whole number as a long beside a long or a decimal, and as a double beside the rest. */
function wholeBeside(peer: Expression, node: Expression): Expression {
  const long = longIn(node);
  if (!long) return node;
  const isExact = callNode("rlike", typeOf(peer), literalNode("^(bigint|decimal)"));
  const type = callNode("if", isExact, literalNode("bigint"), literalNode("double"));
  // The 0 is never reached. It tells Spark that this is not null.
  return standingFor(long, callNode("coalesce", castToComputed(long, type), literalNode(0)));
}

function isIn(left: Expression, list: readonly Expression[]): Expression {
  return { kind: "call", name: "in", args: [left, ...list] };
}

/** A list may be long, so here it is the column that gets a computed type, and not each value. */
function isInTexts(left: Expression, texts: readonly Expression[]): Expression {
  const plain = isIn(left, texts);
  const decimals = texts.map(decimalIn).filter((decimal) => decimal !== undefined);
  if (decimals.length < texts.length) return plain;
  const finest = decimals.reduce((a, b) => (b.type.scale > a.type.scale ? b : a));
  const isDecimal = isDecimalWithRoom(left, finest);
  const type = callNode("if", isDecimal, typeOf(left), literalNode("int"));
  const asDecimal = castToComputed(
    { kind: "cast", child: left, type: T.string, orNull: false },
    type,
  );
  return standingFor(plain, callNode("if", isDecimal, isIn(asDecimal, decimals), plain));
}

type DecimalLiteral = LiteralNode & { readonly type: ReturnType<typeof T.decimal> };

/** The decimal that a string literal spells, if Spark can hold it. */
function decimalIn(node: Expression): DecimalLiteral | undefined {
  const text = literalOf(node, "string");
  const digits = typeof text === "string" ? countDigits(text) : undefined;
  if (!digits || digits.whole + digits.scale > MAX_PRECISION) return undefined;
  const type = T.decimal(Math.max(digits.whole + digits.scale, 1), digits.scale);
  const value = formatDecimal(toUnscaled(text, type.precision, type.scale), type.scale);
  return { kind: "literal", type, value };
}

/** Whether the column is a decimal that Spark can compare with this one, and round neither. */
function isDecimalWithRoom(column: Expression, { type, value }: DecimalLiteral): Expression {
  const [precision, scale] = [1, 2].map((group): Expression => {
    const pattern = literalNode(String.raw`^decimal\((\d+),(\d+)`);
    const child = callNode("regexp_extract", typeOf(column), pattern, literalNode(group));
    return { kind: "cast", child, type: T.int, orNull: true };
  });
  const zeros = /0*$/.exec(String(value))?.[0].length ?? 0;
  const room = MAX_PRECISION - Math.max(type.scale - zeros, 0);
  const fits = callNode("<=", callNode("-", precision, scale), literalNode(room));
  return callNode("<=>", fits, literalNode(true));
}

/** CAST takes only a fixed type, but `variant_get` takes any constant expression that names one. */
function castToComputed(child: Expression, typeName: Expression): Expression {
  const variant: Expression = { kind: "cast", child, type: T.variant, orNull: false };
  return callNode("variant_get", variant, literalNode("$"), typeName);
}

/** By each expression made here, a short one that serves as well for asking about types. */
const shortForms = new WeakMap<Expression, Expression>();

function standingFor(short: Expression, full: Expression): Expression {
  shortForms.set(full, short);
  return full;
}

/** Without the short forms, each step of a chain would double the size of the plan. */
function typeOf(node: Expression): Expression {
  return callNode(
    "typeof",
    replaceNodes(node, (part) => shortForms.get(part)),
  );
}

function literalOf(node: Expression, kind: "string" | "double"): unknown {
  return node.kind === "literal" && node.type.kind === kind ? node.value : undefined;
}
