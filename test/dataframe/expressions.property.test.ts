import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { F, T, type Column } from "sparkwright";
import { useSpark } from "../support/index.js";
import { valuesOf } from "./fixtures.js";
import { seeded } from "../support/seeded.js";

// Random expressions over awkward values, each built twice: with our operators, and as SQL text.

const spark = useSpark();

interface Term {
  column: Column;
  sql: string;
}

/** A JavaScript operand, and the literal of Spark's SQL that means the same. */
type Operand = [value: unknown, sql: string];

const LONGS = [0n, -7n, 2n ** 53n, 2n ** 53n + 1n, 1700000000123456789n, -(2n ** 62n) - 1n];
const PRICES = [
  "0.10",
  "-3.00",
  "12345678901234567.01",
  "12345678901234567.02",
  "9007199254740993.00",
];
const DOUBLES = [0.1, -0, 1e10, 2 ** 53, NaN, -Infinity];
const CODES = ["007", "7", "7.0", "", "it's", "12345678901234567.01"];

const ROWS = Array.from({ length: 7 }, (_, index) => ({
  long: LONGS[index],
  price: PRICES[index],
  double: DOUBLES[index],
  code: CODES[index],
}));
const SCHEMA = { long: T.long, price: T.decimal(20, 2), double: T.double, code: T.string };

const operands = <V>(values: V[], write: (value: V) => string) =>
  fc.constantFrom(...values.map((value): Operand => [value, write(value)]));

const longs = operands([...LONGS, 2n ** 53n + 2n], (value) => `${value}L`);
const wholes = operands([3, -7, 2 ** 31, 1e10, 2 ** 53, 1700000000123456800], String);
const fractions = operands([0.1, -2.5], (value) => `${value}D`);
const decimals = operands([...PRICES, "12345678901234567.015", "1e3"], (text) => `${text}BD`);
const texts = operands(CODES, (text) => `'${text.replace("'", "\\'")}'`);
const nulls = operands([null], () => "NULL");

const OPERANDS = {
  long: fc.oneof(longs, wholes),
  price: fc.oneof(decimals, longs, wholes),
  double: fc.oneof(fractions, wholes, longs),
  code: texts,
};
type Name = keyof typeof OPERANDS;

const ARITHMETIC = { plus: "+", minus: "-", multiply: "*", mod: "%" };
const COMPARISONS = {
  eq: "=",
  neq: "!=",
  gt: ">",
  gte: ">=",
  lt: "<",
  lte: "<=",
  eqNullSafe: "<=>",
};

const applied = (terms: fc.Arbitrary<Term>, methods: object, others: fc.Arbitrary<Operand>) =>
  fc
    .tuple(terms, fc.constantFrom(...Object.entries(methods)), others)
    .map(([term, [method, symbol], [value, sql]]) => ({
      column: term.column[method as "plus"](value as never),
      sql: `(${term.sql} ${symbol} ${sql})`,
    }));

function termsOf(name: Name, depth: number): fc.Arbitrary<Term> {
  const plain = fc.constant({ column: F.col(name) as Column, sql: name });
  if (depth === 0 || name === "code") return plain;
  // A product of decimals outgrows 38 digits, where Spark's own comparisons round.
  const { multiply, ...additive } = ARITHMETIC;
  const methods = name === "price" ? additive : { multiply, ...additive };
  return fc.oneof(plain, applied(termsOf(name, depth - 1), methods, OPERANDS[name]));
}

function testsOf(name: Name): fc.Arbitrary<Term> {
  const terms = termsOf(name, 1);
  const others = fc.oneof(
    { arbitrary: OPERANDS[name], weight: 9 },
    { arbitrary: nulls, weight: 1 },
  );
  const isin = fc
    .tuple(terms, fc.array(others, { minLength: 1, maxLength: 3 }))
    .map(([term, list]) => ({
      column: term.column.isin(list.map(([value]) => value as never)),
      // One list of SQL's has one type, so its values are compared one at a time.
      sql: `(${list.map(([, sql]) => `${term.sql} = ${sql}`).join(" OR ")})`,
    }));
  return fc.oneof(applied(terms, COMPARISONS, others), isin);
}

const tests = fc.constantFrom(...(Object.keys(OPERANDS) as Name[])).chain(testsOf);
const expressions = fc.oneof(
  { arbitrary: tests, weight: 3 },
  termsOf("long", 2),
  termsOf("price", 2),
  termsOf("double", 2),
  fc.tuple(tests, tests, tests).map(([a, b, c]) => ({
    column: a.column.and(b.column.not()).or(c.column),
    sql: `(${a.sql} AND NOT ${b.sql} OR ${c.sql})`,
  })),
);

test("random expressions give what the same expressions give in SQL", async () => {
  // Without ANSI mode an overflow wraps and a remainder by 0 is null, so no expression fails.
  await spark().conf.set({
    "spark.sql.ansi.enabled": false,
    "spark.sql.codegen.factoryMode": "NO_CODEGEN",
  });
  const terms = fc.sample(expressions, seeded(300));
  const frame = spark().createDataFrame(ROWS, SCHEMA);
  const byExpression = async (build: (term: Term) => Column) => {
    const rows = await valuesOf(frame.select(terms.map((term, at) => build(term).alias(`c${at}`))));
    return terms.map(({ sql }, at) => ({ sql, values: rows.map((row) => row[at]) }));
  };
  expect(await byExpression(({ column }) => column)).toEqual(
    await byExpression(({ sql }) => F.expr(sql)),
  );
});
