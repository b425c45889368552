import { AsyncLocalStorage } from "node:async_hooks";
import { randomUUID } from "node:crypto";
import { unlessAborted } from "../../common/abort.js";
import { InputError } from "../../common/input-error.js";
import { once } from "../../common/once.js";
import { maskSecrets } from "../../common/secrets.js";
import { causeOf } from "../../common/wording.js";
import { SparkError, type ActionOptions } from "../../connect/index.js";
import { isRefusal, unlessRefused } from "../../connect/refusals.js";
import { show } from "../values/value-error.js";
import { Kernel } from "./kernel.js";
import type { SparkSession } from "./spark-session.js";

/** What some actions took, as Spark's tasks counted it. */
export interface ActionMetrics {
  /** From start to end, on this machine's clock. */
  readonly seconds: number;
  /** The sum over all tasks, those that failed too. */
  readonly taskSeconds: number;
  /** The part of `taskSeconds` in which a task's own thread computed. */
  readonly cpuSeconds: number;
  readonly jobs: number;
  /** Those that succeeded. Only they count towards the rows and bytes. */
  readonly tasks: number;
  /** From files, tables and other sources. Of a cache, Spark counts batches in place of rows. */
  readonly rowsRead: number;
  readonly bytesRead: number;
  readonly rowsWritten: number;
  readonly bytesWritten: number;
  readonly shuffleRowsWritten: number;
  readonly shuffleBytesWritten: number;
  readonly shuffleBytesRead: number;
  /** The size in memory of what had to move to disk. */
  readonly memoryBytesSpilled: number;
  /** The size of the same on disk. */
  readonly diskBytesSpilled: number;
}

/** What some work gave, and what its actions took. */
export interface Measured<Result> {
  readonly result: Result;
  readonly metrics: ActionMetrics;
}

const NAME_TAG = "name: ";
const LONGEST_NAME = 200;
const EVENTS_PATIENCE_MS = 60_000;

/** Names and measures a session's actions. Both go by tags, which `ActionCall.java` reads. */
export class Monitor {
  readonly #setUp = new Map<"names", Promise<unknown>>();
  /** The tags of the measurements that the running code is inside. */
  readonly #meters = new AsyncLocalStorage<readonly string[]>();
  #measurements = 0;

  constructor(private readonly spark: SparkSession) {}

  /** All the tags to send with an action. */
  async tagsOf({ name, tags = [], signal }: ActionOptions): Promise<string[]> {
    const all = [...tags, ...(this.#meters.getStore() ?? [])];
    if (name === undefined) return all;
    const tag = tagFor(name);
    // Where the server runs no jars, the tag itself still shows on the UI's page for Connect.
    const showNames = (): Promise<unknown> =>
      this.#ask("showNames", [NAME_TAG]).catch(unlessRefused);
    await unlessAborted(once(this.#setUp, "names", showNames), signal);
    return [...all, tag];
  }

  async measure<Result>(work: () => PromiseLike<Result>): Promise<Measured<Result>> {
    if (typeof work !== "function") {
      throw new InputError("measure takes a function that starts the actions: () => frame.count()");
    }
    const tag = `meter-${randomUUID()}`;
    await this.#ask("startMeter", [tag]).catch((cause: unknown) => {
      if (!isRefusal(cause)) throw cause;
      const reason = `measure needs a server that runs the kernel's jar, and this one does not (${causeOf(cause)})`;
      throw new InputError(reason, { cause });
    });
    const stop = (): Promise<string[]> => this.#ask("stopMeter", [tag, EVENTS_PATIENCE_MS]);
    const start = performance.now();
    const result = await this.#inside(tag, work).catch(async (error: unknown) => {
      await stop().catch(() => undefined);
      throw error;
    });
    const seconds = (performance.now() - start) / 1000;
    const totals = await stop().catch((cause: unknown) => {
      throw new Error(`The work is done, but its metrics were lost: ${causeOf(cause)}`, { cause });
    });
    return { result, metrics: toMetrics(totals, seconds) };
  }

  async #inside<Result>(tag: string, work: () => PromiseLike<Result>): Promise<Result> {
    this.#measurements += 1;
    try {
      // Awaited inside, since a statement starts only when it is awaited.
      return await this.#meters.run([...(this.#meters.getStore() ?? []), tag], async () => work());
    } finally {
      this.#measurements -= 1;
      // While it is on, it slows every promise of the process.
      if (this.#measurements === 0) this.#meters.disable();
    }
  }

  async #ask(operation: string, args: readonly (string | number)[]): Promise<string[]> {
    const kernel = await Kernel.of(this.spark);
    const className = kernel.udfPackage.replace(/udf$/, "actions.ActionCall");
    const [error, ...results] = await kernel.askDriver(className, operation, args);
    if (error) throw new SparkError(error);
    return results;
  }
}

/** A tag cannot hold a comma. */
function tagFor(name: unknown): string {
  if (typeof name !== "string" || name === "" || name.length > LONGEST_NAME) {
    throw new InputError(`name must be text of 1 to ${LONGEST_NAME} characters, got ${show(name)}`);
  }
  return NAME_TAG + maskSecrets(name).replace(/[%,]/g, encodeURIComponent);
}

/** `totals` has each name of `Meter.java`, followed by its value. */
function toMetrics(totals: readonly string[], seconds: number): ActionMetrics {
  const total = (name: string): number =>
    totals.includes(name) ? Number(totals[totals.indexOf(name) + 1]) : 0;
  return {
    seconds,
    taskSeconds: total("taskMs") / 1e3,
    cpuSeconds: total("cpuNs") / 1e9,
    jobs: total("jobs"),
    tasks: total("tasks"),
    rowsRead: total("rowsRead"),
    bytesRead: total("bytesRead"),
    rowsWritten: total("rowsWritten"),
    bytesWritten: total("bytesWritten"),
    shuffleRowsWritten: total("shuffleRowsWritten"),
    shuffleBytesWritten: total("shuffleBytesWritten"),
    shuffleBytesRead: total("shuffleBytesRead"),
    memoryBytesSpilled: total("memoryBytesSpilled"),
    diskBytesSpilled: total("diskBytesSpilled"),
  };
}
