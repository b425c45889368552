import { notify } from "../../common/notices.js";
import { quote } from "../../common/wording.js";
import type { ActionOptions } from "../../connect/index.js";
import { F, T, type Column, type DataFrame } from "../../dataframe/index.js";
import { openEngine } from "../engine/open.js";
import {
  encodeFeatures,
  joinParts,
  TIDIED,
  VALUES,
  withoutZeroRow,
} from "../features/encode-plan.js";
import { finiteOrNull, isValidWeight } from "../features/expressions.js";
import type { RowLayout } from "../features/feature.js";
import { distanceKind, type Metric } from "../numeric/metric.js";
import { wordNotice } from "../notices/wording.js";
import { refusal } from "../run/refusal.js";
import { missingValueMessage } from "./assign-rows.js";
import { labelSparse } from "./label-sparse.js";
import type { Labeller } from "./labeller.js";
import { idsArePositions } from "./names.js";
import type { ModelCore } from "./saved-model.js";
import { SparseLabeller } from "./sparse-labeller.js";
import type { ClusterSummary } from "./summary.js";

/** The column that `labelFrame` adds: the `cluster`'s position and the `cost`, or null if skipped. */
export const MATCH = "sparkwright_match";

export async function labelFrame(
  frame: DataFrame,
  core: ModelCore,
  layout: RowLayout,
  labeller: Labeller,
  options: ActionOptions,
): Promise<DataFrame> {
  const { fields } = await frame.schema(options);
  if (labeller instanceof SparseLabeller) return labelSparse(frame, fields, core, labeller, MATCH);
  const { source, parts } = encodeFeatures(frame, fields, layout);
  const engine = await openEngine(frame.sparkSession, core.engine, (notice) =>
    notify(wordNotice(notice)),
  );
  let encoded: DataFrame = source.withColumn(VALUES, joinParts(parts)).drop(TIDIED);
  if (core.reading.zerosAreMissing) {
    encoded = encoded.withColumn(VALUES, withoutZeroRow(F.col(VALUES), layout.width));
  }
  const values = underPolicy(F.col(VALUES), core, layout);
  return (await labeller.plan(engine, encoded, values, MATCH)).drop(VALUES);
}

function underPolicy(values: Column, core: ModelCore, layout: RowLayout): Column {
  const policy = core.missing;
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
  const messages = F.lit(layout.slots.map(({ feature }) => missingValueMessage(feature, core)));
  return complete.otherwise(refusal(F.element_at(messages, slot)));
}

export function checkedWeight(frame: DataFrame, name: string): Column {
  const weight = frame.col(name).cast(T.double);
  const message = `Column ${quote(name)} must hold weights of 0 or more`;
  return F.when(isValidWeight(weight), weight).otherwise(refusal(F.lit(message)));
}

/** The id of the cluster at a match's position. */
export function idColumn(clusters: readonly ClusterSummary[], position: Column): Column {
  if (idsArePositions(clusters)) return position;
  const ids = clusters.map(({ id }) => id);
  return F.call("get", F.lit(ids, T.array(T.int)), position);
}

/** The name of the cluster at a match's position, or null. */
export function nameOf(clusters: readonly ClusterSummary[], position: Column): Column {
  const names = clusters.map(({ name }) => name ?? null);
  return F.call("get", F.lit(names, T.array(T.string)), position);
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
