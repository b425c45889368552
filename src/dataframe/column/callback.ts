/*
 * To JavaScript a column is an object, and so true: `a && b` is `b`, and `a || b` is `a`. No hook
 * sees that happen, and a condition that goes unused is no proof, since `flag ? a : b` leaves one
 * too. So a callback is refused only where its code shows a column being taken for true or false.
 */
import type { CallSite } from "../../common/call-site.js";
import { InputError } from "../../common/input-error.js";
import type { Expression } from "../plan/expression.js";
import { noteSite } from "../plan/sites.js";
import { findNodes } from "../plan/traversal.js";
import { testOnStack, truthTestsIn } from "./truth-tests.js";

/** The calls that the running callback has built, each with the stack at that moment. */
let built: Map<Expression, CallSite> | undefined;

export function noteBuilt(node: Expression): void {
  // A literal cannot fail, and plans hold a great many.
  if (node.kind === "literal") return;
  const site = noteSite(node);
  // Each branch of a CASE makes a column that the next one replaces.
  if (node.kind === "call" && node.name !== "when") built?.set(node, site);
}

/** Calls a user's function on columns, unless it puts one through `&&`, `||`, `!` or `? :`. */
export function runCallback(callback: object, columns: readonly unknown[]): unknown {
  const { certain, possible } = truthTestsIn(callback, columns.length);
  if (certain) throw takenForTrue(certain);

  const [outer, own] = [built, new Map<Expression, CallSite>()];
  built = own;
  let result: unknown;
  try {
    result = (callback as (...args: unknown[]) => unknown)(...columns);
  } finally {
    built = outer;
  }
  const kept = new Set<Expression>(own.size > 0 ? findNodes(nodesIn(result), "call") : []);
  for (const [node, site] of [...own].reverse()) {
    if (kept.has(node)) continue;
    const code = possible ?? testOnStack(site.stack.split(runCallback.name)[0]);
    if (code) throw takenForTrue(code);
    // What a lost column was built from is lost with it, and needs no look of its own.
    for (const part of findNodes(node, "call")) kept.add(part);
  }
  return result;
}

export function javaScriptLogicError(fault: string): InputError {
  return new InputError(
    `${fault}. JavaScript's &&, ||, ! and ? : do not work on columns: use .and, .or, .not or F.when`,
  );
}

function takenForTrue(code: string): InputError {
  return javaScriptLogicError(`A column is taken for true or false in ${code}`);
}

/** The nodes of a column, or of the columns in a list or an object of them. */
function nodesIn(value: unknown, depth = 3): object[] {
  if (typeof value !== "object" || value === null || depth === 0) return [];
  const { node } = value as { node?: { kind?: unknown } | null };
  if (typeof node?.kind === "string") return [node];
  return Object.values(value).flatMap((item) => nodesIn(item, depth - 1));
}
