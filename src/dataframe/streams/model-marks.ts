// Which models label a plan's rows. A query's checkpoint is tied to them.
import type { Plan } from "../plan/plan.js";
import { findNodes } from "../plan/traversal.js";
import { nodesOf } from "../session/plan-nodes.js";

const marks = new WeakMap<Plan, () => string>();

/** Notes that a model with this fingerprint labels the plan's rows. Few plans need it worked out. */
export function markModel(plan: Plan, fingerprint: () => string): void {
  marks.set(plan, fingerprint);
}

/** The fingerprints in a settled plan, with those of the models that its functions take along. */
export function modelsIn(root: Plan): string[] {
  const found = nodesOf(root).flatMap((plan) => [
    marks.get(plan)?.() ?? [],
    ...findNodes(plan.operation, "nodeCall").map(({ code }) => code.fingerprints()),
  ]);
  return [...new Set(found.flat())];
}
