// This must run before any library loads.
import "./common/bundled-require.js";

export { InputError } from "./common/input-error.js";
export { ConnectionError, SessionExpiredError, SparkError } from "./connect/index.js";
export type { ActionOptions, ConnectionFailure, ConnectionOptions } from "./connect/index.js";
export type { Progress, StageProgress } from "./connect/index.js";
export { Timestamp, toJson } from "./dataframe/values/index.js";
export { Column, DataFrame, F, SparkSession, StorageLevel, T, Window } from "./dataframe/index.js";
export { schemaToSource, toDdl } from "./dataframe/index.js";
export type { CaseWhen, Catalog, GroupedData, RuntimeConfig } from "./dataframe/index.js";
export type { DataFrameReader, DataFrameWriter, DataFrameWriterV2 } from "./dataframe/index.js";
export type { MergeIntoWriter, Metadata, ObservedDataFrame } from "./dataframe/index.js";
export type { ActionMetrics, Measured, TableValuedFunctions } from "./dataframe/index.js";
export type { DataFrameNaFunctions, DataFrameStatFunctions } from "./dataframe/index.js";
export type { JavaFunction, JoinType, PendingDataFrame, WindowSpec } from "./dataframe/index.js";
export type { ArrayType, DataType, DecimalType, Field, MapType } from "./dataframe/index.js";
export type { ScalarType, Schema, StructType, UnknownType } from "./dataframe/index.js";
export type {
  AnySchema,
  ColumnName,
  ColumnOf,
  Columns,
  Joined,
  With,
  Without,
} from "./dataframe/index.js";
export type { InputRow, Row, SaveMode, StorageLevelName, Value } from "./dataframe/index.js";
export type { DataStreamReader, DataStreamWriter, OutputMode, Trigger } from "./dataframe/index.js";
export type { StreamingQuery, StreamingQueryManager } from "./dataframe/index.js";
export type { StreamingQueryProgress, StreamingQueryStatus } from "./dataframe/index.js";
export type { SinkProgress, SourceProgress, StateOperatorProgress } from "./dataframe/index.js";
export { fromModule, udf, type Udf, type UdfOptions } from "./dataframe/index.js";
export type { FunctionOptions, NodeSettings, OutputBatch } from "./dataframe/index.js";
export type { ModuleFunctions, ModuleOptions } from "./dataframe/index.js";
export { connect, type ConnectOptions } from "./jobs/connect.js";
export { applyTuning, type TuningResult } from "./server/apply-tuning.js";
export type { SettingCheck } from "./server/compare-settings.js";
export type { Tuning } from "./server/presets.js";
export type { ServerControls, ServerProgress } from "./server/progress.js";
export { ServerError } from "./server/server-error.js";
export type { ServerOptions } from "./server/server-options.js";
export { serverStatus, startServer, stopServer, type ServerInfo } from "./server/warm-server.js";
export { scoreAgainstLabels, scoreContingency, type Agreement } from "./ml/model/score-labels.js";
export * from "./jobs/index.js";
export { CanopyKMeans, KMeans, KPrototypes, loadModel, Model } from "./ml/index.js";
export type { Drift, DriftCheck, DriftFinding, SqlDialect, SqlOptions } from "./ml/index.js";
export { modelFromJSON, Scorer } from "./ml/index.js";
export type { CanopyKMeansOptions, KMeansOptions, KPrototypesOptions } from "./ml/index.js";
export type { Assignment, FitOptions, FitProgress, MissingPolicy } from "./ml/index.js";
export type { Centre, ClusterSummary, Confidence, Evidence, Method, Summary } from "./ml/index.js";
export type { ModelFeature, Notice, Sweep, SweepOptions, SweepResult } from "./ml/index.js";
export type { ClusterNames, ModelStorage, RefitOptions, RefitSummary } from "./ml/index.js";
export { SpectralClustering, type SpectralOptions } from "./ml/index.js";
export { inspectInput, readInput } from "./input/index.js";
export type { ColumnKind, ColumnProfile, InputOptions, InspectOptions } from "./input/index.js";
export type { InspectedInput, LoadedInput, LoadOptions, LocalInput } from "./input/index.js";
export { plotClusters, plotSweep } from "./report/plot/index.js";
export type { Plot, PlotClustersOptions, PlotSweepOptions } from "./report/plot/index.js";
