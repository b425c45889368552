import { connect, T, type SparkSession } from "sparkwright";
import { afterAll, beforeAll, expect, test } from "vitest";
import { withTotal } from "../src/helpers.js";
import { money, orderSchema } from "../src/schemas.js";
import { segmentCustomers } from "../src/segment-customers.js";

let spark: SparkSession;

beforeAll(async () => {
  spark = await connect();
});
afterAll(() => spark.close());

test("a total is exact, and the caller keeps its own columns", async () => {
  const schema = { item: T.string, qty: T.int, price: money };
  const lines = spark.createDataFrame([{ item: "pen", qty: 3, price: "0.10" }], schema);
  const rows = await withTotal(lines).select("item", "total").collect();
  expect(rows).toEqual([{ item: "pen", total: "0.30" }]);
});

test("large and small spenders part, and cancelled orders do not count", async () => {
  const orders = spark.createDataFrame(
    [
      [1, "paid", 1, "5.00"],
      [1, "cancelled", 100, "900.00"],
      [2, "Shipped", 2, "3.00"],
      [3, "paid", 10, "90.00"],
      [4, "paid", 1, "950.00"],
    ],
    orderSchema,
  );
  const { segments } = await segmentCustomers(orders, 2);
  const rows = await segments.orderBy("customer").collect();
  expect(rows.map(({ spend }) => spend)).toEqual(["5.00", "6.00", "900.00", "950.00"]);
  expect(rows.map(({ segment }) => segment === rows[0].segment)).toEqual([
    true,
    true,
    false,
    false,
  ]);
});
