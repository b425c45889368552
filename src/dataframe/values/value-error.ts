import { inspect } from "node:util";
import { InputError } from "../../common/input-error.js";

const MAX_SHOWN_LENGTH = 60;

/** A value breaks a rule of its type. Codecs catch this to add which column and row it was in. */
export class ValueError extends InputError {
  /** The rule and the value, as in "must be a string, got 3". */
  readonly problem: string;

  constructor(expected: string, value: unknown) {
    const problem = `must be ${expected}, got ${show(value)}`;
    super(`A value ${problem}`);
    this.problem = problem;
  }
}

/** A value on one short line. */
export function show(value: unknown): string {
  const text = inspect(value, {
    breakLength: Infinity,
    depth: 1,
    maxArrayLength: 5,
    maxStringLength: MAX_SHOWN_LENGTH,
  }).replace(/\s*\n\s*/g, " ");
  return text.length > MAX_SHOWN_LENGTH ? `${text.slice(0, MAX_SHOWN_LENGTH)}...` : text;
}

/** Rows are counted from 1 in messages. */
export function cellError(path: string, rowIndex: number, problem: string): InputError {
  return new InputError(`Column ${JSON.stringify(path)} in row ${rowIndex + 1} ${problem}`);
}

/** An object of named values, as opposed to an array, a Date, a Map and so on. */
export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return Object.prototype.toString.call(value) === "[object Object]";
}
