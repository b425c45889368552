import { randomUUID } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { allowAbort } from "../../common/allow-abort.js";
import { InputError } from "../../common/input-error.js";
import { causeOf } from "../../common/wording.js";
import { ConnectionError, type ActionOptions } from "../../connect/index.js";
import { isRefusal, unlessRefused } from "../../connect/refusals.js";
import { CACHE_VIEW_PREFIX } from "../../connect/session-cleaner.js";
import {
  F,
  type DataFrame,
  type Row,
  type Schema,
  type SparkSession,
  type StorageLevelName,
} from "../../dataframe/index.js";
import { EndlessRowsError } from "../../dataframe/streams/failure.js";
import type { Notice, Notify } from "../notices/notice.js";
import { withInputErrors } from "./refusal.js";

export interface FitProgress {
  /** What is being done, such as "pack" or "iterate". */
  readonly phase: string;
  readonly iteration?: number;
  readonly cost?: number;
  /** The share of the running query's tasks that are done. */
  readonly fraction?: number;
}

export interface FitOptions {
  /** Aborting stops the job on the server and releases what the fit cached. */
  signal?: AbortSignal;
  onProgress?: (progress: FitProgress) => void;
}

/** A preset sets this key of the session. */
const STORAGE_LEVEL_KEY = "spark.sparkwright.storageLevel";

const STREAM_ADVICE =
  "A model cannot be fitted on a stream: fit it on stored rows from spark.read, and label the stream with model.transform";

/** One fit's dealings with the server: its queries, caches, timings and notices. */
export class Run {
  readonly notices: Notice[] = [];
  passes = 0;

  private readonly started = performance.now();
  private readonly phaseSeconds: Record<string, number> = {};
  private readonly views: string[] = [];
  private readonly checks: (() => Promise<void>)[] = [];
  private progress: FitProgress = { phase: "start" };

  private constructor(
    readonly session: SparkSession,
    private readonly options: FitOptions,
  ) {}

  /** Runs `body` in the frame's session, and then releases what it cached, however it ended. */
  static async on<Result>(
    frame: Pick<DataFrame, "sparkSession">,
    options: FitOptions,
    body: (run: Run) => Promise<Result>,
  ): Promise<Result> {
    const run = new Run(frame.sparkSession, options);
    try {
      const result = await withInputErrors(body(run));
      await run.makeChecks();
      return result;
    } catch (error) {
      if (error instanceof ConnectionError) throw error;
      if (error instanceof EndlessRowsError) throw new InputError(STREAM_ADVICE, { cause: error });
      // Rows that changed can make any step fail, and are then the true cause.
      const cause = await run.makeChecks().catch((found: unknown) => found);
      throw cause instanceof InputError ? cause : error;
    } finally {
      await run.release();
    }
  }

  get signal(): AbortSignal | undefined {
    return this.options.signal;
  }

  /** What to pass to an action, so that it has a name, can be aborted and shows its progress. */
  get actionOptions(): ActionOptions {
    const { phase, iteration } = this.progress;
    return {
      name: iteration === undefined ? `fit: ${phase}` : `fit: ${phase} ${iteration}`,
      signal: this.signal,
      onProgress: ({ completedTasks, totalTasks }) =>
        this.options.onProgress?.({
          ...this.progress,
          fraction: completedTasks / (totalTasks || 1),
        }),
    };
  }

  /** `fit`, from the start until now, and each phase. */
  get seconds(): Record<string, number> & { fit: number } {
    return { fit: (performance.now() - this.started) / 1000, ...this.phaseSeconds };
  }

  /** Times a step. Steps of one name add up, and they must not be nested. */
  async phase<Result>(name: string, step: () => Result | Promise<Result>): Promise<Result> {
    this.report({ phase: name });
    await allowAbort(this.signal);
    const start = performance.now();
    const result = await step();
    this.phaseSeconds[name] = (this.phaseSeconds[name] ?? 0) + (performance.now() - start) / 1000;
    return result;
  }

  report(progress: FitProgress): void {
    this.progress = progress;
    this.options.onProgress?.(progress);
  }

  /** Records a notice, unless the same one was recorded before. */
  readonly notify: Notify = (notice) => {
    if (!this.notices.some((known) => isDeepStrictEqual(known, notice))) this.notices.push(notice);
  };

  countPass(): void {
    this.passes++;
  }

  collect<S extends Schema>(frame: DataFrame<S>): Promise<Row<S>[]> {
    return frame.collect(this.actionOptions);
  }

  /** A frame with the same rows, which its first action caches until the run ends. */
  async cache<S extends Schema>(frame: DataFrame<S>): Promise<DataFrame<S>> {
    this.signal?.throwIfAborted();
    // Spark matches caches by plan, so a column with a random value keeps this one apart from every
    // other. The view spares each later query the sending and analysing of all that came before.
    const name = CACHE_VIEW_PREFIX + randomUUID().replaceAll("-", "");
    this.views.push(name);
    const [level] = await Promise.all([
      this.storageLevel(),
      frame.untyped().withColumn(name, F.lit(name)).createTempView(name),
      this.session.runner.client.cleaner.start(),
    ]);
    const view = this.session.table(name);
    await view.persist(level).catch((error: unknown) => {
      if (!isRefusal(error)) throw error;
      // Each query then works the rows out anew, and their checksum shows if they change.
      this.notify({ kind: "noCache", cause: causeOf(error) });
    });
    return view.drop(name).assume<S>();
  }

  /** Some servers refuse to be asked about a key that they do not know. */
  private async storageLevel(): Promise<StorageLevelName> {
    const chosen = await this.session.conf.get(STORAGE_LEVEL_KEY).catch(unlessRefused);
    return (chosen ?? "MEMORY_AND_DISK") as StorageLevelName;
  }

  /** Adds a check that the run makes as it ends, whether or not it has failed. */
  checkAtEnd(check: () => Promise<void>): void {
    this.checks.push(check);
  }

  /** Marks this moment. The function that it gives drops the caches and checks made since. */
  mark(): () => Promise<void> {
    const [views, checks] = [this.views.length, this.checks.length];
    return () => {
      this.checks.length = checks;
      return this.release(views);
    };
  }

  private async makeChecks(): Promise<void> {
    for (const check of this.checks.splice(0)) await check();
  }

  /** Dropping a view drops its cache. A failure to do so must not hide what ended the run. */
  private async release(from = 0): Promise<void> {
    try {
      for (const view of this.views.splice(from).reverse())
        await this.session.catalog.dropTempView(view);
    } catch {
      // The other views would fail alike, and they end with the session.
    }
  }
}
