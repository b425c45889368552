// The words in which the table is written. Each gives a check, a wire form and a type.
import { z } from "zod";
import { columnName, columnNames, flag, oneOf } from "../../common/options.js";
import { T, type DataType, type Schema } from "../../dataframe/index.js";
import { MATRIX_CLASS, type MlValue } from "../../dataframe/plan/ml.js";
import { vectorType, type Vector } from "../vectors.js";

export interface Param<Value = unknown> {
  readonly check: z.ZodType<Value>;
  encode(value: unknown): MlValue;
  /** Spark's default, which is never sent. */
  readonly fallback?: unknown;
  /** The minor version of Spark 4 that brought it. */
  readonly since?: number;
}

export interface Needed {
  readonly isNeeded: true;
}

export type Content = "numbers" | "vectors" | "text" | "arrays" | "booleans";

/** A parameter that names columns to read. A model needs those that are `forFit` no longer. */
export interface Reads<Contents = Content, Fallback = unknown, ForFit = boolean> {
  readonly reads: readonly Contents[];
  readonly fallback: Fallback;
  readonly forFit: ForFit;
}

/** A parameter that names columns to add. */
export interface Adds<Type = unknown, Fallback = unknown> {
  readonly adds: Type;
  readonly fallback: Fallback;
}

/**
 * A column whose type follows from the one that the parameter `from` names: the "same" type, a
 * vector for a vector and otherwise a double ("alike"), or a double "ifPresent" and otherwise none.
 */
export interface Follows<Rule = string, From = string> {
  readonly rule: Rule;
  readonly from: From;
}

function param<Value>(check: z.ZodType<Value>, type: DataType): (fallback?: Value) => Param<Value> {
  return (fallback) => ({ check, fallback, encode: (value) => ({ type, value }) });
}

function list<Item>(item: z.ZodType<Item>, items: string): z.ZodType<readonly Item[]> {
  return z.array(item, { error: `must be a list of ${items}` });
}

// NaN and the infinities have their uses here, and zod's own numbers refuse them.
const NUMBER = z.custom<number>((value) => typeof value === "number", "must be a number");
const NUMBERS = list(NUMBER, "numbers");
const INT = z.int32({ error: "must be a whole number that fits 32 bits" });
const TEXT = z.string({ error: "must be text" });
const ROWS = list(NUMBERS, "lists of numbers");

export const LONG = z.union([z.int(), z.int64()], {
  error: "must be a whole number that fits 64 bits",
});

export const int = param(INT, T.int);
export const ints = param(list(INT, "whole numbers"), T.array(T.int));
export const double = param(NUMBER, T.double);
export const doubles = param(NUMBERS, T.array(T.double));
export const doubleLists = param(ROWS, T.array(T.array(T.double)));
export const boolean = param(flag(), T.boolean);
export const text = param(TEXT, T.string);
export const texts = param(list(TEXT, "texts"), T.array(T.string));

export const matrix = param(
  ROWS.refine(
    (rows) => rows.length > 0 && rows.every(({ length }) => length === rows[0].length),
    "must have rows of one length",
  ),
  { ...T.unknown, name: MATRIX_CLASS },
);

export function long(fallback?: number): Param<number | bigint> {
  return {
    check: LONG,
    fallback,
    encode: (value) => ({ type: T.long, value: BigInt(value as number) }),
  };
}

export function vector(): Param<Vector> {
  const indices = list(INT, "whole numbers").nullable();
  const stored = z.object({ type: INT, size: INT.nullable(), indices, values: NUMBERS });
  return {
    check: z.union([NUMBERS, stored], { error: "must be a list of numbers, or a row's vector" }),
    encode: (given) => ({
      type: vectorType,
      value: Array.isArray(given) ? { type: 1, size: null, indices: null, values: given } : given,
    }),
  };
}

/** The first is the default. */
export function choice<const Choices extends readonly [string, ...string[]]>(
  ...choices: Choices
): Param<Choices[number]> {
  return param<Choices[number]>(oneOf(...choices), T.string)(choices[0]);
}

export function noDefault<Value>(given: Param<Value>): Param<Value> {
  return { ...given, fallback: undefined };
}

export function needed<P extends Param>(given: P): P & Needed {
  return { ...given, fallback: undefined, isNeeded: true };
}

export function since<P extends Param>(minor: number, given: P): P {
  return { ...given, since: minor };
}

type Name = string | undefined;

const column = param(columnName(), T.string);
const columns = param(columnNames(), T.array(T.string));

export function input<const C extends Content, const Fallback extends Name = undefined>(
  reads: readonly C[],
  fallback?: Fallback,
): Param<string> & Reads<C, Fallback, false> {
  return { ...column(), reads, fallback: fallback as Fallback, forFit: false };
}

export function inputs<const C extends Content>(
  reads: readonly C[],
): Param<readonly string[]> & Reads<C, undefined, false> {
  return { ...columns(), reads, fallback: undefined, forFit: false };
}

export function forFit<Value, C, Fallback>(
  given: Param<Value> & Reads<C, Fallback>,
): Param<Value> & Reads<C, Fallback, true> {
  return { ...given, forFit: true };
}

export function output<
  const Type extends DataType | Follows,
  const Fallback extends Name = undefined,
>(adds: Type, fallback?: Fallback): Param<string> & Adds<Type, Fallback> {
  return { ...column(), adds, fallback: fallback as Fallback };
}

export function outputs<const Type extends DataType | Follows>(
  adds: Type,
): Param<readonly string[]> & Adds<Type, undefined> {
  return { ...columns(), adds, fallback: undefined };
}

/** The arguments of a model's method. `List` is for the compiler only. */
export interface Arguments<List extends unknown[] = unknown[]> {
  readonly params: Readonly<Record<string, Param | "frame">>;
  readonly "~list"?: List;
}

export function takes<List extends unknown[]>(params: Arguments["params"]): Arguments<List> {
  return { params };
}

/** The values that a model's method can give. */
export interface Values {
  number: number;
  numbers: number[];
  matrix: number[][];
  boolean: boolean;
  text: string;
  texts: string[];
  textLists: string[][];
}

/**
 * What a method gives: a value, a frame, a summary, the trees of an ensemble as the models of another
 * estimator, or a model of its own kind. In `rows`, "$userCol" stands for that parameter's value.
 */
export type Result =
  | keyof Values
  | { readonly rows: Schema }
  | { readonly summary: Members }
  | { readonly trees: string }
  | { readonly model: string };

export interface Member<Gives = Result, List extends unknown[] = unknown[]> {
  readonly gives: Gives;
  readonly takes: Arguments<List>;
  /** What the server calls it, if that differs. */
  readonly method?: string;
}

export interface Members {
  readonly [name: string]: Member;
}

export function gives<const Gives extends Result, List extends unknown[] = []>(
  result: Gives,
  args: Arguments<List> = { params: {} },
  method?: string,
): Member<Gives, List> {
  return { gives: result, takes: args, method };
}

/** One class of MLlib. */
export interface TableRow {
  /** Its package, below `org.apache.spark.ml`. */
  readonly family: string;
  readonly params: Readonly<Record<string, Param & Partial<Needed & Reads & Adds>>>;
  /** The methods of an estimator's model, and of that model's training summary. */
  readonly members?: Members;
  readonly summary?: Members;
}

export type Rows = Readonly<Record<string, TableRow>>;
