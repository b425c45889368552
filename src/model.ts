// `sparkwright/model`: labels rows in a browser, an edge function or Node.
import { parseModel } from "./ml/model/parse-model.js";
import { Scorer } from "./ml/model/scorer.js";

export { InputError } from "./common/input-error.js";
export type { Assignment } from "./ml/model/assign-rows.js";
export type { ClusterNames } from "./ml/model/names.js";
export { Scorer, type ModelFeature } from "./ml/model/scorer.js";
export type { Centre, ClusterSummary, Summary } from "./ml/model/summary.js";

/** Reads what `Model.save` wrote, in this or any earlier release, as text or parsed. */
export function modelFromJSON(json: string | object): Scorer {
  return new Scorer(...parseModel(json));
}
