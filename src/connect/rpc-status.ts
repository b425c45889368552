import { fromBinary } from "@bufbuild/protobuf";
import type { DescMessage, MessageShape } from "@bufbuild/protobuf";
import { anyUnpack, durationMs } from "@bufbuild/protobuf/wkt";
import { ErrorInfoSchema, RetryInfoSchema } from "./generated/google/rpc/error_details_pb.js";
import { StatusSchema } from "./generated/google/rpc/status_pb.js";
import type { RpcError } from "./transport.js";

/** What Spark puts in the trailers of a failed call. */
export type ErrorMetadata = Partial<
  Record<"errorId" | "errorClass" | "sqlState" | "messageParameters" | "classes", string>
>;

/** Undefined when the failure did not come from Spark itself, but from gRPC or a proxy. */
export function errorMetadataOf(error: RpcError): ErrorMetadata | undefined {
  return findDetail(error, ErrorInfoSchema)?.metadata;
}

/** The trailers leave the class out when its parameters are long, but the message starts with it. */
export function errorClassOf(error: RpcError): string | undefined {
  return errorMetadataOf(error)?.errorClass ?? /^\[([A-Z][A-Z\d_.]+)\]/.exec(error.message)?.[1];
}

/** How long the server asked us to wait before trying again, if it did. */
export function requestedDelayMs(error: RpcError): number | undefined {
  const info = findDetail(error, RetryInfoSchema);
  return info && (info.retryDelay ? durationMs(info.retryDelay) : 0);
}

function findDetail<D extends DescMessage>(
  error: RpcError,
  schema: D,
): MessageShape<D> | undefined {
  if (!error.details) return undefined;
  try {
    const { details } = fromBinary(StatusSchema, error.details);
    return details.map((detail) => anyUnpack(detail, schema)).find(Boolean);
  } catch {
    return undefined; // A trailer that a proxy has mangled must not hide the error itself.
  }
}
