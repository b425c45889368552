export { cluster, type ClusterJobOptions, type ClusterJobResult } from "./cluster.js";
export type { JobControls } from "./job-run.js";
export { predict, type PredictJobOptions, type PredictJobResult } from "./predict.js";
export type {
  ClusterJobSummary,
  ColumnChoice,
  PredictJobSummary,
  Profiles,
  RowsProfile,
  SweepJobSummary,
} from "../report/summary.js";
export { sweep, type SweepJobOptions, type SweepJobResult } from "./sweep.js";
