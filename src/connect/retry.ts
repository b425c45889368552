import { status } from "@grpc/grpc-js";
import { pause } from "./pause.js";
import { errorClassOf, errorMetadataOf, requestedDelayMs } from "./rpc-status.js";
import { RpcError } from "./transport.js";

const FIRST_DELAY_MS = 50;
const MAX_DELAY_MS = 2000;

/** Whether the way to the server failed, rather than the work that was asked of it. */
export function isTransient(error: unknown): boolean {
  if (!(error instanceof RpcError)) return false;
  if (error.code === status.UNAVAILABLE || requestedDelayMs(error) !== undefined) return true;
  if (isDisplaced(error)) return true;
  if (errorMetadataOf(error)) return false;
  // Proxies end a stream that they find too old or too quiet in any of these ways.
  return (
    error.code === status.CANCELLED ||
    error.code === status.DEADLINE_EXCEEDED ||
    (error.code === status.INTERNAL && /RST_STREAM|Write error/.test(error.message)) ||
    isDroppedForPinging(error)
  );
}

/** These are grpc-js's words for HTTP/2's ENHANCE_YOUR_CALM. The reason itself it only logs. */
export function isDroppedForPinging({ code, message }: RpcError): boolean {
  return code === status.RESOURCE_EXHAUSTED && message.startsWith("Bandwidth exhausted");
}

/** Whether the server ended a stream of results because another call asked for them. */
export function isDisplaced(error: unknown): boolean {
  return error instanceof RpcError && errorClassOf(error) === "INVALID_CURSOR.DISCONNECTED";
}

export function isAccessRefused({ code }: RpcError): boolean {
  return code === status.UNAUTHENTICATED || code === status.PERMISSION_DENIED;
}

export interface RetryPolicy {
  /** How long a run of failures may last. */
  readonly timeoutMs: number;
  /** How long it may last while the server says when to come back. */
  readonly requestedTimeoutMs: number;
  /** Whether a refused call is repeated once, with newly fetched credentials. */
  readonly canRenew: boolean;
  /** Ends every wait. */
  readonly closed: AbortSignal;
  readonly onRequestedWait: (milliseconds: number) => void;
}

/** Doubling waits with jitter, for as long as one run of failures may last. */
export class Backoff {
  readonly #policy: RetryPolicy;
  #failures = 0;
  #startedAt = 0;
  #requestedMs = 0;
  #hasRenewed = false;

  constructor(policy: RetryPolicy) {
    this.#policy = policy;
  }

  /** Ends the run of failures. */
  reset(): void {
    this.#failures = 0;
    this.#requestedMs = 0;
    this.#hasRenewed = false;
  }

  /** Waits until the next try is due. Throws the error if there is to be none. */
  async waitOrThrow(error: unknown, signal: AbortSignal | undefined): Promise<void> {
    if (!(error instanceof RpcError)) throw error;
    const { timeoutMs, requestedTimeoutMs, canRenew, closed, onRequestedWait } = this.#policy;
    if (isAccessRefused(error) && canRenew && !this.#hasRenewed) {
      this.#hasRenewed = true;
      return;
    }
    if (!isTransient(error)) throw error;

    if (this.#failures === 0) this.#startedAt = performance.now();
    const requested = requestedDelayMs(error);
    const ceiling = Math.min(FIRST_DELAY_MS * 2 ** this.#failures++, MAX_DELAY_MS);
    const delay = Math.max(ceiling * (1 - Math.random() / 4), requested ?? 0);
    const limit =
      requested === undefined
        ? Math.min(timeoutMs + this.#requestedMs, requestedTimeoutMs)
        : requestedTimeoutMs;
    if (performance.now() + delay > this.#startedAt + limit) throw error;
    if (requested !== undefined) {
      this.#requestedMs += delay;
      onRequestedWait(delay);
    }
    await pause(delay, signal ? AbortSignal.any([signal, closed]) : closed);
  }
}
