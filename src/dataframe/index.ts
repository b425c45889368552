export { Column, Window, WindowSpec } from "./column/index.js";
export type { CaseWhen, ColumnOf, Condition, Literal, Operand } from "./column/index.js";
export { DataFrame, deferredFrame } from "./frame/dataframe.js";
export * as F from "./functions/index.js";
export type { GroupedData } from "./frame/grouped-data.js";
export type { DataFrameNaFunctions } from "./frame/na.js";
export type { ObservedDataFrame } from "./frame/observed.js";
export type { PendingDataFrame } from "./frame/pending.js";
export type { DataFrameStatFunctions } from "./frame/stat.js";
export type { MergeIntoWriter } from "./io/merge-writer.js";
export type { DataFrameReader } from "./io/reader.js";
export type { DataFrameWriterV2 } from "./io/table-writer.js";
export type { DataFrameWriter, SaveMode } from "./io/writer.js";
export { StorageLevel, type StorageLevelName } from "./plan/storage-level.js";
export type { Catalog } from "./session/catalog.js";
export type { ActionMetrics, Measured } from "./session/monitor.js";
export type { RuntimeConfig } from "./session/runtime-config.js";
export { SparkSession, type SessionOptions } from "./session/spark-session.js";
export type { TableValuedFunctions } from "./session/table-functions.js";
export type { JavaFunction } from "./session/udf-registration.js";
export type { StreamingQueryManager } from "./streams/manager.js";
export type { SinkProgress, SourceProgress } from "./streams/progress.js";
export type { StateOperatorProgress, StreamingQueryProgress } from "./streams/progress.js";
export type { StreamingQuery, StreamingQueryStatus } from "./streams/query.js";
export type { DataStreamReader } from "./streams/reader.js";
export type { DataStreamWriter, OutputMode, Trigger } from "./streams/writer.js";
export type { NodeSettings } from "./udf/find-node.js";
export { fromModule, type ModuleFunctions, type ModuleOptions } from "./udf/modules.js";
export type { FunctionOptions, UdfOptions } from "./udf/node-function.js";
export type { OutputBatch } from "./udf/partitions.js";
export { udf, type Udf } from "./udf/udf.js";
export { isIntegral, isNested, isNumeric } from "./types/index.js";
export { quoteName, schemaToSource, T, toDdl } from "./types/index.js";
export type {
  AnySchema,
  ArrayType,
  DataType,
  DecimalType,
  Field,
  InputRow,
  MapType,
  Metadata,
  Row,
  ScalarType,
  Schema,
  StructType,
  UnknownType,
  Value,
} from "./types/index.js";
export type { Joined, JoinType } from "./typing/join.js";
export type { ColumnName, Columns, With, Without } from "./typing/schema.js";
