import type { Plan } from "../plan/plan.js";
import { viewsReadBy } from "./temp-views.js";

/** The nodes of a settled plan and of the views that it reads, from left to right as Spark has them. */
export function nodesOf(root: Plan): Plan[] {
  const found = new Set<Plan>();
  const waiting = [root];
  for (let plan; (plan = waiting.pop());) {
    if (found.has(plan)) continue;
    found.add(plan);
    const { operation, inputs } = plan;
    const built = operation.kind === "deferred" ? operation.deferred.built : undefined;
    const below = [...viewsReadBy(plan).map((view) => view.plan), ...(built ? [built] : inputs)];
    waiting.push(...below.reverse());
  }
  return [...found];
}
