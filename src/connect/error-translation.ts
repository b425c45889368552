import { status } from "@grpc/grpc-js";
import type { ConnectionSettings } from "./connection-settings.js";
import { ConnectionError, SessionExpiredError, SparkError } from "./errors.js";
import type { FetchErrorDetailsResponse } from "./generated/spark/connect/base_pb.js";
import { isTransient } from "./retry.js";
import { errorClassOf, errorMetadataOf } from "./rpc-status.js";
import type { RpcError } from "./transport.js";

const MAX_CAUSES = 10;
const TLS_HINT = ". TLS is on, but Spark itself speaks it only through a proxy";

/** Shorter header values are settings rather than secrets, and hiding them would garble text. */
const MIN_SECRET_HEADER_LENGTH = 16;

const SESSION_LOSSES = new Map([
  ["INVALID_HANDLE.SESSION_CHANGED", "the server has restarted or dropped it"],
  ["INVALID_HANDLE.SESSION_NOT_FOUND", "the server has restarted or dropped it"],
  ["INVALID_HANDLE.SESSION_CLOSED", "it has expired or was closed"],
]);

type FetchDetails = (errorId: string) => Promise<FetchErrorDetailsResponse | undefined>;

/** Turns a failed call into the error that users see. */
export async function translateError(
  error: RpcError,
  settings: ConnectionSettings,
  fetchDetails: FetchDetails,
): Promise<Error> {
  const errorClass = errorClassOf(error);
  if (errorClass !== undefined && SESSION_LOSSES.has(errorClass)) return sessionLost(errorClass);

  const message = redact(error.message, settings);
  const metadata = errorMetadataOf(error);
  if (!metadata) return connectionFailure(error, message, settings) ?? bareServerError(message);

  // The trailers cut the message short and have no causes, so ask for the whole error.
  const whole = metadata.errorId === undefined ? undefined : await fetchDetails(metadata.errorId);
  if (whole?.rootErrorIdx !== undefined) return fromDetails(whole, whole.rootErrorIdx, settings);
  return new SparkError(message, {
    errorClass,
    sqlState: metadata.sqlState,
    parameters: parseJson(metadata.messageParameters) as Record<string, string> | undefined,
    javaClasses: parseJson(metadata.classes) as string[] | undefined,
  });
}

export function sessionLost(errorClass = "INVALID_HANDLE.SESSION_CHANGED"): SessionExpiredError {
  const why = SESSION_LOSSES.get(errorClass) ?? errorClass;
  return new SessionExpiredError(
    `The Spark session is gone, with its views, jars and checkpoints: ${why}. Connect again for a new one`,
    { errorClass, sqlState: "HY000" },
  );
}

function connectionFailure(
  error: RpcError,
  message: string,
  { address, maxMessageBytes, tls }: ConnectionSettings,
): ConnectionError | undefined {
  const detail = summarize(message);
  if (isTransient(error)) {
    const hint = tls && /wrong version number|before secure TLS/.test(message) ? TLS_HINT : "";
    return new ConnectionError(
      "unreachable",
      `Cannot reach a Spark Connect server at ${address} (${detail})${hint}`,
    );
  }
  switch (error.code) {
    case status.UNAUTHENTICATED:
    case status.PERMISSION_DENIED:
      return new ConnectionError(
        "unauthenticated",
        `The server at ${address} refused access (${detail}). Check the token in the connection string`,
      );
    case status.UNIMPLEMENTED:
      return new ConnectionError(
        "unsupported-server",
        `The server at ${address} does not speak Spark Connect 4 (${detail})`,
      );
    case status.RESOURCE_EXHAUSTED:
      if (!/larger than|exceeds maximum size/.test(message)) return undefined;
      return new ConnectionError(
        "message-too-large",
        message.includes("exceeds maximum size")
          ? `A request is too large for the server (${detail}). Raise spark.connect.grpc.maxInboundMessageSize there`
          : `A message is over the limit of ${maxMessageBytes} bytes (${detail}). Raise grpc_max_message_size in the connection string`,
      );
    default:
      return undefined;
  }
}

function bareServerError(message: string): SparkError {
  return new SparkError(
    `The server failed without details (${summarize(message)}). Its log has the cause`,
  );
}

/** The part of gRPC's text that says what happened, on one line. */
function summarize(message: string): string {
  const cause = message
    .replace(/^No connection established\. Last error: (Error: )?/, "")
    .replace(/\.?\s*Resolution note:.*$/s, "");
  return cause.replace(/\s+/g, " ").trim() || "no reason given";
}

function fromDetails(
  whole: FetchErrorDetailsResponse,
  index: number,
  settings: ConnectionSettings,
  depth = 0,
): SparkError {
  const { message, sparkThrowable, errorTypeHierarchy, stackTrace, causeIdx } = whole.errors[index];
  const frames = stackTrace.map(
    (frame) =>
      `at ${frame.declaringClass}.${frame.methodName}(${frame.fileName ?? "?"}:${frame.lineNumber})`,
  );
  const hasCause = causeIdx !== undefined && depth < MAX_CAUSES;
  return new SparkError(redact(message, settings), {
    errorClass: sparkThrowable?.errorClass,
    sqlState: sparkThrowable?.sqlState,
    parameters: sparkThrowable?.messageParameters,
    javaClasses: errorTypeHierarchy,
    javaStack: frames.length > 0 ? frames.join("\n") : undefined,
    cause: hasCause ? fromDetails(whole, causeIdx, settings, depth + 1) : undefined,
  });
}

/** Proxies and servers sometimes quote the credentials that they refuse. */
function redact(text: string, { headers }: ConnectionSettings): string {
  const token = headers.get("authorization")?.replace(/^\w+ /, "");
  const secrets = [...headers.values()].filter(({ length }) => length >= MIN_SECRET_HEADER_LENGTH);
  if (token) secrets.push(token);
  return secrets.reduce((safe, secret) => safe.replaceAll(secret, "[hidden]"), text);
}

function parseJson(text: string | undefined): unknown {
  try {
    return text === undefined ? undefined : JSON.parse(text);
  } catch {
    return undefined; // The server cuts long trailers short.
  }
}
