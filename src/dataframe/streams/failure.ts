import { InputError } from "../../common/input-error.js";
import { SparkError } from "../../connect/index.js";

/** A stream was given to something that needs all of its rows. */
export class EndlessRowsError extends InputError {}

/** Whether an error is that of a streaming query itself, and not of a call about it. */
export function isQueryFailure(error: unknown): error is SparkError {
  return (
    error instanceof SparkError &&
    error.javaClasses.some((name) => name.endsWith(".StreamingQueryException"))
  );
}

/** Says what to do, if the error comes of taking a stream for a table or the other way round. */
export function explainStreamMisuse(cause: SparkError): InputError | undefined {
  const { errorClass, message } = cause;
  if (message.startsWith("Queries with streaming sources must be executed with writeStream")) {
    return new EndlessRowsError(
      'A stream has no last row, so it cannot be collected, counted, shown or cached: start it with writeStream, such as writeStream.format("memory").queryName("rows").start(), and read what that writes',
      { cause },
    );
  }
  if (errorClass === "CALL_ON_STREAMING_DATASET_UNSUPPORTED") {
    return new InputError("A stream is written with writeStream, and in no other way", { cause });
  }
  if (errorClass === "WRITE_STREAM_NOT_ALLOWED") {
    return new InputError(
      "This frame is not a stream: read it with spark.readStream, or write it with write",
      { cause },
    );
  }
  return undefined;
}
