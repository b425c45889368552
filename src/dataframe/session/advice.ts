import { SparkError } from "../../connect/index.js";
import { describeMissingFunction } from "../functions/versions.js";
import { OUTER_PREFIX } from "../plan/expression.js";
import { explainStreamMisuse } from "../streams/failure.js";

/** The error, reworded where its cause is one that Spark cannot know. */
export function withAdvice(error: unknown): unknown {
  if (!(error instanceof SparkError)) return error;
  const misuse = explainStreamMisuse(error);
  if (misuse) return misuse;
  const message =
    describeMissingFunction(error) ??
    describeStrayOuter(error) ??
    describePathAsName(error) ??
    describeMisplacedUdf(error) ??
    describeCheckpoint(error) ??
    describeLostRows(error) ??
    describeBusyCatalog(error) ??
    describeHeader(error) ??
    describeMissingHost(error) ??
    describeDroppedModel(error) ??
    describeMissingKafka(error);
  if (message === undefined) return error;
  const { errorClass, sqlState, parameters, javaClasses, javaStack, origin } = error;
  const details = {
    errorClass,
    sqlState,
    parameters,
    javaClasses,
    javaStack,
    origin,
    cause: error,
  };
  return new SparkError(message, details);
}

function describeStrayOuter({ errorClass, parameters }: SparkError): string | undefined {
  if (!errorClass?.startsWith("UNRESOLVED_COLUMN")) return undefined;
  if (!parameters.objectName.includes(OUTER_PREFIX)) return undefined;
  return "A frame that uses outer() runs only inside another, through scalar, exists, isin or lateralJoin";
}

/** Spark's message speaks of a summary, whatever it has lost. */
function describeDroppedModel({ errorClass }: SparkError): string | undefined {
  if (errorClass !== "CONNECT_ML.CACHE_INVALID") return undefined;
  return "The server no longer holds this MLlib model or summary: it was closed, or the server dropped it. Fit or load it again, and close it only after the last action on its frames";
}

/** In PySpark `select("a.b")` reads a field, so people will try it here. */
function describePathAsName({ errorClass, parameters }: SparkError): string | undefined {
  if (!errorClass?.startsWith("UNRESOLVED_COLUMN")) return undefined;
  const dotted = /^`([^`.]+\.[^`]+)`$/.exec(parameters.objectName);
  if (!dotted) return undefined;
  const name = JSON.stringify(dotted[1]);
  return `No column has the exact name ${name}. For a struct's field or an alias's column, use F.col(${name})`;
}

/** Spark takes our functions for Python's, and says so. */
function describeMisplacedUdf({ errorClass }: SparkError): string | undefined {
  if (errorClass === "UNSUPPORTED_FEATURE.PYTHON_UDF_IN_ON_CLAUSE") {
    return "A udf can take columns of both sides only in an inner join. Apply it to each side by itself, or join first and use where";
  }
  if (errorClass === "UNSUPPORTED_FEATURE.LAMBDA_FUNCTION_WITH_PYTHON_UDF") {
    return "A udf cannot be called in a lambda, such as that of F.transform. Give it the whole array";
  }
  return undefined;
}

/** Spark's message points to a SparkContext, which a client does not have. */
function describeCheckpoint({ message }: SparkError): string | undefined {
  if (!message.includes("Checkpoint directory has not been set")) return undefined;
  return "checkpoint needs a server that was started with spark.checkpoint.dir: set it, or use localCheckpoint";
}

/** Large uploads are local checkpoints too, which their users have no reason to know. */
function describeLostRows({ message }: SparkError): string | undefined {
  if (!message.includes("CHECKPOINT_RDD_BLOCK_ID_NOT_FOUND")) return undefined;
  return "Rows that were uploaded, or kept by localCheckpoint, were lost with their executors. Make the frame again, or put the data where the cluster reads it, such as hdfs://";
}

/** Spark gives the reason only as the cause of a failure to read the file. */
function describeHeader(error: SparkError): string | undefined {
  const reason = firstCauseOf(error);
  if (!/CSV header (does not conform|is not equal)/.test(reason)) return undefined;
  return `${reason.replace(/\s*\n\s*/g, " ")}. Give every file the same header, or set the option enforceSchema to go by position`;
}

function describeMissingHost(error: SparkError): string | undefined {
  const path = /^Uri without authority: (.*)\/_spark_metadata/.exec(firstCauseOf(error))?.[1];
  return path && `Spark cannot open a stream's output as ${path}: give its host too, or no scheme`;
}

function firstCauseOf(error: Error): string {
  return error.cause instanceof Error ? firstCauseOf(error.cause) : error.message;
}

/** The catalog of a local Spark is an embedded database, which one process at a time can open. */
function describeBusyCatalog({ message }: SparkError): string | undefined {
  if (!/Unable to instantiate \S+SessionHiveMetaStoreClient/.test(message)) return undefined;
  return "The server cannot open its catalog of tables. If it is a local Spark, another one has that open: end the other, or share one with `sparkwright server start`";
}

function describeMissingKafka({ message }: SparkError): string | undefined {
  if (!message.includes("Failed to find data source: kafka")) return undefined;
  return "The server lacks Spark's Kafka connector: start it with spark.jars.packages set to org.apache.spark:spark-sql-kafka-0-10_2.13: and its version of Spark";
}
