import { status } from "@grpc/grpc-js";
import { placeNamedIn, withoutSiteIds } from "../common/call-site.js";
import type { ConnectionSettings } from "./connection-settings.js";
import { ConnectionError, SessionExpiredError, SparkError } from "./errors.js";
import type { FetchErrorDetailsResponse } from "./generated/spark/connect/base_pb.js";
import { isAccessRefused, isTransient } from "./retry.js";
import { errorClassOf, errorMetadataOf, requestedDelayMs } from "./rpc-status.js";
import type { RpcError } from "./transport.js";

const MAX_CAUSES = 10;
const TLS_HINT = ". TLS is on, but Spark itself speaks it only through a proxy";

const SESSION_LOSSES = new Map([
  ["INVALID_HANDLE.SESSION_CHANGED", "the server has restarted or dropped it"],
  ["INVALID_HANDLE.SESSION_NOT_FOUND", "the server has restarted or dropped it"],
  ["INVALID_HANDLE.SESSION_CLOSED", "it has expired or was closed"],
]);

/** The session in which a call failed. */
interface FailedSession {
  /** Whether the server has accepted an earlier call. */
  readonly wasAdmitted: boolean;
  readonly fetchDetails: (errorId: string) => Promise<FetchErrorDetailsResponse | undefined>;
}

/** Turns a failed call into the error that users see. */
export async function translateError(
  error: RpcError,
  settings: ConnectionSettings,
  { wasAdmitted, fetchDetails }: FailedSession,
): Promise<Error> {
  const errorClass = errorClassOf(error);
  if (errorClass !== undefined && SESSION_LOSSES.has(errorClass)) return sessionLost(errorClass);

  const { message } = error;
  const metadata = errorMetadataOf(error);
  if (!metadata) {
    if (isAccessRefused(error)) return accessRefused(message, settings, wasAdmitted);
    return connectionFailure(error, message, settings) ?? bareServerError(message);
  }

  // The trailers cut the message short and have no causes, so ask for the whole error.
  const whole = metadata.errorId === undefined ? undefined : await fetchDetails(metadata.errorId);
  if (whole?.rootErrorIdx !== undefined) return fromDetails(whole, whole.rootErrorIdx);
  return new SparkError(withoutSiteIds(message), {
    origin: placeNamedIn(message),
    errorClass,
    sqlState: metadata.sqlState,
    parameters: parseJson(metadata.messageParameters) as Record<string, string> | undefined,
    javaClasses: parseJson(metadata.classes) as string[] | undefined,
  });
}

export function sessionLost(errorClass = "INVALID_HANDLE.SESSION_CHANGED"): SessionExpiredError {
  const why = SESSION_LOSSES.get(errorClass) ?? errorClass;
  return new SessionExpiredError(
    `The Spark session is gone, with its views, uploads and checkpoints: ${why}. Connect again, and make the frames anew in the new session`,
    { errorClass, sqlState: "HY000" },
  );
}

function accessRefused(
  message: string,
  { address, headers }: ConnectionSettings,
  wasAdmitted: boolean,
): ConnectionError {
  let advice = "Check the token in the connection string";
  if (headers.isRenewable) advice = "Check what the token or headers function returns";
  else if (wasAdmitted) {
    advice =
      "It accepted this session before. If the token expires, give it as a function; if the server has restarted, connect again";
  }
  return new ConnectionError(
    "unauthenticated",
    `The server at ${address} refused access (${summarize(message)}). ${advice}`,
  );
}

function connectionFailure(
  error: RpcError,
  message: string,
  { address, maxMessageBytes, tls }: ConnectionSettings,
): ConnectionError | undefined {
  const detail = summarize(message);
  const requestedMs = requestedDelayMs(error);
  if (requestedMs !== undefined) {
    return new ConnectionError(
      "unreachable",
      `The server at ${address} asks us to try again in ${requestedMs / 1000} s (${detail}). Raise retry_timeout_ms in the connection string to wait longer`,
    );
  }
  if (isTransient(error)) {
    const hint = tls && /wrong version number|before secure TLS/.test(message) ? TLS_HINT : "";
    return new ConnectionError(
      "unreachable",
      `Cannot reach a Spark Connect server at ${address} (${detail})${hint}`,
    );
  }
  switch (error.code) {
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

function fromDetails(whole: FetchErrorDetailsResponse, index: number, depth = 0): SparkError {
  const { message, sparkThrowable, errorTypeHierarchy, stackTrace, causeIdx } = whole.errors[index];
  const frames = stackTrace.map(
    (frame) =>
      `at ${frame.declaringClass}.${frame.methodName}(${frame.fileName ?? "?"}:${frame.lineNumber})`,
  );
  const hasCause = causeIdx !== undefined && depth < MAX_CAUSES;
  const cause = hasCause ? fromDetails(whole, causeIdx, depth + 1) : undefined;
  const sites = sparkThrowable?.queryContexts.map((at) => at.callSite + at.objectName) ?? [];
  return new SparkError(withoutSiteIds(message), {
    origin: cause?.origin ?? placeNamedIn([...sites, message].join("\n")),
    errorClass: sparkThrowable?.errorClass,
    sqlState: sparkThrowable?.sqlState,
    parameters: sparkThrowable?.messageParameters,
    javaClasses: errorTypeHierarchy,
    javaStack: frames.length > 0 ? frames.join("\n") : undefined,
    cause,
  });
}

function parseJson(text: string | undefined): unknown {
  try {
    return text === undefined ? undefined : JSON.parse(text);
  } catch {
    return undefined; // The server cuts long trailers short.
  }
}
