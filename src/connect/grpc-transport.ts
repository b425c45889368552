import { getMaxListeners, setMaxListeners } from "node:events";
import { create, fromBinary, toBinary } from "@bufbuild/protobuf";
import type { DescMessage, MessageInitShape, MessageShape } from "@bufbuild/protobuf";
import * as grpc from "@grpc/grpc-js";
import type { ConnectionSettings } from "./connection-settings.js";
import { RpcError } from "./transport.js";
import type { CallOptions, Method, Transport } from "./transport.js";

/**
 * Far above HTTP/2's default of 64 KiB, so that a large batch flows without pauses. It stays below
 * the 10 MiB that the server keeps for replay, so what a cut connection loses can be sent again.
 */
const FLOW_CONTROL_WINDOW_BYTES = 4 * 1024 * 1024;

/** The server parses 1024 levels by default, and may send a plan of that depth back. */
const READ_OPTIONS = { recursionLimit: 4096 };

const MAX_CALLS_PER_SIGNAL = 10_000;

interface Cancellable {
  cancel(): void;
}

export class GrpcTransport implements Transport {
  readonly #client: grpc.Client;
  readonly #metadata = new grpc.Metadata();
  readonly #inFlight = new Set<Cancellable>();

  constructor(settings: ConnectionSettings) {
    const credentials = settings.tls
      ? grpc.credentials.createSsl(settings.tls.ca)
      : grpc.credentials.createInsecure();
    // With the scheme, a host that is called "unix" or "dns" is still a host.
    const target = `dns:${settings.address}`;
    this.#client = new grpc.Client(target, credentials, channelOptions(settings));
    for (const [name, value] of settings.headers) {
      this.#metadata.set(name, name.endsWith("-bin") ? Buffer.from(value, "base64") : value);
    }
  }

  get isConnected(): boolean {
    return this.#client.getChannel().getConnectivityState(false) === grpc.connectivityState.READY;
  }

  async call<I extends DescMessage, O extends DescMessage>(
    method: Method<I, O>,
    requests: readonly MessageInitShape<I>[],
    options: CallOptions,
  ): Promise<MessageShape<O>> {
    // On the wire every kind of call is a stream of requests and a stream of responses.
    let only: MessageShape<O> | undefined;
    for await (const response of this.#exchange(method, requests, options)) only = response;
    if (only === undefined) throw new RpcError(grpc.status.UNIMPLEMENTED, "No response was sent");
    return only;
  }

  stream<I extends DescMessage, O extends DescMessage>(
    method: Method<I, O>,
    request: MessageInitShape<I>,
    options: CallOptions,
  ): AsyncIterable<MessageShape<O>> {
    return this.#exchange(method, [request], options);
  }

  close(): void {
    for (const call of this.#inFlight) call.cancel();
    this.#client.close();
  }

  async *#exchange<I extends DescMessage, O extends DescMessage>(
    method: Method<I, O>,
    requests: readonly MessageInitShape<I>[],
    { signal, timeoutMs }: CallOptions,
  ): AsyncGenerator<MessageShape<O>> {
    signal?.throwIfAborted();
    const payloads = requests.map((request) => serialize(method.input, request));
    const call = this.#client.makeBidiStreamRequest<Buffer, Buffer>(
      `/${method.parent.typeName}/${method.name}`,
      (bytes) => bytes,
      (bytes) => bytes,
      this.#metadata.clone(),
      { deadline: Date.now() + (timeoutMs ?? Infinity) },
    );
    const untrack = this.#track(call, signal);
    try {
      const responses = readToEnd(call);
      for (const payload of payloads) call.write(payload);
      call.end();
      for await (const bytes of responses) {
        signal?.throwIfAborted();
        yield fromBinary(method.output, bytes, READ_OPTIONS);
      }
    } catch (error) {
      signal?.throwIfAborted();
      throw error;
    } finally {
      untrack();
      call.cancel();
    }
  }

  /** Lets the signal and `close` cancel the call, until the returned function is called. */
  #track(call: Cancellable, signal: AbortSignal | undefined): () => void {
    const cancel = (): void => call.cancel();
    // Many actions may share one signal, which Node would otherwise report as a leak.
    if (signal && getMaxListeners(signal) < MAX_CALLS_PER_SIGNAL) {
      setMaxListeners(MAX_CALLS_PER_SIGNAL, signal);
    }
    signal?.addEventListener("abort", cancel);
    this.#inFlight.add(call);
    return () => {
      signal?.removeEventListener("abort", cancel);
      this.#inFlight.delete(call);
    };
  }
}

function serialize<I extends DescMessage>(schema: I, request: MessageInitShape<I>): Buffer {
  const bytes = toBinary(schema, create(schema, request));
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Unlike a stream's own iterator, this hands over the buffered messages before it throws. */
async function* readToEnd(call: grpc.ClientDuplexStream<Buffer, Buffer>): AsyncGenerator<Buffer> {
  let outcome: grpc.StatusObject | undefined;
  let wake = (): void => undefined;
  call.on("readable", () => wake());
  call.on("error", () => wake()); // The status that follows says the same.
  call.on("status", (status: grpc.StatusObject) => {
    outcome = status;
    wake();
  });
  for (;;) {
    const message = call.read() as Buffer | null;
    if (message !== null) yield message;
    else if (outcome) break;
    else await new Promise<void>((resolve) => (wake = resolve));
  }
  if (outcome.code !== grpc.status.OK) {
    const details = outcome.metadata.get("grpc-status-details-bin").at(0) as Buffer | undefined;
    throw new RpcError(outcome.code, outcome.details, details);
  }
}

function channelOptions(settings: ConnectionSettings): grpc.ChannelOptions {
  const { keepalive } = settings;
  return {
    "grpc.max_receive_message_length": settings.maxMessageBytes,
    "grpc.max_send_message_length": settings.maxMessageBytes,
    "grpc-node.flow_control_window": FLOW_CONTROL_WINDOW_BYTES,
    // Retries are ours, since only we know which calls may be sent twice.
    "grpc.enable_retries": 0,
    "grpc.initial_reconnect_backoff_ms": 100,
    "grpc.max_reconnect_backoff_ms": 2000,
    "grpc.use_local_subchannel_pool": 1,
    "grpc.service_config_disable_resolution": 1,
    "grpc.enable_channelz": 0,
    // An HTTP proxy from the environment would carry a clear-text token off this machine.
    "grpc.enable_http_proxy": settings.isLoopback ? 0 : 1,
    ...(keepalive && {
      "grpc.keepalive_time_ms": keepalive.timeMs,
      "grpc.keepalive_timeout_ms": keepalive.timeoutMs,
      "grpc.keepalive_permit_without_calls": keepalive.withoutCalls ? 1 : 0,
    }),
  };
}
