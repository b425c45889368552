import { InputError } from "../../common/input-error.js";
import { checkChoice, listOf } from "../checks.js";
import { runCallback } from "../column/callback.js";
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

const { inner, cross, left, leftouter, left_outer } = JOIN_KINDS;
export const LATERAL_JOIN_KINDS = { inner, cross, left, leftouter, left_outer };

/** The value of an argument that may be a callback on both sides' columns, and the plans to join. */
export function betweenSides(
  left: Plan,
  right: Plan,
  argument: unknown,
): { sides: readonly [Plan, Plan]; value: unknown } {
  if (typeof argument !== "function") return { sides: [left, right], value: argument };
  // With an id of its own, each side can be told apart even when both are the same frame.
  const sides = [passThrough(left), passThrough(right)] as const;
  return {
    sides,
    value: runCallback(
      argument,
      sides.map(({ id }) => columnsOf(id)),
    ),
  };
}

export function joinPlan(left: Plan, right: Plan, on: unknown, type: string): Plan {
  if (typeof on === "function") {
    const { sides, value } = betweenSides(left, right, on);
    return joinPlan(...sides, listOf(value), type);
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
