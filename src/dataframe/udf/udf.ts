import { InputError } from "../../common/input-error.js";
import { counted } from "../../common/wording.js";
import { columnNode } from "../column/builders.js";
import { Column, type ColumnOf } from "../column/index.js";
import { typedLiteralNode } from "../column/literal.js";
import type { NodeCall } from "../plan/expression.js";
import { isDataType, T } from "../types/index.js";
import type {
  DataType,
  InputValue,
  IntegralKind,
  Kind,
  NumericKind,
  Value,
} from "../types/index.js";
import { toArrowFields } from "../values/arrow/types.js";
import { NodeFunction, type UdfOptions } from "./node-function.js";

/** The kinds of column whose values a parameter of kind `K` can hold. */
type Fitting<K extends Kind> = K extends IntegralKind
  ? IntegralKind | "decimal"
  : K extends "double"
    ? NumericKind
    : K extends "decimal"
      ? IntegralKind | K
      : K;

type Argument<D extends DataType> = ColumnOf<Fitting<D["kind"]>> | string | InputValue<D>;

/** A function of columns. As in `F`, a string names a column, and any other value is a literal. */
export type Udf<
  Args extends readonly DataType[] = readonly DataType[],
  Returns extends DataType = DataType,
> = (...args: { [I in keyof Args]: Argument<Args[I]> }) => Column<Returns>;

/** `undefined`, as from a lookup that finds nothing, is a null. */
type Result<D extends DataType> = InputValue<D> | (D["nullable"] extends false ? never : undefined);

const definitions = new WeakMap<object, NodeCall>();

/**
 * Makes a function of columns from one that runs in Node on the executors, for each row. It may be
 * async. Written inline, it can use no variable from outside: see `values` and `fromModule`.
 * @example
 * const initial = udf([T.string], T.string, (name) => name?.at(0));
 * sales.withColumn("initial", (c) => initial(c.region));
 */
export function udf<
  const Args extends readonly DataType[],
  Returns extends DataType,
  Values = undefined,
>(
  args: Args,
  returns: Returns,
  fn: NoInfer<
    (
      ...args: [...{ [I in keyof Args]: Value<Args[I]> }, values: Values]
    ) => Result<Returns> | PromiseLike<Result<Returns>>
  >,
  options?: UdfOptions<Values>,
): Udf<Args, Returns>;
export function udf(
  types: readonly DataType[],
  returns: DataType,
  fn: unknown,
  options: UdfOptions<unknown> = {},
): (...args: never[]) => unknown {
  const given: unknown = types;
  if (!Array.isArray(given) || ![...types, returns].every(isDataType)) {
    throw new InputError("udf takes the types first, as in udf([T.string], T.int, fn)");
  }
  const code = new NodeFunction("scalar", fn, returns, options);
  const input = T.struct(types.map((type, index) => ({ name: `argument ${index + 1}`, type })));
  toArrowFields(input);
  const definition: NodeCall = { kind: "nodeCall", code, schema: input, args: [] };
  const ofColumns = (...args: unknown[]): Column => {
    if (args.length !== types.length) {
      throw new InputError(
        `${code.name} takes ${counted(types.length, "argument")}, got ${args.length}`,
      );
    }
    const nodes = args.map((argument, index) =>
      argument instanceof Column || typeof argument === "string"
        ? columnNode(argument as Column | string)
        : typedLiteralNode(argument, types[index]),
    );
    return new Column({ ...definition, args: nodes });
  };
  definitions.set(ofColumns, definition);
  return ofColumns;
}

/** A call, without arguments, of a function that `udf` made. */
export function definitionOf(made: object): NodeCall {
  const definition = definitions.get(made);
  if (!definition) throw new InputError("Only a function that udf has made can be registered");
  return definition;
}
