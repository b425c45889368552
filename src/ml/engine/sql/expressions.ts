import { F, T, type Column } from "../../../dataframe/index.js";
import { bind, isFinite } from "../../features/expressions.js";
import { range } from "../../numeric/arrays.js";
import { widthOf, type Metric } from "../../numeric/metric.js";
import type { Points } from "../../numeric/points.js";
import type { Scaling } from "../../numeric/space.js";

// A row is an array of doubles. Whatever changes between iterations goes in as an array literal,
// which generated code refers to and does not spell out, so that the code is compiled only once.

/**
 * Wider rows are added up in a loop. A written-out term takes 250 bytes of generated code, and the
 * JIT leaves a method of more than 8,000 uncompiled.
 */
const MOST_WRITTEN_TERMS = 16;

/** A bare number that is large and whole would get its type from the server, which Sail cannot do. */
export function double(value: number): Column {
  return F.lit(value).cast(T.double);
}

export function vector(values: ArrayLike<number>): Column {
  return F.lit(Float64Array.from(values));
}

export function matrix(points: Points): Column {
  return F.array(...points.rows().map(vector));
}

/** An array's item. Unlike `getItem`, it takes a computed index on every server, Sail among them. */
export function itemAt(array: Column, index: Column | number): Column {
  return typeof index === "number" ? array.getItem(index) : F.get(array, index);
}

/** One field of each struct in an array. Sail has no `getField` of an array. */
export function fieldOfEach(structs: Column, name: string): Column {
  return F.transform(structs, (struct: Column) => struct.getField(name));
}

/** Adds an array of doubles from the left. */
export function total(values: Column): Column {
  return F.aggregate(values, F.lit(0, T.double), (sum: Column, value: Column) => sum.plus(value));
}

/** What `scaleRow` computes. */
export function scaled(raw: Column, scaling: Scaling): Column {
  const { fills, knees, offsets, factors, unitLength } = scaling;
  // Category codes pass through unchanged.
  const allKnees = knees && vector(fills.map((_, column) => knees.at(column) ?? 0));
  const allOffsets = vector(fills.map((_, column) => offsets.at(column) ?? 0));
  const allFactors = vector(fills.map((_, column) => factors.at(column) ?? 1));
  const row = F.transform(raw, (value: Column, column) => {
    const filled: Column = F.when(isFinite(value), value).otherwise(itemAt(vector(fills), column));
    const bent = allKnees ? compressed(filled, itemAt(allKnees, column)) : filled;
    return bent.minus(itemAt(allOffsets, column)).multiply(itemAt(allFactors, column));
  });
  return unitLength ? bind(row, (bound) => normalised(bound, offsets.length)) : row;
}

function compressed(value: Column, knee: Column): Column {
  const logarithm = F.signum(value).multiply(F.log1p(F.abs(value).divide(knee)));
  return F.when(knee.gt(0), logarithm).otherwise(value);
}

function normalised(row: Column, numbers: number): Column {
  const squares = F.transform(F.slice(row, 1, numbers), (value: Column) => value.multiply(value));
  return bind(F.sqrt(total(squares)), (norm) =>
    F.transform(row, (value: Column, column) =>
      F.when(column.lt(numbers).and(norm.gt(0)), value.divide(norm)).otherwise(value),
    ),
  );
}

/** What `costFunction` computes, with the terms in the same order. Both rows must be cheap to read. */
export function costBetween(row: Column, other: Column, metric: Metric): Column {
  const { numbers, exponent, mismatchCosts } = metric;
  // Java's pow is exact for the exponents 1 and 2, where it only copies or multiplies.
  const power = (value: Column, column: Column | number): Column =>
    F.pow(F.abs(value.minus(itemAt(other, column))), exponent);
  const mismatch = (code: Column, column: Column | number, cost: Column): Column =>
    F.when(code.eq(itemAt(other, column)), 0).otherwise(cost);

  if (widthOf(metric) <= MOST_WRITTEN_TERMS) {
    const terms = range(widthOf(metric)).map((column) =>
      column < numbers
        ? power(itemAt(row, column), column)
        : mismatch(itemAt(row, column), column, F.lit(mismatchCosts[column - numbers], T.double)),
    );
    return terms.reduce((sum, term) => sum.plus(term));
  }
  const terms = F.transform(row, (value: Column, column) =>
    F.when(column.lt(numbers), power(value, column)).otherwise(
      mismatch(value, column, itemAt(vector(mismatchCosts), column.minus(numbers))),
    ),
  );
  return total(terms);
}

/** A struct of `cost` and `cluster`, which sort in that order: the least is the best match. */
export function match(cost: Column, cluster: Column): Column {
  return F.struct({ cost, cluster });
}

/** The `match` of a scaled row with the nearest of an array of centres. */
export function nearestMatch(row: Column, centres: Column, metric: Metric): Column {
  return bind(row, (bound) =>
    F.array_min(
      F.transform(centres, (centre, index) => match(costBetween(bound, centre, metric), index)),
    ),
  );
}
