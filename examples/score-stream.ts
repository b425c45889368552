// Fit a model once, and label a stream with it. A restart from the checkpoint takes only new rows.
// Run from the repository's root: npx tsx examples/score-stream.ts
import { copyFile, mkdir, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { cluster, connect, T } from "sparkwright";

const CUSTOMER = {
  customer_id: T.string,
  visits: T.int,
  basket: T.double,
  discount_percent: T.double,
  tenure_months: T.int,
  segment: T.string,
};

// The server must see this folder, as one on this machine does.
const folder = await mkdtemp(join(tmpdir(), "sparkwright-stream-"));
const [inbox, scored, state] = ["inbox", "scored", "state"].map((name) => join(folder, name));
await mkdir(inbox);

const spark = await connect();
try {
  const { model } = await cluster("examples/data/customers.csv", { spark, ignore: ["segment"] });
  const customers = spark.readStream.schema(CUSTOMER).csv(inbox, { header: true });
  const writer = model
    .transform(customers)
    .writeStream.format("parquet")
    .option("checkpointLocation", state)
    .trigger({ availableNow: true });

  for (const name of ["customers.csv", "new-customers.csv"]) {
    await copyFile(join("examples/data", name), join(inbox, name));
    const query = await writer.start(scored);
    for await (const { batchId, numInputRows } of query.progress()) {
      console.log(`Batch ${batchId} labelled ${numInputRows} rows`);
    }
  }
  await spark.read.parquet(scored).groupBy("cluster").count().orderBy("cluster").show();
} finally {
  await spark.close();
  await rm(folder, { recursive: true });
}
