import { InputError } from "../../common/input-error.js";
import { checkChoice, listOf } from "../checks.js";
import type { Expression } from "../plan/expression.js";
import type { JoinKind } from "../plan/operation.js";
import { createPlan, passThrough, type Plan } from "../plan/plan.js";
import { columnsOf, nodeOf } from "./arguments.js";

/** Every spelling that PySpark accepts. */
export const JOIN_KINDS = {
  inner: "inner",
  cross: "cross",
  left: "left",
  leftouter: "left",
  left_outer: "left",
  right: "right",
  rightouter: "right",
  right_outer: "right",
  full: "full",
  outer: "full",
  fullouter: "full",
  full_outer: "full",
  semi: "semi",
  leftsemi: "semi",
  left_semi: "semi",
  anti: "anti",
  leftanti: "anti",
  left_anti: "anti",
} as const satisfies Record<string, JoinKind>;

export function joinPlan(left: Plan, right: Plan, on: unknown, type: string): Plan {
  if (typeof on === "function") {
    // With an id of its own, each side can be told apart even when both are the same frame.
    const sides = [passThrough(left), passThrough(right)] as const;
    const build = on as (...columns: object[]) => unknown;
    const conditions = listOf(build(...sides.map(({ id }) => columnsOf(id))));
    return joinPlan(...sides, conditions, type);
  }
  const how = checkChoice("The join type", type, JOIN_KINDS);
  const items = on === undefined ? [] : listOf<unknown>(on);
  if (on !== undefined && items.length === 0) {
    throw new InputError("A join needs a column or a condition: for every pair, use crossJoin");
  }
  if (items.every((item) => typeof item === "string")) {
    return createPlan({ kind: "join", how, using: [...items] }, left, right);
  }
  const condition = items
    .map(nodeOf)
    .reduce((all, next): Expression => ({ kind: "call", name: "and", args: [all, next] }));
  return createPlan({ kind: "join", how, using: [], condition }, left, right);
}
