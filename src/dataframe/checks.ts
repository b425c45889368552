import { InputError } from "../common/input-error.js";
import { show } from "./values/value-error.js";

const MAX_INT = 2 ** 31 - 1;

/** Returns `value` if it is a whole number that the protocol can carry. */
export function checkCount(name: string, value: number, least = 0): number {
  if (Number.isInteger(value) && value >= least && value <= MAX_INT) return value;
  throw new InputError(
    `${name} must be a whole number from ${least} to ${MAX_INT}, got ${show(value)}`,
  );
}

export function checkLong(name: string, value: number | bigint): bigint {
  const whole = typeof value === "bigint" || Number.isSafeInteger(value);
  if (whole && BigInt.asIntN(64, BigInt(value)) === BigInt(value)) return BigInt(value);
  throw new InputError(`${name} must be a whole number that fits a long, got ${show(value)}`);
}

/** The entry of `table` that the caller chose. */
export function checkChoice<V>(name: string, choice: string, table: Record<string, V>): V {
  if (Object.hasOwn(table, choice)) return table[choice];
  const choices = Object.keys(table).join(", ");
  throw new InputError(`${name} must be one of ${choices}, got ${JSON.stringify(choice)}`);
}

/** A value, or a list of them, as a list. */
export function listOf<V>(values: V | readonly V[]): readonly V[] {
  return Array.isArray(values) ? (values as readonly V[]) : [values as V];
}
