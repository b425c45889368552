export { CanopyKMeans } from "./canopy/canopy-kmeans.js";
export type { CanopyKMeansOptions } from "./canopy/options.js";
export type { RefitOptions } from "./fit/estimator.js";
export type { Sweep, SweepOptions, SweepResult } from "./fit/sweep.js";
export type { FitOptions, FitProgress } from "./run/run.js";
export { KMeans } from "./kmeans/kmeans.js";
export type { KMeansOptions } from "./kmeans/options.js";
export { KPrototypes } from "./kprototypes/kprototypes.js";
export type { KPrototypesOptions } from "./kprototypes/options.js";
export type { Assignment } from "./model/assign-rows.js";
export type { Drift, DriftCheck, DriftFinding } from "./model/drift/types.js";
export type { SqlDialect, SqlOptions } from "./model/sql/options.js";
export { loadModel, modelFromJSON } from "./model/load.js";
export { Model, type TransformOptions } from "./model/model.js";
export { Scorer, type ModelFeature } from "./model/scorer.js";
export type {
  Centre,
  ClusterSummary,
  Confidence,
  Evidence,
  Method,
  RefitSummary,
  Summary,
} from "./model/summary.js";
export type { ClusterNames } from "./model/names.js";
export type { ModelStorage } from "./model/on-cluster.js";
export type { Notice } from "./notices/notice.js";
export type { MissingPolicy } from "./options.js";
export type { SpectralOptions } from "./spectral/options.js";
export { SpectralClustering } from "./spectral/spectral-clustering.js";
