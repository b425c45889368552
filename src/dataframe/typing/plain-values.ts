import type { AnyColumn, ScalarLiteral } from "../column/index.js";

/*
 * A value where a column belongs would get a page of text from the compiler. So methods let such a
 * value through their parameters, and refuse it in the type of `this`, with one sentence.
 */

/** The values that a caller may forget to wrap. */
export type PlainValue = ScalarLiteral | NotInferred;

/** No value has this type. It shows only when another mistake leaves a parameter at its constraint. */
interface NotInferred {
  readonly notInferred: never;
}

/**
 * `unknown` when the selections hold no plain value, and otherwise the sentence. The compiler looks
 * a generic key up by its constraint, so a selection that is still generic passes too.
 */
export type NoPlainValue<Item> = [Verdict<Item>] extends ["column"]
  ? unknown
  : "not inferred" extends Verdict<Item>
    ? unknown
    : Sentences[Exclude<Verdict<Item>, "column">];

interface Sentences {
  column: unknown;
  "not inferred": unknown;
  value: "Expected a column, but got a plain value: wrap it in F.lit";
}

type Verdict<Item> = Item extends string | AnyColumn | readonly unknown[]
  ? "column"
  : Item extends (c: never) => infer Result
    ? Verdict<Result>
    : ValueVerdict<Item[keyof Item]>;

type ValueVerdict<V> = V extends NotInferred
  ? "not inferred"
  : V extends ScalarLiteral
    ? "value"
    : "column";
