import { F, type DataFrame, type T, type With } from "sparkwright";
import type { money } from "./schemas.js";

/** The rows that were neither cancelled nor refunded. */
export function settled<S extends { status: typeof T.string }>(frame: DataFrame<S>): DataFrame<S> {
  return frame.where((c) => F.lower(c.status).isin("paid", "shipped"));
}

/** The same rows, with what each came to. */
export function withTotal<S extends { qty: typeof T.int; price: typeof money }>(
  frame: DataFrame<S>,
): DataFrame<With<S, { total: typeof money }>> {
  return frame.withColumn("total", (c) => c.price.multiply(c.qty));
}

/** A row for each customer. The compiler works out the result's columns. */
export function byCustomer<S extends { customer: typeof T.long; total: typeof money }>(
  frame: DataFrame<S>,
) {
  return frame.na
    .drop({ subset: ["customer", "total"] })
    .groupBy("customer")
    .agg((c) => ({ orders: F.count(), spend: F.sum(c.total) }));
}
