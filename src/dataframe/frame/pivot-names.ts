import { deferredPlan } from "../plan/deferred.js";
import type { LiteralNode } from "../plan/expression.js";
import { createPlan, type Plan } from "../plan/plan.js";
import type { DataFrame } from "./dataframe.js";

/**
 * Spark names a pivot's columns as Java writes the values, such as "1.23456785E7". The compiler
 * names them as JavaScript does, so they are renamed where the two differ.
 */
export function withPivotNames(
  pivoted: DataFrame,
  values: readonly LiteralNode[],
  columnsPerValue: number,
): Plan {
  if (!values.some(isWrittenOtherwiseInJava)) return pivoted.plan;
  return deferredPlan(async (options) => {
    const given = await pivoted.columns(options);
    const keyCount = given.length - values.length * columnsPerValue;
    const names = given.map((name, index) => {
      if (index < keyCount) return name;
      const node = values[Math.floor((index - keyCount) / columnsPerValue)];
      return isWrittenOtherwiseInJava(node) ? name.replace(/^[^_]+/, String(node.value)) : name;
    });
    return createPlan({ kind: "toDF", names }, pivoted.plan);
  });
}

function isWrittenOtherwiseInJava({ type, value }: LiteralNode): boolean {
  const size = type.kind === "double" ? Math.abs(value as number) : 1;
  return size < 1e-3 || size >= 1e7;
}
