import { deferredPlan } from "../plan/deferred.js";
import { createPlan, type Plan } from "../plan/plan.js";
import type { DataFrame } from "./dataframe.js";

export const DESCRIBE_STATISTICS = ["count", "mean", "stddev", "min", "max"] as const;

/** Spark's own summary fails on a name with a dot or a backtick, so those get stand-in names. */
export function summaryPlan(frame: DataFrame, statistics: readonly string[]): Plan {
  return deferredPlan(async (options) => {
    const awkward = (await frame.columns(options)).filter((name) => /[.`]/.test(name));
    const summary = { kind: "summary", statistics } as const;
    if (awkward.length === 0) return createPlan(summary, frame.plan);
    const renames = awkward.map((name, index) => [name, `_stand_in_${index}`] as const);
    const back = renames.map(([name, standIn]) => [standIn, name] as const);
    const renamed = createPlan({ kind: "rename", renames }, frame.plan);
    return createPlan({ kind: "rename", renames: back }, createPlan(summary, renamed));
  });
}
