import { InputError } from "../../common/input-error.js";
import { attribute } from "../column/builders.js";
import { deferredPlan } from "../plan/deferred.js";
import type { AliasNode } from "../plan/expression.js";
import type { Statistic } from "../plan/operation.js";
import { createPlan, type Plan } from "../plan/plan.js";
import type { StructType } from "../types/index.js";
import type { DataFrame } from "./dataframe.js";

/*
 * A column of local rows that holds only nulls is inferred as `void`, whatever the compiler takes it
 * for. Spark's `fill` skips such a column, which the compiler would then believe to be filled.
 */

type Fill = Extract<Statistic, { kind: "fillNa" }>;

const sourcesWithVoid = new WeakSet<Plan>();

/** Notes that the plan's schema was inferred from its rows, and returns the plan. */
export function noteInferred(plan: Plan, { fields }: StructType): Plan {
  if (fields.some(({ type }) => type.kind === "null")) sourcesWithVoid.add(plan);
  return plan;
}

/** The plan of a fill. A typeless column takes its value's type if it is named, or is refused. */
export function fillPlan(frame: DataFrame, fill: Fill): Plan {
  if (!readsVoid(frame.plan)) return createPlan(fill, frame.plan);
  return deferredPlan(
    async (options) => {
      const { fields } = await frame.schema(options);
      const typeless = fields.filter(({ type }) => type.kind === "null").map(({ name }) => name);
      if (fill.names.length === 0 && typeless.length > 0) {
        throw new InputError(
          `The column ${JSON.stringify(typeless[0])} holds only nulls, so it has no type for fill ` +
            "to go by: give createDataFrame a schema, or name the columns to fill",
        );
      }
      const named = typeless.filter((name) => fill.names.includes(name));
      const columns = named.map((name): AliasNode => {
        const { type } = fill.values.at(fill.names.indexOf(name)) ?? fill.values[0];
        const child = { kind: "cast", child: attribute(name), type, orNull: false } as const;
        return { kind: "alias", child, names: [name] };
      });
      const input =
        columns.length > 0 ? createPlan({ kind: "withColumns", columns }, frame.plan) : frame.plan;
      return createPlan(fill, input);
    },
    { from: [frame.plan] },
  );
}

function readsVoid(root: Plan): boolean {
  const plans = new Set([root]);
  for (const plan of plans) {
    if (sourcesWithVoid.has(plan)) return true;
    for (const input of plan.inputs) plans.add(input);
  }
  return false;
}
