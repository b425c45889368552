import { InputError } from "../../common/input-error.js";
import { ConnectionError, SessionExpiredError, SparkError } from "../../connect/index.js";
import type { QueryAnswer, QueryRequest } from "../compiler/messages.js";
import { print } from "../frame/display.js";
import type { Plan } from "../plan/plan.js";
import type { SparkSession } from "../session/spark-session.js";
import { isQueryFailure } from "./failure.js";
import { isIdleReport, parseProgress, type StreamingQueryProgress } from "./progress.js";
import { timeoutOf, type QueryCallOptions, type WaitOptions } from "./waiting.js";

/** How soon `progress` learns of a batch. Each look is two small calls. */
const PROGRESS_POLL_MS = 400;

export interface StreamingQueryStatus {
  /** What the query is doing, such as "Waiting for data to arrive". */
  readonly message: string;
  readonly isDataAvailable: boolean;
  readonly isTriggerActive: boolean;
  readonly isActive: boolean;
}

/** One run of a streaming query on the server. `await using` stops it at the end of the block. */
export class StreamingQuery implements AsyncDisposable {
  /** Stays the same over restarts from one checkpoint. */
  readonly id: string;
  /** Differs for each start. */
  readonly runId: string;
  readonly name: string | undefined;
  /** @internal Held so that the query's error can still name the line of one of its columns. */
  input?: Plan;
  readonly #session: SparkSession;

  /** @internal Queries come from `writeStream` and `SparkSession.streams`. */
  constructor(session: SparkSession, ids?: { id: string; runId: string }, name?: string) {
    if (!ids) throw new Error("The server sent a streaming query without its id");
    this.id = ids.id;
    this.runId = ids.runId;
    this.name = name || undefined;
    this.#session = session;
  }

  /**
   * What the query is doing now.
   * @example
   * console.log((await query.status()).message);
   */
  async status(options?: QueryCallOptions): Promise<StreamingQueryStatus> {
    const answer = await this.#ask({ case: "status", value: true }, options);
    if (answer.case !== "status") throw new Error("The server sent no status of the query");
    const { statusMessage: message, isDataAvailable, isTriggerActive, isActive } = answer.value;
    if (!isActive) this.#noteEnded();
    return { message, isDataAvailable, isTriggerActive, isActive };
  }

  /**
   * Whether the query is still running.
   * @example
   * if (await query.isActive()) await query.stop();
   */
  async isActive(options?: QueryCallOptions): Promise<boolean> {
    return (await this.status(options)).isActive;
  }

  /**
   * The latest report, or `undefined` before the first. An idle query reports now and then too.
   * @example
   * console.log((await query.lastProgress())?.numInputRows);
   */
  async lastProgress(options?: QueryCallOptions): Promise<StreamingQueryProgress | undefined> {
    return (await this.#reports("lastProgress", options)).at(-1);
  }

  /**
   * The reports that the server still has, oldest first. By default it keeps about 100.
   * @example
   * for (const { batchId, numInputRows } of await query.recentProgress()) console.log(batchId, numInputRows);
   */
  recentProgress(options?: QueryCallOptions): Promise<StreamingQueryProgress[]> {
    return this.#reports("recentProgress", options);
  }

  /**
   * The report of each batch, once and in order, from the oldest that the server has. The loop ends
   * with the query, and throws if that fails. Leaving the loop leaves the query running.
   * @example
   * for await (const { batchId, numInputRows } of query.progress()) console.log(batchId, numInputRows);
   */
  async *progress({ signal }: QueryCallOptions = {}): AsyncGenerator<StreamingQueryProgress, void> {
    let [lastBatch, lastSeen, timeoutMs] = [-1, "", 0];
    for (let hasEnded = false; !hasEnded; timeoutMs = PROGRESS_POLL_MS) {
      let failure: SparkError | undefined;
      hasEnded = await this.awaitTermination({ timeoutMs, signal }).catch((error: unknown) => {
        if (!isQueryFailure(error)) throw error;
        failure = error;
        return true;
      });
      // All the reports are fetched only if the latest one does not follow on from ours.
      const latest = await this.lastProgress({ signal });
      if (latest && `${latest.batchId} ${latest.timestamp}` !== lastSeen) {
        lastSeen = `${latest.batchId} ${latest.timestamp}`;
        const isNext = latest.batchId === lastBatch + 1;
        const reports = isNext ? [latest] : await this.recentProgress({ signal });
        if (lastBatch >= 0 && reports[0].batchId > lastBatch + 1) {
          throw new InputError(
            `The loop has fallen behind, and the server no longer has the report of batch ${lastBatch + 1}: do less in the loop, or raise spark.sql.streaming.numRecentProgressUpdates`,
          );
        }
        for (const report of reports) {
          if (isIdleReport(report) || report.batchId <= lastBatch) continue;
          lastBatch = report.batchId;
          yield report;
        }
      }
      if (failure) throw failure;
    }
  }

  /**
   * Waits until the query ends, and rejects with the server's cause if it failed. It gives `false`
   * if the time ran out first. Neither that nor the signal stops the query.
   * @example
   * if (!(await query.awaitTermination({ timeoutMs: 60_000 }))) await query.stop();
   */
  async awaitTermination(options: WaitOptions = {}): Promise<boolean> {
    const answer = await this.#ask(
      { case: "awaitTermination", value: timeoutOf(options) },
      options,
    );
    const hasEnded = answer.case === "awaitTermination" && answer.value.terminated;
    if (hasEnded) this.#noteEnded();
    return hasEnded;
  }

