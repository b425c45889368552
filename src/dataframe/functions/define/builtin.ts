import { InputError } from "../../../common/input-error.js";
import { columnNode } from "../../column/builders.js";
import { besideEachOther } from "../../column/exact.js";
import { Column, toExpression } from "../../column/index.js";
import type { Expression } from "../../plan/expression.js";
import { recordVersions, type Versions } from "../versions.js";

export interface Definition extends Versions {
  /** The positions where a string is a literal. Everywhere else it names a column. */
  readonly literals?: readonly number[];
  /** By position, what to send for an argument that is left out while a later one is given. */
  readonly defaults?: Readonly<Record<number, unknown>>;
  /** Turns the caller's arguments into Spark's. `literals` and `defaults` apply to its result. */
  readonly adapt?: (args: unknown[]) => unknown[];
  readonly distinct?: boolean;
  /** Whether Spark converts the arguments to one type, which a large number must not make a double. */
  readonly commonType?: boolean;
}

/**
 * Defines a function that calls Spark's function `name`. The result fits every signature, so the
 * annotation at the definition gives the types, and the tests hold those against a real server.
 */
export function builtin(name: string, definition: Definition = {}): (...args: unknown[]) => never {
  const { adapt, distinct, commonType } = definition;
  recordVersions(name, definition);
  return (...given) => {
    const nodes = toNodes(name, adapt ? adapt(given) : given, definition);
    const args = commonType ? besideEachOther(nodes) : nodes;
    return new Column({ kind: "call", name, args, distinct }) as never;
  };
}

function toNodes(name: string, args: unknown[], definition: Definition): Expression[] {
  const { literals = [], defaults = {} } = definition;
  const count = args.findLastIndex((arg) => arg !== undefined) + 1;
  return args.slice(0, count).map((arg, position) => {
    if (arg === undefined) {
      if (position in defaults) return toExpression(defaults[position]);
      throw new InputError(`Argument ${position + 1} of ${name} is undefined`);
    }
    const isName = typeof arg === "string" && !literals.includes(position);
    return isName ? columnNode(arg) : toExpression(arg);
  });
}
