import { InputError } from "../../common/input-error.js";
import { causeOf } from "../../common/wording.js";
import { SparkError, type ActionOptions } from "../../connect/index.js";
import { isRefusal } from "../../connect/refusals.js";
import { Kernel } from "../session/kernel.js";
import type { SparkSession } from "../session/spark-session.js";
import type { Upload } from "./code.js";

/** Requests to `NodeCall.java`, which runs on the driver and keeps a session's functions. */
export class Driver {
  readonly #sent = new Set<string>();
  readonly javaPackage: string;

  private constructor(private readonly kernel: Kernel) {
    this.javaPackage = kernel.udfPackage.replace(/udf$/, "node");
  }

  static async open(spark: SparkSession): Promise<Driver> {
    try {
      const driver = new Driver(await Kernel.of(spark));
      await driver.ask("open", []);
      return driver;
    } catch (cause) {
      if (!isRefusal(cause)) throw cause;
      throw new InputError(
        `Your own functions and foreachBatch need a server that runs the kernel's jar, and this one does not (${causeOf(cause)}). Ask its administrator to allow jars, or use the functions of F`,
        { cause },
      );
    }
  }

  /** Every operation is safe to repeat. */
  async ask(
    operation: string,
    args: readonly (string | number)[],
    options?: ActionOptions,
  ): Promise<string[]> {
    const className = `${this.javaPackage}.NodeCall`;
    const [error, ...results] = await this.kernel.askDriver(className, operation, args, options);
    if (error) throw new SparkError(error);
    return results;
  }

  /** Sends the files that the session lacks. Each executor fetches one when it first needs it. */
  async send(uploads: readonly Upload[], options: ActionOptions = {}): Promise<void> {
    const missing = uploads.filter(({ name }) => !this.#sent.has(name));
    if (missing.length === 0) return;
    for (const { name, bytes } of missing) {
      await this.kernel.session.runner.client.addArtifact(`sparkwright/${name}`, bytes, options);
    }
    await this.ask(
      "adopt",
      missing.map(({ name }) => name),
      { signal: options.signal },
    );
    for (const { name } of missing) this.#sent.add(name);
  }
}
