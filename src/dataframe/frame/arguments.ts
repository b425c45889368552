import { InputError } from "../../common/input-error.js";
import { listOf } from "../checks.js";
import { attribute, columnNode } from "../column/builders.js";
import { javaScriptLogicError, runCallback } from "../column/callback.js";
import { Column } from "../column/index.js";
import { isPlainObject } from "../column/literal.js";
import { withSourceName, type AliasNode, type Expression } from "../plan/expression.js";
import { show } from "../values/value-error.js";

// The arguments of frame methods, turned into nodes. Their types are checked in ../typing, but
// plain JavaScript gets here too, so nothing is taken on trust.

/** The `c` of a callback. With a plan's id, its columns belong to that plan alone. */
export function columnsOf(planId?: number): object {
  return columnsAt((name) => attribute(name, planId));
}

/** An object that has a column under every name. */
export function columnsAt(nodeFor: (name: string) => Expression): object {
  return new Proxy(Object.create(null) as object, {
    get: (_, name) => (typeof name === "string" ? new Column(nodeFor(name)) : undefined),
    ownKeys() {
      throw new InputError('The columns of c cannot be listed: use "*" or await frame.columns()');
    },
  });
}

const anyFrame = columnsOf();

/** The value of an argument that may be given as a callback. */
export function evaluate(argument: unknown): unknown {
  return typeof argument === "function" ? runCallback(argument, [anyFrame]) : argument;
}

/** The items of arguments that may each be an item, a list, or a callback that gives either. */
export function flatten(args: readonly unknown[]): unknown[] {
  return args.flatMap((argument) => listOf(evaluate(argument)));
}

export function selectionNodes(args: readonly unknown[]): Expression[] {
  return flatten(args).flatMap((item): Expression[] => {
    if (typeof item === "string") return [columnNode(item)];
    return isPlainObject(item) ? aliasNodes(item) : [nodeOf(item)];
  });
}

/** Selections that become columns of a result, under the names that their types give. */
export function outputNodes(args: readonly unknown[]): Expression[] {
  // Spark names one cast after its source, in the source's own case, but not a cast of a cast.
  return selectionNodes(args).map((node) =>
    node.kind === "cast" && node.child.kind === "attribute" ? node : withSourceName(node),
  );
}

export function aliasNodes(columns: unknown): AliasNode[] {
  if (!isPlainObject(columns)) throw unexpected("an object of columns", columns);
  return Object.entries(columns).map(([name, column]) => ({
    kind: "alias",
    child: nodeOf(evaluate(column)),
    names: [name],
  }));
}

export function conditionNode(argument: unknown): Expression {
  const condition = evaluate(argument);
  return typeof condition === "string" ? { kind: "sql", text: condition } : nodeOf(condition);
}

export function nodeOf(column: unknown): Expression {
  if (column instanceof Column) return column.node;
  if (typeof column === "boolean") throw javaScriptLogicError(`Expected a column, got ${column}`);
  throw unexpected("a column, such as c.name, F.col(name) or F.lit(value)", column);
}

function unexpected(wanted: string, value: unknown): InputError {
  return new InputError(`Expected ${wanted}, got ${show(value)}`);
}
