import { unlessAborted } from "../../common/abort.js";
import { InputError } from "../../common/input-error.js";
import { executorScript } from "../../common/package-files.js";
import { SparkError, type ActionOptions } from "../../connect/index.js";
import { checkCount } from "../checks.js";
import { findNodes } from "../plan/traversal.js";
import type { SparkSession } from "../session/spark-session.js";
import { uploadOf, type Code } from "./code.js";
import { Driver } from "./driver.js";
import { findNode, type NodeSettings } from "./find-node.js";

const DEFAULT_MEMORY_MB = 512;
/** Node itself takes about 50. */
const LEAST_MEMORY_MB = 128;

const ERROR_CLASS = "NODE_FUNCTION_FAILED";
/** The text from `Failures.java`. Spark may have cut its end off. */
const FAILURE = /\[NODE_FUNCTION_FAILED\] ([^]*?)(?: \[END_OF_FAILURE\]|$)/;
const PLACE_IN_CODE = /file:\S*\/(code-\w+\.mjs):(\d+):(\d+)/g;

/** Gets a session ready for the functions that its plans call. */
export class SessionFunctions {
  readonly #code = new Map<string, Code>();
  #settings: NodeSettings = {};
  #driver?: Promise<Driver>;
  #node?: Promise<void>;

  constructor(private readonly spark: SparkSession) {}

  configure(settings: NodeSettings): void {
    if (this.#node) throw new InputError("configure must come before the session's first function");
    const { nodePath, sendNode, memoryMb, ...others } = { ...this.#settings, ...settings };
    for (const name of Object.keys(others)) {
      throw new InputError(`configure takes nodePath, sendNode and memoryMb, got ${name}`);
    }
    if (nodePath !== undefined && sendNode !== undefined) {
      throw new InputError("Give nodePath or sendNode, and not both");
    }
    if (memoryMb !== undefined) checkCount("memoryMb", memoryMb, LEAST_MEMORY_MB);
    this.#settings = { nodePath, sendNode, memoryMb };
  }

  driver({ signal }: ActionOptions): Promise<Driver> {
    this.#driver ??= Driver.open(this.spark).catch((error: unknown) => {
      this.#driver = undefined;
      throw error;
    });
    return unlessAborted(this.#driver, signal);
  }

  /** Sends what the functions in these operations need. All are checked before any job runs. */
  async prepare(operations: object, options: ActionOptions): Promise<void> {
    const functions = new Set(findNodes(operations, "nodeCall").map(({ code }) => code));
    if (functions.size === 0) return;
    const built = await Promise.all([...functions].map((one) => one.build()));
    for (const { code } of built) this.#code.set(code.name, code);
    const driver = await this.driver(options);
    // Other actions may wait for this too, so an abort ends only the waiting.
    this.#node ??= this.#setUpNode(driver).catch((error: unknown) => {
      this.#node = undefined;
      throw error;
    });
    await unlessAborted(this.#node, options.signal);
    await driver.send(
      built.flatMap(({ uploads }) => uploads),
      options,
    );
  }

  /** The failure of a function in its own words, with the user's files and lines. */
  explain(error: unknown): unknown {
    if (!(error instanceof SparkError)) return error;
    let text: string | undefined;
    for (let link: unknown = error; link instanceof Error; link = link.cause) {
      text = FAILURE.exec(link.message)?.[1] ?? text;
    }
    if (text === undefined) return error;
    const message = text.replace(
      PLACE_IN_CODE,
      (place, name: string, line: string, column: string) =>
        this.#code.get(name)?.locate(Number(line) - 1, Number(column) - 1) ?? place,
    );
    const { sqlState, javaClasses, javaStack } = error;
    return new SparkError(message, {
      errorClass: ERROR_CLASS,
      sqlState,
      javaClasses,
      javaStack,
      cause: error,
    });
  }

  async #setUpNode(driver: Driver): Promise<void> {
    const [node, bytes] = await Promise.all([
      findNode(driver, this.#settings),
      executorScript("worker"),
    ]);
    const script = uploadOf("worker", bytes, ".mjs");
    await driver.send([script]);
    await driver.ask("useNode", [node, script.name, this.#settings.memoryMb ?? DEFAULT_MEMORY_MB]);
  }
}
