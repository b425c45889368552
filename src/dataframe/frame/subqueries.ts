import { InputError } from "../../common/input-error.js";
import type { AliasNode } from "../plan/expression.js";
import { createPlan, type Plan } from "../plan/plan.js";
import { findNodes } from "../plan/traversal.js";

/**
 * The plan with the frames that its subqueries read, and with the outer columns that those read.
 * Spark looks a name up inside the subquery first, so `id = outer id` would compare `id` with itself.
 * Each outer column is therefore copied to a name of its own, which is dropped afterwards.
 */
export function withSubqueries(plan: Plan): Plan {
  const { operation, inputs } = plan;
  const references = [...new Set(findNodes(operation, "subquery").map((node) => node.plan))];
  const attach = (root: Plan): Plan =>
    references.length > 0 ? createPlan({ kind: "withReferences" }, root, ...references) : root;
  const isLateral = operation.kind === "lateralJoin";
  const copies = outerColumns(isLateral ? [...references, inputs[1]] : references);
  if (copies.length === 0) return attach(plan);
  if (inputs.length !== 1 && !isLateral) {
    throw new InputError(
      "A subquery in a join's condition cannot use outer(): use where after the join",
    );
  }
  const outer = withSubqueries(createPlan({ kind: "withColumns", columns: copies }, inputs[0]));
  const result = attach(createPlan(operation, outer, ...inputs.slice(1)));
  return createPlan(
    { kind: "drop", names: copies.flatMap(({ names }) => names), columns: [] },
    result,
  );
}

/** Whether one of the plans can run only inside another frame. */
export function readsOuterFrame(roots: readonly Plan[]): boolean {
  return outerColumns(roots).length > 0;
}

/** The outer columns of these plans. Those of a subquery further in belong to the frame around it. */
function outerColumns(roots: readonly Plan[]): AliasNode[] {
  const plans = new Set(roots);
  for (const { operation, inputs } of plans) {
    const holdsSubqueries = operation.kind === "withReferences" || operation.kind === "lateralJoin";
    for (const input of holdsSubqueries ? inputs.slice(0, 1) : inputs) plans.add(input);
  }
  const nodes = findNodes(
    [...plans].map(({ operation }) => operation),
    "outer",
  );
  return nodes.map(({ child, name }) => ({ kind: "alias", child, names: [name] }));
}
