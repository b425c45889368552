import { randomUUID } from "node:crypto";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { ConnectionError, SessionExpiredError, SparkError } from "./errors.js";
import type { ExecutePlanResponse, Plan } from "./generated/spark/connect/base_pb.js";
import { ResultHeartbeat } from "./heartbeat.js";
import { RPC } from "./remote-session.js";
import type { RemoteSession } from "./remote-session.js";
import { isAccessRefused, isDisplaced, isTransient } from "./retry.js";
import type { Backoff } from "./retry.js";
import { errorClassOf, requestedDelayMs } from "./rpc-status.js";
import { isLocalCheckpoint } from "./session-cleaner.js";
import { controlsQueries } from "./started-queries.js";
import { RpcError } from "./transport.js";

const MAX_SENDS = 4;

/** With small messages, all that is in flight fits in what the server keeps for replay. */
const CHUNK_BYTES = 2n * 1024n * 1024n;

/** A release can overtake the request that it is meant to stop, so it is repeated after these. */
const LATE_RELEASE_DELAYS_MS = [50, 250, 1000];

/**
 * One run of a plan. Its responses come once each and in order, over however many streams that
 * takes: the server ends a stream now and then, and a network may cut one.
 */
export class Execution {
  readonly #session: RemoteSession;
  readonly #plan: Plan;
  readonly #tags: string[];
  readonly #signal: AbortSignal | undefined;
  readonly #operationId = randomUUID();
  #lastResponseId: string | undefined;
  #sends = 0;
  #mustSend = true;
  /** The plan's last send was answered with "not now" or "not with this token". */
  #wasTurnedAway = false;
  /** A stream has ended early, and nothing has been heard of the plan since. */
  #isOutOfTouch = false;
  #isComplete = false;
  /** The server has finished with the plan, one way or the other. */
  #isOver = false;
  #released: Promise<void> | undefined;

  constructor(session: RemoteSession, plan: Plan, tags: string[], signal?: AbortSignal) {
    this.#session = session;
    this.#plan = plan;
    this.#tags = tags;
    this.#signal = signal;
  }

