import type { DescMessage, MessageInitShape, MessageShape } from "@bufbuild/protobuf";
import { notify } from "../common/notices.js";
import type { ConnectionSettings } from "./connection-settings.js";
import { sessionLost, translateError } from "./error-translation.js";
import { ConnectionError } from "./errors.js";
import { unlessExiting } from "./exit-guard.js";
import { SparkConnectService } from "./generated/spark/connect/base_pb.js";
import { Backoff, isTransient } from "./retry.js";
import { RpcError } from "./transport.js";
import type { Method, Transport } from "./transport.js";

export const RPC = SparkConnectService.method;

/** How long to wait for a call that nothing depends on, such as a release. */
const BEST_EFFORT_TIMEOUT_MS = 3000;
/** A longer wait would look like a hang, so the user is told of it. */
const SILENT_WAIT_MS = 5000;
/** A connection that was heard this recently counts as alive. */
const TRUSTED_SILENCE_MS = 10_000;
/** Closing gives up on a server that has been silent this long, however much is left to release. */
const CLOSING_SILENCE_MS = 15_000;

/** One Spark session on the server: names it in each request, and notices when it is replaced. */
export class RemoteSession {
  readonly #settings: ConnectionSettings;
  readonly #transport: Transport;
  readonly #onNotice: ((notice: string) => void) | undefined;
  readonly #closed = new AbortController();
  #serverSideId: string | undefined;
  #closing: Promise<void> | undefined;
  #closingEndsAt = Infinity;
  #heardAt = 0;
  #isDisconnected = false;

  constructor(
    settings: ConnectionSettings,
    transport: Transport,
    onNotice?: (notice: string) => void,
  ) {
    this.#settings = settings;
    this.#transport = transport;
    this.#onNotice = onNotice;
  }

  /**
   * A connection that has been silent may be dead without our knowing: firewalls forget it, and
   * Spark 4.3 drops a client that was too busy to answer its pings.
   */
  get isSurelyConnected(): boolean {
    return this.#transport.isConnected && Date.now() - this.#heardAt < TRUSTED_SILENCE_MS;
  }

  get id(): string {
    return this.#settings.sessionId;
  }

  /** Throws from the moment that closing begins. */
  throwIfClosed(): void {
    this.#closed.signal.throwIfAborted();
  }

