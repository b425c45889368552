import type { ManagerAnswer, ManagerRequest } from "../compiler/messages.js";
import type { SparkSession } from "../session/spark-session.js";
import { StreamingQuery } from "./query.js";
import { timeoutOf, type QueryCallOptions, type WaitOptions } from "./waiting.js";

/** The streaming queries of a session. */
export class StreamingQueryManager {
  /** @internal Use `SparkSession.streams`. */
  constructor(private readonly session: SparkSession) {}

  /**
   * The queries that are running.
   * @example
   * for (const running of await spark.streams.active()) await running.stop();
   */
  async active(options?: QueryCallOptions): Promise<StreamingQuery[]> {
    const answer = await this.ask({ case: "active", value: true }, options);
    const found = answer.case === "active" ? answer.value.activeQueries : [];
    return found.map(({ id, name }) => new StreamingQuery(this.session, id, name));
  }

  /**
   * The running query with this id or name, or `undefined`.
   * @example
   * await (await spark.streams.get("scores"))?.stop();
   */
  async get(idOrName: string, options?: QueryCallOptions): Promise<StreamingQuery | undefined> {
    const running = await this.active(options);
    return running.find(({ id, name }) => id === idOrName || name === idOrName);
  }

  /**
   * Waits until any query has ended since `resetTerminated`, and rejects if that one failed. It
   * gives `false` if the time ran out first.
   * @example
   * await spark.streams.awaitAnyTermination({ timeoutMs: 60_000 });
   */
  async awaitAnyTermination(options: WaitOptions = {}): Promise<boolean> {
    const request = { case: "awaitAnyTermination", value: timeoutOf(options) } as const;
    try {
      const answer = await this.ask(request, options);
      return answer.case === "awaitAnyTermination" && answer.value.terminated;
    } finally {
      await this.session.runner.client.queries.refresh();
    }
  }

  /**
   * Forgets the queries that have ended, so that `awaitAnyTermination` waits for the next.
   * @example
   * await spark.streams.resetTerminated();
   */
  async resetTerminated(options?: QueryCallOptions): Promise<void> {
    await this.ask({ case: "resetTerminated", value: true }, options);
  }

  private async ask(
    request: ManagerRequest,
    { signal }: QueryCallOptions = {},
  ): Promise<ManagerAnswer> {
    const { runner } = this.session;
    const command = { kind: "streamingQueries", request } as const;
    const answer = await runner.answer(command, "streamingQueryManagerCommandResult", { signal });
    return answer.resultType;
  }
}
