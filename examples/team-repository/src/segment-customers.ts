import { KMeans, type DataFrame } from "sparkwright";
import { byCustomer, settled, withTotal } from "./helpers.js";
import type { orderSchema } from "./schemas.js";

/** Puts each customer who has a settled order into one of `k` segments. */
export async function segmentCustomers(orders: DataFrame<typeof orderSchema>, k: number) {
  const customers = orders.transform(settled).transform(withTotal).transform(byCustomer);
  const model = await new KMeans({ features: ["orders", "spend"], k }).fit(customers);
  const segments = model.transform(customers, { clusterColumn: "segment" }).drop("distance");
  return { model, segments };
}
