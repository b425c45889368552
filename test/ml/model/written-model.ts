import { modelFromJSON, type Model } from "../../../src/index.js";

interface Parts {
  features: object[];
  /** Scaled, with a code for each category. */
  centres: number[][];
  scaling?: object;
  metric?: object;
  missing?: string;
  zerosAreMissing?: boolean;
}

/** A model that is written down and not fitted, so that arithmetic says what it must give. */
export function writtenModel(parts: Parts): Model {
  const { features, centres, missing = "skip", zerosAreMissing = false } = parts;
  const categories = features.filter((feature) => "values" in feature).length;
  const numbers = centres[0].length - categories;
  const all = (count: number, value: number): number[] => Array(count).fill(value);
  const scaling = {
    fills: all(numbers + categories, 0),
    offsets: all(numbers, 0),
    factors: all(numbers, 1),
  };
  const metric = { numbers, exponent: 2, mismatchCosts: all(categories, 1), update: "mean" };
  const k = centres.length;
  const centre = Object.fromEntries(features.map((it) => [it["name"], "terms" in it ? {} : 0]));
  return modelFromJSON({
    ...{ format: "sparkwright-model", version: 3, features, missing, engine: "auto" },
    space: {
      scaling: { ...scaling, unitLength: false, ...parts.scaling },
      metric: { ...metric, ...parts.metric },
    },
    reading: { zerosAreMissing, percentAsFraction: false },
    state: { centres },
    summary: {
      ...{ method: "kmeans", engine: "kernel", rows: k, skippedRows: 0, missing: {}, k, cost: 0 },
      ...{ costs: [], iterations: 0, converged: true, passes: 0, distances: 0, parameters: {} },
      ...{ scores: { silhouette: null }, evidence: {}, seconds: { fit: 0 }, warnings: [] },
      clusters: centres.map((_, id) => ({ id, size: 1, cost: 0, centre })),
    },
  });
}
