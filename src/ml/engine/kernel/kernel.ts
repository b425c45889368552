import { kernelJar } from "../../../common/kernel-jar.js";
import {
  T,
  type DataType,
  type JavaFunction,
  type SparkSession,
} from "../../../dataframe/index.js";

/** What the UDFs that label one row return. */
export const MATCH_TYPE = T.struct({ cluster: T.int, cost: T.double });

/** The kernel's jar in one Spark session. Its UDFs are registered as they are needed. */
export class Kernel {
  private readonly functions = new Map<string, Promise<JavaFunction>>();

  private constructor(
    readonly session: SparkSession,
    readonly udfPackage: string,
  ) {}

  /** Fails on a server that refuses jars, or that takes one but will not load its classes. */
  static async upload(session: SparkSession): Promise<Kernel> {
    const { bytes, udfPackage } = await kernelJar();
    await session.addJar(bytes);
    const kernel = new Kernel(session, udfPackage);
    await kernel.function("Pass");
    return kernel;
  }

  /** The UDF that is the class `name` inside the class `holder`. */
  function(
    name: string,
    returns: DataType = T.binary,
    holder = "Functions",
  ): Promise<JavaFunction> {
    const sqlName = `sparkwright_${holder}_${name}`;
    let registered = this.functions.get(sqlName);
    if (!registered) {
      const className = `${this.udfPackage}.${holder}$${name}`;
      registered = this.session.udf.registerJavaFunction(sqlName, className, returns);
      this.functions.set(sqlName, registered);
      registered.catch(() => this.functions.delete(sqlName));
    }
    return registered;
  }
}