  /**
   * Waits until the query has written all that its sources hold. A busy source keeps it waiting.
   * @example
   * await query.processAllAvailable();
   */
  async processAllAvailable(options?: QueryCallOptions): Promise<void> {
    await this.#ask({ case: "processAllAvailable", value: true }, options);
  }

  /**
   * Stops the query, and waits for that. A restart repeats the batch that was cut short.
   * @example
   * await query.stop();
   */
  async stop(options?: QueryCallOptions): Promise<void> {
    await this.#ask({ case: "stop", value: true }, options);
    this.#noteEnded();
  }

  /**
   * The error that ended the query, or `undefined` if none has.
   * @example
   * console.error((await query.exception())?.message);
   */
  async exception(options: QueryCallOptions = {}): Promise<SparkError | undefined> {
    const answer = await this.#ask({ case: "exception", value: true }, options);
    if (answer.case !== "exception" || answer.value.exceptionMessage === undefined)
      return undefined;
    // That answer is bare text. Waiting for a failed query gives its error whole, with the causes.
    return this.awaitTermination({ signal: options.signal }).then(
      () => new SparkError(answer.value.exceptionMessage ?? ""),
      (error: unknown) => {
        if (isQueryFailure(error)) return error;
        throw error;
      },
    );
  }

  /**
   * Prints the plan of the latest batch.
   * @example
   * await query.explain(true);
   */
  async explain(extended = false, options?: QueryCallOptions): Promise<void> {
    print(await this.explainString(extended, options));
  }

  /**
   * The text that `explain` prints.
   * @example
   * const plan = await query.explainString();
   */
  async explainString(extended = false, options?: QueryCallOptions): Promise<string> {
    const answer = await this.#ask({ case: "explain", value: { extended } }, options);
    return answer.case === "explain" ? answer.value.result : "";
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.stop().catch((error: unknown) => {
      // A session that has ended has taken its queries with it.
      const isClosed = error instanceof ConnectionError && error.reason === "closed";
      if (!isClosed && !(error instanceof SessionExpiredError)) throw error;
    });
  }

  async #reports(
    kind: "lastProgress" | "recentProgress",
    options?: QueryCallOptions,
  ): Promise<StreamingQueryProgress[]> {
    const answer = await this.#ask({ case: kind, value: true }, options);
    return answer.case === "recentProgress"
      ? answer.value.recentProgressJson.map(parseProgress)
      : [];
  }

  async #ask(request: QueryRequest, { signal }: QueryCallOptions = {}): Promise<QueryAnswer> {
    const command = { kind: "streamingQuery", id: this.id, runId: this.runId, request } as const;
    try {
      const { runner } = this.#session;
      return (await runner.answer(command, "streamingQueryCommandResult", { signal })).resultType;
    } catch (error) {
      if (isQueryFailure(error) || error instanceof SessionExpiredError) this.#noteEnded();
      throw error;
    }
  }

  #noteEnded(): void {
    this.#session.runner.client.queries.noteEnded(this.runId);
  }
}
