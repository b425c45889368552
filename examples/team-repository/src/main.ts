import { connect, F, toJson } from "sparkwright";
import { orderSchema } from "./schemas.js";
import { segmentCustomers } from "./segment-customers.js";

const SEGMENTS = 2;

async function main([input, output]: string[]): Promise<void> {
  if (!input || !output) throw new Error("Usage: segment-customers ORDERS_CSV OUTPUT_FOLDER");
  const spark = await connect();
  try {
    const orders = spark.read.schema(orderSchema).csv(input, { header: true });
    const { model, segments } = await segmentCustomers(orders, SEGMENTS);
    const written = segments.observe((c) => ({ customers: F.count(), spend: F.sum(c.spend) }));
    await written.write.mode("overwrite").parquet(output);
    console.log(toJson({ engine: model.summary.engine, ...(await written.metrics()) }));
  } finally {
    await spark.close();
  }
}

// With no await at the top level, the job can be bundled as CommonJS too.
main(process.argv.slice(2)).catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
