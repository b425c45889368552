import { F, type Column } from "../../dataframe/index.js";
import { DIGEST } from "./digest.js";

/** False for NaN too, which Spark sorts above infinity, and null for null. */
export function isFinite(value: Column): Column {
  return F.abs(value).lt(Infinity);
}

/** The value, or null where it is NaN or infinite. */
export function finiteOrNull(value: Column): Column {
  return F.when(isFinite(value), value);
}

/** True for a finite weight of 0 or more. It is false for a negative one, and else null. */
export function isValidWeight(weight: Column): Column {
  return finiteOrNull(weight).gte(0);
}

/** Evaluates `value` once, however often `body` uses it and wherever the optimiser moves it. */
export function bind(value: Column, body: (bound: Column) => Column): Column {
  return F.transform(F.array(value), (bound) => body(bound)).getItem(0);
}

/** `digestOf` as a plan. */
export function digestColumn(text: Column): Column {
  return F.concat(F.lit(DIGEST.prefix), F.substring(F.sha2(text, 256), 1, DIGEST.digits));
}
