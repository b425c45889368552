import type { DescMessage, MessageInitShape, MessageShape } from "@bufbuild/protobuf";
import type { status } from "@grpc/grpc-js";

/** One method of the generated service. */
export interface Method<I extends DescMessage, O extends DescMessage> {
  name: string;
  parent: { typeName: string };
  input: I;
  output: O;
}

export interface CallOptions {
  signal?: AbortSignal;
  timeoutMs?: number;
}

/**
 * Carries single calls to one server, and knows nothing of Spark. A call fails with an
 * {@link RpcError}, or with the signal's reason once that is aborted.
 */
export interface Transport {
  readonly isConnected: boolean;

  /** Sends the requests, which for most methods is one, and waits for the one response. */
  call<I extends DescMessage, O extends DescMessage>(
    method: Method<I, O>,
    requests: readonly MessageInitShape<I>[],
    options: CallOptions,
  ): Promise<MessageShape<O>>;

  /** Yields every response that arrived, also when the call then fails. Leaving cancels it. */
  stream<I extends DescMessage, O extends DescMessage>(
    method: Method<I, O>,
    request: MessageInitShape<I>,
    options: CallOptions,
  ): AsyncIterable<MessageShape<O>>;

  /** Cancels the calls in flight and drops the connection. */
  close(): void;
}

/** A call ended with a gRPC status other than OK. Users only see what this is translated to. */
export class RpcError extends Error {
  override readonly name: string = "RpcError";

  constructor(
    readonly code: status,
    message: string,
    /** A serialized `google.rpc.Status`, where the server sent one. */
    readonly details?: Uint8Array,
  ) {
    super(message);
  }
}
