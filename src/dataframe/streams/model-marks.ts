// Which models label a plan's rows. A query's checkpoint is tied to them.
import type { Plan } from "../plan/plan.js";
import type { SparkSession } from "../session/spark-session.js";

const marks = new WeakMap<Plan, () => string>();
/** The models behind each view of a session, by the view's name in lower case. */
const viewMarks = new WeakMap<SparkSession, Map<string, readonly string[]>>();

/** Notes that a model with this fingerprint labels the plan's rows. Few plans need it worked out. */
export function markModel(plan: Plan, fingerprint: () => string): void {
  marks.set(plan, fingerprint);
}

/** Lets a query that reads this view by name find the models of its settled plan. */
export function markView(session: SparkSession, name: string, plan: Plan): void {
  const models = modelsIn(session, plan);
  const views = viewMarks.get(session) ?? new Map<string, readonly string[]>();
  const key = name.replaceAll("`", "").toLowerCase();
  if (models.length > 0) views.set(key, models);
  else views.delete(key);
  viewMarks.set(session, views);
}

/** The fingerprints in a settled plan, in the order of their use. */
export function modelsIn(session: SparkSession, root: Plan): string[] {
  const views = viewMarks.get(session);
  const found: string[] = [];
  const plans = new Set([root]);
  for (const plan of plans) {
    const { operation, inputs } = plan;
    const fingerprint = marks.get(plan);
    if (fingerprint) found.push(fingerprint());
    if (operation.kind === "deferred") plans.add(operation.deferred.plan);
    for (const input of inputs) plans.add(input);
    if (!views?.size) continue;
    if (operation.kind === "sql") found.push(...viewsNamedIn(operation.text, views));
    if (operation.kind === "table") found.push(...viewsNamedIn(operation.name, views));
  }
  return [...new Set(found)];
}

function viewsNamedIn(sql: string, views: ReadonlyMap<string, readonly string[]>): string[] {
  const names = sql.toLowerCase().match(/`[^`]+`|\w+/g) ?? [];
  return names.flatMap((name) => views.get(name.replaceAll("`", "")) ?? []);
}
