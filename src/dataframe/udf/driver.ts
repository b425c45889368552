import { InputError } from "../../common/input-error.js";
import { kernelJar } from "../../common/kernel-jar.js";
import { causeOf } from "../../common/wording.js";
import { SparkError, type ActionOptions } from "../../connect/index.js";
import { isRefusal } from "../../connect/refusals.js";
import { call } from "../column/index.js";
import type { SparkSession } from "../session/spark-session.js";
import { T } from "../types/index.js";
import type { Upload } from "./code.js";

const FUNCTION_NAME = "sparkwright_node";
const REQUEST = { operation: T.string, args: T.array(T.string) };

/** Requests to `NodeCall.java`, which runs on the driver and keeps a session's functions. */
export class Driver {
  readonly #sent = new Set<string>();

  private constructor(
    private readonly spark: SparkSession,
    readonly javaPackage: string,
  ) {}

  static async open(spark: SparkSession): Promise<Driver> {
    const { bytes, udfPackage } = await kernelJar();
    const driver = new Driver(spark, udfPackage.replace(/udf$/, "node"));
    try {
      await spark.addJar(bytes);
      const className = `${driver.javaPackage}.NodeCall`;
      await spark.udf.registerJavaFunction(FUNCTION_NAME, className, T.array(T.string));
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
    const [{ answer }] = await this.spark
      .createDataFrame([{ operation, args: args.map(String) }], REQUEST)
      .select((c) => ({ answer: call(FUNCTION_NAME, [c.operation, c.args]) }))
      .collect(options);
    const [error, ...results] = answer as string[];
    if (error) throw new SparkError(error);
    return results;
  }

  /** Sends the files that the session lacks. Each executor fetches one when it first needs it. */
  async send(uploads: readonly Upload[], options: ActionOptions = {}): Promise<void> {
    const missing = uploads.filter(({ name }) => !this.#sent.has(name));
    if (missing.length === 0) return;
    for (const { name, bytes } of missing) {
      await this.spark.runner.client.addArtifact(`sparkwright/${name}`, bytes, options);
    }
    await this.ask(
      "adopt",
      missing.map(({ name }) => name),
      { signal: options.signal },
    );
    for (const { name } of missing) this.#sent.add(name);
  }
}
