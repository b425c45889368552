import { InputError } from "../../common/input-error.js";
import type { ActionOptions } from "../../connect/index.js";
import { call, Column, type Operand } from "../column/index.js";
import { typedLiteralNode } from "../column/literal.js";
import type { ColumnOf } from "../column/operand.js";
import type { DataType, InputValue, Kind, NumericKind, Nullable } from "../types/index.js";
import type { NodeSettings } from "../udf/find-node.js";
import { definitionOf } from "../udf/udf.js";
import type { Runner } from "./runner.js";

type Castable<K extends Kind> = K extends NumericKind ? NumericKind : K;

type Argument<D extends DataType> =
  | ColumnOf<Castable<D["kind"]>>
  | InputValue<D>
  | (D["kind"] extends "array" ? Float64Array | Float32Array | Int32Array | BigInt64Array : never);

/** A registered function, as a function of columns and values. */
export type JavaFunction<
  Returns extends DataType = DataType,
  Args extends readonly DataType[] = readonly DataType[],
> = (
  ...args: { [I in keyof Args]: DataType extends Args[I] ? Operand : Argument<Args[I]> }
) => Column<Nullable<Returns>>;

export class UdfRegistration {
  /** @internal Use `SparkSession.udf`. */
  constructor(private readonly runner: Runner) {}

  /**
   * Gives a function from `udf` a name in this session's SQL, and returns it.
   * @example
   * await spark.udf.register("twice", udf([T.double], T.double, (x) => x && 2 * x));
   * await spark.sql("SELECT twice(21)").show();
   */
  async register<Made extends (...args: never) => Column>(
    name: string,
    made: Made,
    options?: ActionOptions,
  ): Promise<Made> {
    const command = { kind: "registerNodeFunction", name, call: definitionOf(made) } as const;
    await this.runner.command(command, options);
    return made;
  }

  /**
   * Says which Node the executors run, and with how much memory, before the first function is used.
   * @example
   * spark.udf.configure({ nodePath: "/opt/node/bin/node", memoryMb: 1024 });
   */
  configure(settings: NodeSettings): void {
    this.runner.functions.configure(settings);
  }

  /**
   * Registers a class that implements one of Spark's `UDF0` to `UDF22`, from a jar that the server
   * has. Spark converts no arguments for it, so give their types and each call casts to them.
   * @example
   * const mask = await spark.udf.registerJavaFunction("mask_id", "a.Mask", T.string, [T.long]);
   * sales.withColumn("masked", (c) => mask(c.id));
   */
  async registerJavaFunction<
    Returns extends DataType,
    const Args extends readonly DataType[] = readonly DataType[],
  >(
    name: string,
    className: string,
    returns: Returns,
    argumentTypes?: Args,
    options?: ActionOptions,
  ): Promise<JavaFunction<Returns, Args>> {
    await this.runner.command({ kind: "registerJavaFunction", name, className, returns }, options);
    return (...args: readonly unknown[]) =>
      call(name, argumentTypes ? castAll(name, args, argumentTypes) : (args as Operand[]));
  }
}

function castAll(name: string, args: readonly unknown[], types: readonly DataType[]): Column[] {
  if (args.length !== types.length) {
    throw new InputError(`${name} takes ${types.length} arguments, got ${args.length}`);
  }
  return args.map((argument, index) =>
    argument instanceof Column
      ? (argument as Column).cast(types[index])
      : new Column(typedLiteralNode(argument, types[index])),
  );
}
