import { types } from "node:util";
import { InputError } from "../../../common/input-error.js";
import { Column, lambda, lit, type Operand } from "../../column/index.js";
import { isDataType, T, toDdl, type DataType, type Schema } from "../../types/index.js";

type Adapter = (args: unknown[]) => unknown[];

/** Applies a conversion to the arguments at the given positions, where they are present. */
export function converting(conversions: Record<number, (arg: unknown) => unknown>): Adapter {
  return (args) =>
    args.map((arg, position) =>
      arg !== undefined && position in conversions ? conversions[position](arg) : arg,
    );
}

/**
 * Draws a seed when none is given. The server would draw a new one for each action, and the same
 * frame would then change between them.
 */
export function seededAt(position: number): Adapter {
  return (args) => {
    const seed = args[position] ?? Math.floor(Math.random() * 2 ** 31);
    // A missing argument must stay missing, or the seed would take its place.
    return [...Array.from({ length: position }, (_, index) => args[index]), seed];
  };
}

/** A callback as a lambda with as many variables as it declares, held within the given bounds. */
export function toLambda(fewest: number, most = fewest): (arg: unknown) => unknown {
  return (callback) => {
    if (typeof callback !== "function") {
      throw new InputError(`Expected a function such as (x) => x.plus(1), got ${typeof callback}`);
    }
    return lambda(callback as () => Operand, Math.min(Math.max(callback.length, fewest), most));
  };
}

/** A type from `T`, or an object of them, in SQL. Text and columns pass through. */
export function toTypeText(type: unknown): unknown {
  if (typeof type === "string" || type instanceof Column) return type;
  const dataType: DataType = isDataType(type) ? type : T.struct(type as Schema);
  return toDdl(dataType);
}

/** An object of options as the map of strings that Spark takes. */
export function toOptionMap(options: unknown): unknown {
  const entries = Object.entries(options as Record<string, string | number | boolean | undefined>)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => [key, String(value)] as const);
  return entries.length === 0 ? undefined : new Map(entries);
}

/** Spark does not narrow a number to a float in the functions that need one. */
export function toFloat(arg: unknown): unknown {
  return typeof arg === "number" ? lit(arg, T.float) : arg;
}

/** Likewise for an array of numbers. */
export function toFloatVector(arg: unknown): unknown {
  const isNumbers = Array.isArray(arg) || types.isFloat64Array(arg);
  return isNumbers ? Float32Array.from(arg as ArrayLike<number>) : arg;
}

/** Makes a string a literal where its position alone does not settle that. */
export function toLiteral(arg: unknown): unknown {
  return lit(arg as Operand);
}
