import type { Expression } from "./expression.js";
import { siteOf, withSite } from "./sites.js";

// Operations and expressions are trees of plain objects and arrays, so one walk serves every kind.

type NodeOf<K extends Expression["kind"]> = Extract<Expression, { kind: K }>;

/** The nodes of a kind in an operation or an expression. It loops, as the tree may be very deep. */
export function findNodes<K extends Expression["kind"]>(root: object, kind: K): NodeOf<K>[] {
  const parts = new Set([root]);
  for (const part of parts) {
    for (const [key, value] of Object.entries(part)) if (leadsOn(key, value)) parts.add(value);
  }
  return [...parts].filter((part): part is NodeOf<K> => "kind" in part && part.kind === kind);
}

/** A copy of the tree in which `replace` has chosen a stand-in for some of the nodes. */
export function replaceNodes<Root extends object>(
  root: Root,
  replace: (node: Expression) => Expression | undefined,
): Root {
  const standIn = "kind" in root ? replace(root as Expression) : undefined;
  if (standIn) return standIn as Root;
  const entries = Object.entries(root).map(([key, value]: [string, unknown]) => [
    key,
    leadsOn(key, value) ? replaceNodes(value, replace) : value,
  ]);
  if (entries.every(([key, value]) => root[key as keyof Root] === value)) return root;
  const copy: unknown = Array.isArray(root)
    ? entries.map(([, item]) => item)
    : Object.fromEntries(entries);
  return withSite(copy as Root, siteOf(root));
}

/** The fields that hold data, or another plan, and so no expression of this tree. */
const OPAQUE_FIELDS = new Set(["type", "schema", "value", "plan", "message", "deferred", "code"]);

function leadsOn(key: string, value: unknown): value is object {
  const isTree =
    typeof value === "object" &&
    value !== null &&
    !ArrayBuffer.isView(value) &&
    !ArrayBuffer.isView(value);
  return isTree && !OPAQUE_FIELDS.has(key);
}
