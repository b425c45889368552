import { quote } from "../../common/wording.js";
import type { ActionOptions } from "../../connect/index.js";
import { F, T, type Column, type DataFrame } from "../../dataframe/index.js";
import { openEngine } from "../engine/open.js";
import { encodeFeatures, joinParts } from "../features/encode-plan.js";
import { finiteOrNull, isValidWeight } from "../features/expressions.js";
import type { RowLayout } from "../features/feature.js";
import { distanceKind, type Metric } from "../numeric/metric.js";
import type { MissingPolicy } from "../options.js";
import { wordNotice } from "../notices/wording.js";
import { refusal } from "../run/refusal.js";
import type { Labeller } from "./labeller.js";
import type { ModelCore } from "./saved-model.js";

const VALUES = "sparkwright_values";

/** The column that `labelFrame` adds: a struct of `cluster` and `cost`, null for a skipped row. */
export const MATCH = "sparkwright_match";

export async function labelFrame(
  frame: DataFrame,
  { missing, engine: choice }: ModelCore,
  layout: RowLayout,
  labeller: Labeller,
  options: ActionOptions,
): Promise<DataFrame> {
  const { fields } = await frame.schema(options);
  const { parts } = encodeFeatures(frame, fields, layout, { joins: false });
  const engine = await openEngine(frame.sparkSession, choice, (notice) =>
    process.emitWarning(wordNotice(notice)),
  );
  const values = underPolicy(F.col(VALUES), missing, layout);
  const encoded = frame.withColumn(VALUES, joinParts(parts));
  return (await labeller.plan(engine, encoded, values, MATCH)).drop(VALUES);
}

export function missingValueMessage(name: string): string {
  const advice = 'Use a model whose missing is "skip" or "fill"';
  return `A value in column ${quote(name)} is null, NaN or infinite. ${advice}`;
}

function underPolicy(values: Column, policy: MissingPolicy, layout: RowLayout): Column {
  if (policy === "fill") return values;
  // A lambda would box every value. The search gives null if the array holds a null, and Spark
  // sorts NaN above infinity.
  const isComplete = F.array_contains(values, -Infinity)
    .not()
    .and(F.array_max(values).lt(Infinity));
  const complete = F.when(isComplete, values);
  if (policy === "skip") return complete;

  const isMissing = (value: Column): Column => finiteOrNull(value).isNull();
  const firstGap = F.array_position(F.transform(values, isMissing), true);
  const starts = F.lit(layout.slots.map(({ start }) => start));
  const slot = F.size(F.filter(starts, (start) => start.lt(firstGap)));
  const messages = F.lit(layout.slots.map(({ feature }) => missingValueMessage(feature.name)));
  return complete.otherwise(refusal(F.element_at(messages, slot)));
}

export function checkedWeight(frame: DataFrame, name: string): Column {
  const weight = frame.col(name).cast(T.double);
  const message = `Column ${quote(name)} must hold weights of 0 or more`;
  return F.when(isValidWeight(weight), weight).otherwise(refusal(F.lit(message)));
}

/** `costToDistance` as a plan. */
export function distanceColumn(metric: Metric, cost: Column): Column {
  const { exponent } = metric;
  switch (distanceKind(metric)) {
    case "cosine":
      return cost.divide(2);
    case "cost":
      return cost;
    case "length":
      if (exponent === 1) return cost;
      return exponent === 2 ? F.sqrt(cost) : F.pow(cost, 1 / exponent);
  }
}