  /** Leaving early, or aborting, stops the work on the server. */
  async *responses(): AsyncGenerator<ExecutePlanResponse> {
    this.#signal?.throwIfAborted();
    // Reconnect first, so that a command's one send is not spent on a dead connection.
    if (this.#mayWrite && !this.#session.isSurelyConnected) {
      await this.#session.fetchVersion(this.#signal);
    }
    // A caller that is busy with a response, or has walked away, is not here to see the abort.
    const stop = (): void => void this.release();
    this.#signal?.addEventListener("abort", stop);
    const heartbeat = new ResultHeartbeat(this.#session, this.#operationId);
    try {
      yield* this.#readToCompletion(heartbeat);
    } catch (error) {
      throw this.#noteUnknownOutcome(await this.#session.explain(error));
    } finally {
      heartbeat.stop();
      this.#signal?.removeEventListener("abort", stop);
      const released = this.release();
      if (!this.#isOver) await released;
    }
  }

  /** A plan that may write must reach Spark only once. A query or a local checkpoint may repeat. */
  get #mayWrite(): boolean {
    const plan = this.#plan;
    return plan.opType.case === "command" && !isLocalCheckpoint(plan) && !controlsQueries(plan);
  }

  async *#readToCompletion(heartbeat: ResultHeartbeat): AsyncGenerator<ExecutePlanResponse> {
    const backoff = this.#session.newBackoff();
    while (!this.#isComplete) {
      const isSending = this.#mustSend;
      heartbeat.noteAttached();
      try {
        for await (const response of isSending ? this.#send() : this.#reattach()) {
          // Closing stops the streaming queries, which a wait for one must not take for its end.
          if (controlsQueries(this.#plan)) this.#session.throwIfClosed();
          this.#lastResponseId = response.responseId;
          this.#isOutOfTouch = false;
          this.#wasTurnedAway = false;
          backoff.reset();
          if (response.responseType.case === "resultComplete") this.#isComplete = true;
          else yield* handOver(response, heartbeat);
        }
        backoff.reset();
      } catch (error) {
        if (isSending) this.#wasTurnedAway = this.#lastResponseId === undefined && turnsAway(error);
        if (isDisplaced(error) && heartbeat.hasDisplacedReader)
          heartbeat.hasDisplacedReader = false;
        else await this.#recoverOrThrow(error, backoff);
      }
    }
    this.#isOver = true;
  }

  async #recoverOrThrow(error: unknown, backoff: Backoff): Promise<void> {
    if (this.#isComplete) return;
    this.#mustSend = this.#shouldSendAgain(error);
    if (this.#mustSend) return;
    if (isTransient(error) || turnsAway(error)) this.#isOutOfTouch = true;
    else if (error instanceof RpcError) this.#isOver = true;
    await backoff.waitOrThrow(error, this.#signal);
  }

  #send(): AsyncIterable<ExecutePlanResponse> {
    this.#mustSend = false;
    this.#wasTurnedAway = false;
    this.#sends++;
    return this.#session.stream(
      RPC.executePlan,
      {
        operationId: this.#operationId,
        plan: this.#plan,
        tags: this.#tags,
        requestOptions: [
          { requestOption: { case: "reattachOptions", value: { reattachable: true } } },
          {
            requestOption: {
              case: "resultChunkingOptions",
              value: { allowArrowBatchChunking: true, preferredArrowChunkSize: CHUNK_BYTES },
            },
          },
        ],
      },
      this.#signal,
    );
  }

  #reattach(): AsyncIterable<ExecutePlanResponse> {
    this.#isOutOfTouch = true;
    const request = { operationId: this.#operationId, lastResponseId: this.#lastResponseId };
    return this.#session.stream(RPC.reattachExecute, request, this.#signal);
  }

  /** True for a query that was lost on its way to the server, and any plan that was turned away. */
  #shouldSendAgain(error: unknown): boolean {
    return (
      error instanceof RpcError &&
      errorClassOf(error) === "INVALID_HANDLE.OPERATION_NOT_FOUND" &&
      this.#lastResponseId === undefined &&
      (this.#wasTurnedAway || (!this.#mayWrite && this.#sends < MAX_SENDS))
    );
  }

  /** Says so when we lost track of a command, which is not the same as its having failed. */
  #noteUnknownOutcome(error: unknown): unknown {
    const lostTrack =
      error instanceof SessionExpiredError ||
      (error instanceof ConnectionError && error.reason !== "closed") ||
      (error instanceof SparkError && /^INVALID_(HANDLE|CURSOR)\./.test(error.errorClass ?? ""));
    const mayHaveRun = this.#isOutOfTouch && !this.#wasTurnedAway;
    if (!this.#mayWrite || !mayHaveRun || !lostTrack) return error;
    return new ConnectionError(
      "outcome-unknown",
      "The connection was lost during a command, and whether it took effect is unknown. It was not sent again: check what it writes before repeating it",
      { cause: error },
    );
  }

  /** Frees the server's copy of the result, and interrupts the work if it is still running. */
  release(): Promise<void> {
    this.#released ??= this.#sendRelease().then((wasMissing) => {
      const mayStillArrive = !this.#isOver && this.#lastResponseId === undefined;
      if (wasMissing && mayStillArrive) void this.#releaseLateArrival();
    });
    return this.#released;
  }

  async #releaseLateArrival(): Promise<void> {
    for (const delay of LATE_RELEASE_DELAYS_MS) {
      await sleep(delay);
      if (!(await this.#sendRelease())) return;
    }
  }

  /** Resolves to true if the server answered that it knows no such operation. */
  async #sendRelease(): Promise<boolean> {
    const response = await this.#session.tryCall(RPC.releaseExecute, {
      operationId: this.#operationId,
      release: { case: "releaseAll", value: {} },
    });
    return response !== undefined && response.operationId === undefined;
  }
}

/** Yields a response, and tells the heartbeat for how long the reader is busy with it. */
async function* handOver(
  response: ExecutePlanResponse,
  heartbeat: ResultHeartbeat,
): AsyncGenerator<ExecutePlanResponse> {
  heartbeat.heldResponseId = response.responseId;
  yield response;
  // A reader that computes without waiting for anything would otherwise keep all timers out.
  if (response.responseType.case === "arrowBatch") await nextTurn();
  heartbeat.heldResponseId = undefined;
}

function turnsAway(error: unknown): boolean {
  if (!(error instanceof RpcError)) return false;
  return isAccessRefused(error) || requestedDelayMs(error) !== undefined;
}
