// Spark casts what `fill` and `replace` put in to each column's type, so 0.5 would become 0.
import { InputError } from "../../common/input-error.js";
import { deferredPlan } from "../plan/deferred.js";
import type { LiteralNode } from "../plan/expression.js";
import type { Statistic } from "../plan/operation.js";
import type { Plan } from "../plan/plan.js";
import { isIntegral, toDdl, type DataType } from "../types/index.js";
import { countDigits } from "../values/decimal.js";
import type { DataFrame } from "./dataframe.js";

type Change = Extract<Statistic, { kind: "fillNa" | "replace" }>;

/** The plan of a fill or a replacement, unless a column would round the value that it gets. */
export function unrounded(frame: DataFrame, change: Change, plan: Plan): Plan {
  const values = change.kind === "fillNa" ? change.values : change.pairs.map(([, to]) => to);
  if (values.every((value) => scaleOf(value) === 0)) return plan;
  const names = change.names.map((name) => name.toLowerCase());
  return deferredPlan(
    async (options) => {
      for (const { name, type } of (await frame.schema(options)).fields) {
        const place = names.length === 0 ? 0 : names.indexOf(name.toLowerCase());
        const rounded = place >= 0 && valuesFor(change, place, type).find((to) => !fits(to, type));
        if (!rounded) continue;
        throw new InputError(
          `The ${toDdl(type)} column ${JSON.stringify(name)} would round ${String(rounded.value)}: cast it first, or name the columns to change`,
        );
      }
      return plan;
    },
    { from: [plan] },
  );
}

/** The values that a numeric column may get. Text reaches one only in a fill column by column. */
function valuesFor(change: Change, place: number, type: DataType): readonly LiteralNode[] {
  const isNumber = ({ value }: LiteralNode): boolean => typeof value !== "string";
  if (change.kind === "replace") {
    return change.pairs.flatMap(([from, to]) => (isNumber(from) && fits(from, type) ? to : []));
  }
  if (!type.nullable) return [];
  return change.values.length > 1 ? [change.values[place]] : change.values.filter(isNumber);
}

function fits(value: LiteralNode, type: DataType): boolean {
  if (type.kind === "decimal") return scaleOf(value) <= type.scale;
  return !isIntegral(type) || scaleOf(value) === 0;
}

function scaleOf({ value }: LiteralNode): number {
  return (
    countDigits(
      String(value)
        .replace(/(\.\d+?)0+$/, "$1")
        .replace(/\.0$/, ""),
    )?.scale ?? 0
  );
}