  /** Tells the user something that is no error. */
  notify(notice: string): void {
    notify(notice, this.#onNotice);
  }

  newBackoff(): Backoff {
    const { retryTimeoutMs, requestedRetryTimeoutMs, headers, address } = this.#settings;
    return new Backoff({
      // Until the server has answered once, a failure means a wrong address.
      timeoutMs: this.#serverSideId === undefined ? 0 : retryTimeoutMs,
      requestedTimeoutMs: requestedRetryTimeoutMs,
      canRenew: headers.isRenewable,
      closed: this.#closed.signal,
      onRequestedWait: (milliseconds) => {
        if (milliseconds < SILENT_WAIT_MS) return;
        const seconds = Math.round(milliseconds / 1000);
        this.#onNotice?.(`Waiting ${seconds} s, as the server at ${address} asks`);
      },
    });
  }

  /** Makes a call that is safe to repeat, with retries. Fails with an error meant for users. */
  call<I extends DescMessage, O extends DescMessage>(
    method: Method<I, O>,
    requests: readonly MessageInitShape<I>[],
    signal?: AbortSignal,
  ): Promise<MessageShape<O>> {
    return this.retrying(() => this.attempt(method, requests, signal), signal);
  }

  /** Repeats some attempts until they get through. Fails with an error meant for users. */
  async retrying<Result>(attempts: () => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    const backoff = this.newBackoff();
    try {
      for (;;) {
        try {
          return await attempts();
        } catch (error) {
          await backoff.waitOrThrow(error, signal);
        }
      }
    } catch (error) {
      throw await this.explain(error);
    }
  }

  /** Makes one attempt at a call, inside `retrying`. */
  async attempt<I extends DescMessage, O extends DescMessage>(
    method: Method<I, O>,
    requests: readonly MessageInitShape<I>[],
    signal?: AbortSignal,
  ): Promise<MessageShape<O>> {
    this.throwIfClosed();
    const addressed = requests.map((request) => this.#address(request));
    return this.#observe(await this.#transport.call(method, addressed, { signal }));
  }

  /** The cheapest call there is, so it also serves to connect. */
  async fetchVersion(signal: AbortSignal | undefined): Promise<string> {
    const request = { analyze: { case: "sparkVersion", value: {} } } as const;
    const { result } = await this.call(RPC.analyzePlan, [request], signal);
    return result.case === "sparkVersion" ? result.value.version : "unknown";
  }

  /**
   * Makes a short attempt at a call that is safe to repeat, and gives undefined if it fails. It also
   * works while closing, when nothing comes after it, so it then outlasts one dead connection.
   */
  async tryCall<I extends DescMessage, O extends DescMessage>(
    method: Method<I, O>,
    request: MessageInitShape<I>,
    timeoutMs = BEST_EFFORT_TIMEOUT_MS,
  ): Promise<MessageShape<O> | undefined> {
    for (let tries = this.#closed.signal.aborted ? 2 : 1; tries > 0; tries--) {
      if (this.#isDisconnected || Date.now() > this.#closingEndsAt) break;
      try {
        const response = await this.#transport.call(method, [this.#address(request)], {
          timeoutMs,
        });
        this.#prolongClosing();
        return response;
      } catch (error) {
        if (isTransient(error)) continue;
        if (error instanceof RpcError) this.#prolongClosing();
        break;
      }
    }
    return undefined;
  }

  /** Makes one attempt at a streaming call. The caller retries, and has failures explained. */
  async *stream<I extends DescMessage, O extends DescMessage>(
    method: Method<I, O>,
    request: MessageInitShape<I>,
    signal: AbortSignal | undefined,
  ): AsyncGenerator<MessageShape<O>> {
    this.throwIfClosed();
    const responses = this.#transport.stream(method, this.#address(request), { signal });
    for await (const response of responses) yield this.#observe(response);
  }

  /** The error to show users for whatever a call threw. */
  async explain(error: unknown): Promise<unknown> {
    // An error that nobody catches ends the process, which must not cut the cleaning up short.
    await this.#closing;
    await unlessExiting();
    if (!(error instanceof RpcError)) return error;
    if (this.#closing) return this.#closed.signal.reason;
    return translateError(error, this.#settings, {
      wasAdmitted: this.#serverSideId !== undefined,
      fetchDetails: (errorId) => this.tryCall(RPC.fetchErrorDetails, { errorId }),
    });
  }

  /** Refuses further calls, lets `cleanUp` make its own with `tryCall`, and drops the connection. */
  close(cleanUp: () => Promise<void>): Promise<void> {
    this.#closed.abort(new ConnectionError("closed", "The Spark session has been closed"));
    this.#closing ??= (async () => {
      this.#prolongClosing();
      if (this.#serverSideId !== undefined) await cleanUp();
      this.#isDisconnected = true;
      this.#transport.close();
    })();
    return this.#closing;
  }

  #prolongClosing(): void {
    if (this.#closed.signal.aborted) this.#closingEndsAt = Date.now() + CLOSING_SILENCE_MS;
  }

  #address<R>(request: R): R {
    const { sessionId, userId, userAgent } = this.#settings;
    return {
      ...request,
      sessionId,
      userContext: { userId },
      clientType: userAgent,
      // Without this echo, a restarted server would silently start an empty session.
      clientObservedServerSideSessionId: this.#serverSideId,
    };
  }

  #observe<R>(response: R): R {
    this.#heardAt = Date.now();
    const { serverSideSessionId } = response as { serverSideSessionId?: string };
    if (serverSideSessionId) {
      this.#serverSideId ??= serverSideSessionId;
      if (serverSideSessionId !== this.#serverSideId) throw sessionLost();
    }
    return response;
  }
}
