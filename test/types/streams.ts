import { expectTypeOf } from "expect-type";
import { F, T } from "../../src/dataframe/index.js";
import type { Timestamp } from "../../src/dataframe/values/index.js";
import { regions, rowOf, spark } from "./fixtures.js";

const events = spark.readStream
  .schema({ id: T.long, region: T.string, at: T.timestamp })
  .json("in");
const timed = events.withWatermark("at", "1 minute");

type Span = { start: Timestamp | null; end: Timestamp | null };
expectTypeOf(rowOf(timed.groupBy((c) => F.window(c.at, "1 hour")).count())).toEqualTypeOf<{
  window: Span;
  count: bigint;
}>();
expectTypeOf(rowOf(timed.groupBy((c) => F.session_window(c.at, "1 hour")).count())).toEqualTypeOf<{
  session_window: Span;
  count: bigint;
}>();
expectTypeOf(rowOf(timed.join(regions, "region")).size).toEqualTypeOf<number>();
expectTypeOf(rowOf(spark.readStream.format("rate").load()).value).toEqualTypeOf<bigint | null>();
expectTypeOf(rowOf(spark.readStream.text("logs"))).toEqualTypeOf<{ value: string | null }>();
expectTypeOf(
  rowOf(spark.readStream.format("kafka").load()).value,
).toEqualTypeOf<Uint8Array | null>();

// A source that is not known takes any name, and a schema that was given stays.
spark.readStream.format("delta").load("in").select("anything");
spark.readStream.schema({ line: T.string }).text("logs").select("line");

// @ts-expect-error A watermark needs a timestamp.
events.withWatermark("id", "1 minute");
// @ts-expect-error A misspelt name.
timed.dropDuplicatesWithinWatermark("di");
// @ts-expect-error A misspelt name.
events.writeStream.partitionBy("regoin");
// @ts-expect-error A query has one trigger.
events.writeStream.trigger({ availableNow: true, processingTime: "1 second" });
// @ts-expect-error There is no such mode.
events.writeStream.outputMode("overwrite");
// @ts-expect-error The source has no such column.
spark.readStream.format("rate").load().select("key");

const query = await events.writeStream.start();
// @ts-expect-error A bare number has no unit.
await query.awaitTermination(60);
for await (const report of query.progress()) expectTypeOf(report.batchId).toEqualTypeOf<number>();
