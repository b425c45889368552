import { create, fromBinary, toBinary } from "@bufbuild/protobuf";
import type { DescMessage, MessageInitShape, MessageShape } from "@bufbuild/protobuf";
import * as grpc from "@grpc/grpc-js";
import { allowManyListeners, unlessAborted } from "../common/abort.js";
import type { ConnectionSettings } from "./connection-settings.js";
import { checkReachable, createGrpcClient, noAnswer } from "./grpc-channel.js";
import { isDroppedForPinging } from "./retry.js";
import { RpcError } from "./transport.js";
import type { CallOptions, Method, Transport } from "./transport.js";

/** The server parses 1024 levels by default, and may send a plan of that depth back. */
const READ_OPTIONS = { recursionLimit: 4096 };

const USUAL_PING_MS = 60_000;
/** Unless told otherwise, a gRPC server drops a client that pings twice within five minutes. */
const RARE_PING_MS = 310_000;

interface Cancellable {
  cancel(): void;
}

interface Watch {
  timedOut: boolean;
  stop(): void;
}

export class GrpcTransport implements Transport {
  readonly #settings: ConnectionSettings;
  readonly #inFlight = new Set<Cancellable>();
  #client: grpc.Client;
  #pingEveryMs: number;
  #wasReachable = false;
  #isClosed = false;

  constructor(settings: ConnectionSettings) {
    this.#settings = settings;
    this.#pingEveryMs = settings.keepalive?.timeMs ?? USUAL_PING_MS;
    this.#client = createGrpcClient(settings, this.#pingEveryMs);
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

  /** Moves to a connection whose pings any server accepts. Calls in flight finish on the old one. */
  pingRarely(): void {
    if (!this.#settings.keepalive || this.#pingEveryMs >= RARE_PING_MS || this.#isClosed) return;
    this.#pingEveryMs = RARE_PING_MS;
    this.#client.close();
    this.#client = createGrpcClient(this.#settings, RARE_PING_MS);
  }

  close(): void {
    this.#isClosed = true;
    for (const call of this.#inFlight) call.cancel();
    this.#client.close();
  }

  async *#exchange<I extends DescMessage, O extends DescMessage>(
    method: Method<I, O>,
    requests: readonly MessageInitShape<I>[],
    { signal, timeoutMs }: CallOptions,
  ): AsyncGenerator<MessageShape<O>> {
    signal?.throwIfAborted();
    if (signal) allowManyListeners(signal);
    if (!this.#wasReachable) await checkReachable(this.#settings, signal);
    this.#wasReachable = true;
    const deadline = Date.now() + (timeoutMs ?? Infinity);
    const metadata = await this.#metadata({ signal, timeoutMs });
    signal?.throwIfAborted();
    if (this.#isClosed) throw new RpcError(grpc.status.CANCELLED, "The connection is closed");
    const payloads = requests.map((request) => serialize(method.input, request));
    const call = this.#client.makeBidiStreamRequest<Buffer, Buffer>(
      `/${method.parent.typeName}/${method.name}`,
      (bytes) => bytes,
      (bytes) => bytes,
      metadata,
      { deadline },
    );
    const watch = this.#watch(call, signal);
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
      if (error instanceof RpcError && isDroppedForPinging(error)) this.pingRarely();
      throw watch.timedOut ? noAnswer(this.#settings.connectTimeoutMs) : error;
    } finally {
      watch.stop();
      call.cancel();
    }
  }

  /** The user's function may take any time, so the call's limits hold for it too. */
  async #metadata({ signal, timeoutMs }: CallOptions): Promise<grpc.Metadata> {
    const { headers } = this.#settings;
    const timeout = headers.isRenewable && timeoutMs ? AbortSignal.timeout(timeoutMs) : undefined;
    const current = await unlessAborted(unlessAborted(headers.current(), timeout), signal);
    const metadata = new grpc.Metadata();
    for (const [name, value] of current) {
      metadata.set(name, name.endsWith("-bin") ? Buffer.from(value, "base64") : value);
    }
    return metadata;
  }

  /** Cancels the call on an abort, on `close`, or if connecting takes too long. */
  #watch(call: Cancellable, signal: AbortSignal | undefined): Watch {
    const cancel = (): void => call.cancel();
    signal?.addEventListener("abort", cancel);
    this.#inFlight.add(call);

    // The limit is on connecting only: a server that has just started is slow to answer.
    const giveUp = (): void => {
      watch.timedOut = !this.isConnected;
      if (watch.timedOut) cancel();
    };
    const timer = this.isConnected
      ? undefined
      : setTimeout(giveUp, this.#settings.connectTimeoutMs);
    const watch: Watch = {
      timedOut: false,
      stop: () => {
        clearTimeout(timer);
        signal?.removeEventListener("abort", cancel);
        this.#inFlight.delete(call);
      },
    };
    return watch;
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
