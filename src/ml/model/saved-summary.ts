import { centreWithDigests } from "../features/rare-text.js";
import type { ModelCore } from "./saved-model.js";
import { listsCentres, type Summary } from "./summary.js";

/**
 * A model is passed around more freely than its data, so its file has the summary without what
 * may be input rows, which outliers and given centres are, and without rare text.
 */
export function savedSummary({ summary, features }: ModelCore): Summary {
  const clusters = summary.clusters.map((cluster) => {
    if (!listsCentres(summary)) return cluster;
    const values = features.map(
      (feature) =>
        [feature.name, centreWithDigests(cluster.centre[feature.name], feature)] as const,
    );
    return { ...cluster, centre: Object.fromEntries(values) };
  });
  const parameters = { ...summary.parameters };
  delete parameters.centres;
  const saved = { ...summary, clusters, parameters };
  delete saved.outliers;
  return saved;
}
