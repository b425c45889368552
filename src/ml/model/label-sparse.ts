import { quote } from "../../common/wording.js";
import { F, T, type Column, type DataFrame, type Field } from "../../dataframe/index.js";
import { UNLABELLED } from "../engine/large-types.js";
import { openEngine } from "../engine/open.js";
import { findField, isMlVector } from "../features/fields.js";
import { splitVectors } from "../numeric/sparse.js";
import { refusal } from "../run/refusal.js";
import { missingValueMessage } from "./assign-rows.js";
import type { ModelCore } from "./saved-model.js";
import { denseOnly, type SparseLabeller } from "./sparse-labeller.js";

/** `labelFrame` for a model of sparse vectors. */
export async function labelSparse(
  frame: DataFrame,
  fields: readonly Field[],
  core: ModelCore,
  { feature, vectors }: SparseLabeller,
  output: string,
): Promise<DataFrame> {
  const { name, type } = findField(fields, feature.name);
  const { sparse } = await openEngine(frame.sparkSession, "kernel", () => undefined);
  if (!sparse || !isMlVector(type)) return denseOnly();
  const { unitLength } = core.space.scaling;
  const reading = { length: feature.length, unitLength, fills: core.missing === "fill" };
  const found = await sparse.nearest(frame.col(name), reading, splitVectors(vectors));

  const rule = `Arrays in column ${quote(name)} must all have ${feature.length} numbers, but one has `;
  const match: Column = F.col(output);
  const cluster: Column = match.getField("cluster");
  const length = match.getField("cost").cast(T.int).cast(T.string);
  const checked = F.when(cluster.gte(0), match).when(
    cluster.eq(UNLABELLED.otherLength),
    refusal(F.concat(F.lit(rule), length)),
  );
  const missing = refusal(F.lit(missingValueMessage(feature, core)));
  return frame
    .withColumn(output, found)
    .withColumn(output, core.missing === "fail" ? checked.otherwise(missing) : checked);
}
