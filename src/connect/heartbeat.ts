import { RPC } from "./remote-session.js";
import type { RemoteSession } from "./remote-session.js";

const CHECK_EVERY_MS = 500;
const ANSWER_TIMEOUT_MS = 10_000;
/** How long Spark by default keeps a result that nobody asks for. */
const USUAL_IDLE_LIMIT_MS = 300_000;
/** Two beats in a row may fail, and the third is still in time. */
const BEATS_PER_IDLE_LIMIT = 4;

const IDLE_LIMIT_KEYS = [
  "spark.connect.execute.manager.detachedTimeout",
  "spark.connect.session.manager.defaultSessionTimeout",
];
const UNIT_MS: Partial<Record<string, number>> = {
  "": 1,
  ms: 1,
  s: 1000,
  m: 60_000,
  min: 60_000,
  h: 3_600_000,
  d: 86_400_000,
};

/**
 * Keeps a result on the server while its reader is slow. The server ends each stream after two
 * minutes, and drops a result that has had none for five. A reader that is still busy with the rows
 * in our buffers sees neither, so we attach to the result now and then on its behalf.
 */
export class ResultHeartbeat {
  readonly #session: RemoteSession;
  readonly #operationId: string;
  readonly #timer = setInterval(() => void this.#check(), CHECK_EVERY_MS).unref();
  #attachedAt = performance.now();
  #intervalMs: number | undefined;
  #isChecking = false;
  /** The id of the response that the reader is busy with, if any. */
  heldResponseId: string | undefined;
  /** Attaching ends the reader's own stream, after the responses that are already in it. */
  hasDisplacedReader = false;

  constructor(session: RemoteSession, operationId: string) {
    this.#session = session;
    this.#operationId = operationId;
  }

  noteAttached(): void {
    this.#attachedAt = performance.now();
  }

  stop(): void {
    clearInterval(this.#timer);
  }

  async #check(): Promise<void> {
    const responseId = this.heldResponseId;
    if (responseId === undefined || this.#isChecking) return;
    this.#isChecking = true;
    this.#intervalMs ??= await fetchHeartbeatIntervalMs(this.#session);
    if (performance.now() - this.#attachedAt >= this.#intervalMs) await this.#beat(responseId);
    this.#isChecking = false;
  }

  /**
   * Asks for the result from its start, which has just been released. The server restarts its clock
   * and then refuses, so no rows are sent twice, and none leave its replay buffer unread.
   */
  async #beat(responseId: string): Promise<void> {
    const operationId = this.#operationId;
    const release = { case: "releaseUntil", value: { responseId } } as const;
    this.noteAttached();
    const request = { operationId, release };
    if (!(await this.#session.tryCall(RPC.releaseExecute, request, ANSWER_TIMEOUT_MS))) return;

    this.hasDisplacedReader = true;
    const timeout = AbortSignal.timeout(ANSWER_TIMEOUT_MS);
    const responses = this.#session.stream(RPC.reattachExecute, { operationId }, timeout);
    await responses.next().catch(() => undefined);
    await responses.return(undefined);
  }
}

/** How often the server must hear from us to keep a session, and a result that nobody is reading. */
export async function fetchHeartbeatIntervalMs(session: RemoteSession): Promise<number> {
  const opType = { case: "getOption" as const, value: { keys: IDLE_LIMIT_KEYS } };
  const answer = await session.tryCall(RPC.config, { operation: { opType } });
  const limits = (answer?.pairs ?? []).map(({ value = "" }) => toMilliseconds(value));
  return Math.min(USUAL_IDLE_LIMIT_MS, ...limits) / BEATS_PER_IDLE_LIMIT;
}

/** Infinite for -1, which means never, and for anything else that is no length of time. */
function toMilliseconds(text: string): number {
  const [, count = "", unit = ""] = /^(\d+)([a-z]*)$/.exec(text.trim().toLowerCase()) ?? [];
  return Number(count) * (UNIT_MS[unit] ?? 0) || Infinity;
}
