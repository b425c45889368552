import { once } from "../../common/once.js";
import type { ActionOptions } from "../../connect/index.js";
import { T, type DataType } from "../types/index.js";
import type { SparkSession } from "./spark-session.js";
import type { JavaFunction } from "./udf-registration.js";

const DRIVER_REQUEST = { operation: T.string, args: T.array(T.string) };
const kernels = new WeakMap<SparkSession, Promise<Kernel>>();

/** The kernel's jar in one Spark session. Its UDFs are registered as they are needed. */
export class Kernel {
  readonly #functions = new Map<string, Promise<JavaFunction>>();

  private constructor(
    readonly session: SparkSession,
    readonly udfPackage: string,
  ) {}

  /** Fails on a server that refuses jars. */
  static of(session: SparkSession): Promise<Kernel> {
    return once(kernels, session, async () => {
      return new Kernel(session, await session.runner.client.addKernel());
    });
  }

  /** The UDF that is the class `name` inside the class `holder`. */
  function(
    name: string,
    returns: DataType = T.binary,
    holder = "Functions",
  ): Promise<JavaFunction> {
    return this.#register(`${this.udfPackage}.${holder}$${name}`, returns);
  }

  /**
   * Calls a class on the driver, with no job: Spark's optimiser evaluates a function of a local
   * row itself. The answer opens with an error's text, or with an empty string.
   */
  async askDriver(
    className: string,
    operation: string,
    args: readonly (string | number)[],
    options?: ActionOptions,
  ): Promise<string[]> {
    const call = await this.#register(className, T.array(T.string));
    const [{ answer }] = await this.session
      .createDataFrame([{ operation, args: args.map(String) }], DRIVER_REQUEST)
      .select((c) => ({ answer: call(c.operation, c.args) }))
      .collect(options);
    return answer as string[];
  }

  #register(className: string, returns: DataType): Promise<JavaFunction> {
    const sqlName = className.replace(/.*\./, "sparkwright_").replace("$", "_");
    return once(this.#functions, className, () =>
      this.session.udf.registerJavaFunction(sqlName, className, returns),
    );
  }
}
