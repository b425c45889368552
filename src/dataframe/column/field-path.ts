import type { Expression } from "../plan/expression.js";
import { quoteName, type DataType } from "../types/index.js";

const FIRST_STEP = /^(?:`((?:[^`]|``)*)`|([^.`]+))(?:\.(.+))?$/s;

/** The node that sets a field of a struct, or drops it when there is nothing to set it to. */
export function updateField(child: Expression, name: string, to?: Expression): Expression {
  const mayBePath = /[.`]/.test(name);
  return {
    kind: "updateField",
    child,
    path: fieldPath(name),
    name: mayBePath ? name : undefined,
    to,
  };
}

/**
 * What a name means in a struct, in Spark's syntax. A field of exactly that name comes first, then
 * a path through the structs inside. Where the type is not known, a dot is a step, as in PySpark.
 */
export function fieldPath(name: string, struct?: DataType): string {
  const match = FIRST_STEP.exec(name);
  if (!match || fieldType(struct, name)) return quoteName(name);
  const first = match.at(1)?.replaceAll("``", "`") ?? match[2];
  const rest = match.at(3);
  if (rest === undefined) return quoteName(first);
  const inner = fieldType(struct, first);
  if (struct && inner?.kind !== "struct") return quoteName(name);
  return `${quoteName(first)}.${fieldPath(rest, inner)}`;
}

/** Spark ignores the case of names. */
function fieldType(struct: DataType | undefined, name: string): DataType | undefined {
  if (struct?.kind !== "struct") return undefined;
  return struct.fields.find((field) => field.name.toLowerCase() === name.toLowerCase())?.type;
}
