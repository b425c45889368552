import { InputError } from "../common/input-error.js";
import { maskError, maskSecrets, rememberSecrets } from "../common/secrets.js";
import type { SparkSession } from "../dataframe/index.js";
import { inspectInput } from "../input/index.js";
import type { InspectedInput, InspectOptions, LoadedInput, LoadOptions } from "../input/index.js";
import { masking, type ServerControls } from "../server/progress.js";
import { connect } from "./connect.js";
import type { SparkSettings } from "./options.js";
import { isSmallInput, mayBeSmallInput } from "./small-input.js";

/** How a caller follows and cancels a job, and where it runs. */
export interface JobControls extends ServerControls {
  /** A session to run in, which is left open. Without one, the job calls `connect`. */
  readonly spark?: SparkSession;
}

/** Parts a job's argument into its controls and its options. */
export function splitControls<Request extends JobControls>(
  request: Request,
): [JobControls, Omit<Request, keyof JobControls>] {
  const { spark, signal, onProgress, onNotice, ...options } = request;
  rememberSecrets(options);
  return [{ spark, signal, onProgress, onNotice }, options];
}

/** Most mistakes in an input are found within this time, and then no server has been troubled. */
const CONNECT_AFTER_MS = 300;

/** One run of a job: its clock, its warnings, and what it must release when it ends. */
export class JobRun {
  readonly #controls: JobControls;
  readonly #settings: SparkSettings;
  readonly #startedAt = performance.now();
  readonly #seconds: Record<string, number> = {};
  readonly #warnings = new Set<string>();
  readonly #releases: (() => Promise<void>)[] = [];
  readonly #ended = new AbortController();
  #session: Promise<SparkSession> | undefined;
  #ownSession: SparkSession | undefined;
  #isConnecting = false;
  #isAnnounced = false;
  #inputSize: "small" | "maybeSmall" | "other" = "other";

  private constructor(controls: JobControls, settings: SparkSettings) {
    this.#controls = masking(controls);
    this.#settings = settings;
  }

  /** Does the work, and then releases what it opened, whether or not it failed. */
  static async of<Result>(
    controls: JobControls,
    settings: SparkSettings,
    work: (run: JobRun) => Promise<Result>,
  ): Promise<Result> {
    if (controls.spark && (settings.remote ?? settings.preset ?? settings.conf) !== undefined) {
      throw new InputError("spark is an open session, so remote, preset and conf cannot be given");
    }
    const run = new JobRun(controls, settings);
    try {
      return await work(run);
    } catch (error) {
      throw maskError(error);
    } finally {
      if (run.#isConnecting) run.#ended.abort();
      await run.#session?.catch(() => undefined);
      // A failure to clean up must hide neither the result nor the first error.
      for (const release of run.#releases) await release().catch(() => undefined);
      // The other releases may need the session.
      await run.#ownSession?.close().catch(() => undefined);
    }
  }

  get signal(): AbortSignal | undefined {
    return this.#controls.signal;
  }

  get warnings(): string[] {
    return [...this.#warnings].map(maskSecrets);
  }

  /** The time of each step so far, and of the whole run. */
  get seconds(): Record<string, number> & { total: number } {
    return { total: secondsSince(this.#startedAt), ...this.#seconds };
  }

  warn(...warnings: readonly string[]): void {
    for (const warning of warnings) this.#warnings.add(warning);
  }

  progress(message: string, fraction?: number): void {
    this.#controls.onProgress?.({ message, fraction });
  }

  atEnd(release: () => Promise<void>): void {
    this.#releases.push(release);
  }

  /** Announces a step, and adds its time to `seconds` under its name. */
  async step<Result>(name: string, message: string, work: () => Promise<Result>): Promise<Result> {
    this.signal?.throwIfAborted();
    this.progress(message);
    const startedAt = performance.now();
    const result = await work();
    this.#seconds[name] = (this.#seconds[name] ?? 0) + secondsSince(startedAt);
    return result;
  }

  /** Checks an input as far as that is possible without a server. */
  async inspect(input: string, options: InspectOptions): Promise<InspectedInput> {
    rememberSecrets(input);
    if (await mayBeSmallInput(input)) this.#inputSize = "maybeSmall";
    const source = await this.step("inspect", "Reading the input", () =>
      inspectInput(input, { ...options, signal: this.signal, session: () => this.spark() }),
    );
    this.atEnd(() => source.close());
    this.#inputSize = isSmallInput(source.local) ? "small" : "other";
    this.warn(...(source.local?.warnings ?? []));
    return source;
  }

  /** Makes a frame of the input's selected columns. */
  async load(source: InspectedInput, options: LoadOptions = {}): Promise<LoadedInput> {
    const spark = await this.spark();
    const loaded = await this.step("load", "Loading the input into Spark", () =>
      source.load(spark, { ...options, signal: this.signal }),
    );
    this.warn(...loaded.warnings);
    return loaded;
  }

  /** Does work that needs no server. If that takes a while, connecting begins beside it. */
  async whileConnecting<Result>(work: () => Promise<Result>): Promise<Result> {
    const connectNow = (): void => {
      // The size decides how a new server is started, and that of a small file is soon known.
      if (this.#inputSize === "maybeSmall") return;
      // A failure to connect is raised by `spark`, so that a mistake in the input comes first.
      this.#connect().catch(() => undefined);
    };
    const timer = setTimeout(connectNow, CONNECT_AFTER_MS);
    return work().finally(() => clearTimeout(timer));
  }

  /** The session. A server is looked for, or started, only once. */
  spark(): Promise<SparkSession> {
    if (this.#controls.spark || this.#isAnnounced) return this.#connect();
    this.#isAnnounced = true;
    return this.step("connect", "Connecting to Spark", () => this.#connect());
  }

  #connect(): Promise<SparkSession> {
    const { spark, signal, ...controls } = this.#controls;
    if (spark) return Promise.resolve(spark);
    const { remote, preset, conf } = this.#settings;
    const server = { remote, preset, conf, isForSmallJob: this.#inputSize === "small" };
    return (this.#session ??= (async () => {
      this.#isConnecting = true;
      try {
        const either = AbortSignal.any([this.#ended.signal, ...(signal ? [signal] : [])]);
        const session = await connect({ ...server, ...controls, signal: either });
        this.#ownSession = session;
        return session;
      } finally {
        this.#isConnecting = false;
      }
    })());
  }
}

function secondsSince(start: number): number {
  return Math.round(performance.now() - start) / 1000;
}
