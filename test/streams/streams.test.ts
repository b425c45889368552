import { beforeAll, describe, expect, test } from "@jest/globals";
import {
  connect,
  F,
  InputError,
  KMeans,
  loadModel,
  SparkError,
  T,
  udf,
  type Model,
} from "sparkwright";
import { ReleaseExecuteResponseSchema } from "../../src/connect/generated/spark/connect/base_pb.js";
import { Gateway } from "../connect/support/gateway.js";
import { started } from "../connect/support/proxied.js";
import {
  describeWithSharedDisk,
  testRemote,
  useSpark,
  useTempFolder,
  waitFor,
} from "../support/index.js";
import { activeNames, arrive, idsIn, twoGroups, upTo } from "./arrivals.js";

const spark = useSpark();
const temp = useTempFolder();
const ticks = () => spark().readStream.format("rate").load();

test("a stream refuses what needs all its rows, in one sentence that says what to do", async () => {
  const stream = ticks();
  expect([await stream.isStreaming(), await spark().range(1).isStreaming()]).toEqual([true, false]);
  const refusals = [
    [() => stream.collect(), /^A stream has no last row[^\n]*writeStream[^\n]*$/],
    [() => stream.count(), /^A stream has no last row/],
    [() => stream.write.format("noop").save(), /^A stream is written with writeStream/],
    [() => new KMeans({ k: 2, features: ["value"] }).fit(stream), /^A model cannot be fitted on/],
    [() => spark().range(1).writeStream.format("noop").start(), /spark\.readStream/],
  ] as const;
  for (const [misuse, message] of refusals) {
    const error = await misuse().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  }
});

test("a writer refuses settings that mean nothing", () => {
  const writer = ticks().writeStream;
  expect(() => writer.trigger({} as never)).toThrow("exactly one of processingTime");
  expect(() => writer.trigger({ once: true, availableNow: true } as never)).toThrow("exactly one");
  expect(() => writer.trigger({ availableNow: false } as never)).toThrow("must be true");
  expect(() => writer.trigger({ processingTime: 5 } as never)).toThrow("a length of time");
  expect(() => writer.trigger({ every: "1 second" } as never)).toThrow('got "every"');
  expect(() => writer.outputMode("all" as never)).toThrow("append, update, complete");
  expect(() => writer.queryName(" ")).toThrow("queryName");
});

test("a wait that closing cuts short fails, even if the query stops before the wait is released", async () => {
  const gateway = await started(new Gateway(testRemote()));
  // As Spark answers a release that has overtaken its request.
  gateway.on.ReleaseExecute = (call) => call.reply(ReleaseExecuteResponseSchema, {});
  const session = await connect(gateway.remote);
  // Its source is never empty, so none of the waits ends by itself.
  const rows = session.readStream.format("rate-micro-batch").option("rowsPerBatch", 1).load();
  const query = await rows.writeStream.format("noop").start();
  const waits = Promise.allSettled([
    query.awaitTermination(),
    query.processAllAvailable(),
    session.streams.awaitAnyTermination(),
  ]);
  await query.status();
  await session.close();
  for (const wait of await waits) expect(wait).toMatchObject({ reason: { reason: "closed" } });
});

test("a query is listed, reports each batch, outlasts a wait, and stops", async () => {
  const query = await spark()
    .readStream.format("rate-micro-batch")
    .option("rowsPerBatch", 3)
    .load()
    .observe((c) => ({ top: F.max(c.value) }))
    .writeStream.format("memory")
    .trigger({ processingTime: "100 milliseconds" })
    .start(undefined, { queryName: "counted" });
  expect(await activeNames(spark())).toEqual(["counted"]);
  expect(await spark().streams.get(query.id)).toMatchObject({ runId: query.runId });
  expect(await spark().streams.get("other")).toBeUndefined();

  const reports: unknown[] = [];
  for await (const { batchId, numInputRows, observedMetrics } of query.progress()) {
    if (reports.push([batchId, numInputRows, observedMetrics.top]) === 4) break;
  }
  expect(reports).toEqual(upTo(4).map((batch) => [batch, 3, 3 * batch + 2]));
  expect(await query.lastProgress()).toMatchObject({ name: "counted", sink: { numOutputRows: 3 } });

  expect(await query.awaitTermination({ timeoutMs: 10 })).toBe(false);
  expect(await spark().streams.awaitAnyTermination({ timeoutMs: 10 })).toBe(false);
  await expect(query.awaitTermination(5 as never)).rejects.toThrow("{ timeoutMs }");
  const signal = AbortSignal.timeout(100);
  await expect(query.awaitTermination({ signal })).rejects.toMatchObject({ name: "TimeoutError" });
  expect(await query.status()).toMatchObject({ isActive: true });

  await query.stop();
  expect(await query.awaitTermination()).toBe(true);
  expect(await spark().streams.awaitAnyTermination()).toBe(true);
  expect([await query.isActive(), await query.exception()]).toEqual([false, undefined]);
  expect(await activeNames(spark())).toEqual([]);
  const written = await idsIn(spark().table("counted").toDF("at", "id"));
  expect(written).toEqual(upTo(Math.max(written.length, 12)));
});

test("a loop that falls behind the server's reports is told so", async () => {
  const session = await connect(testRemote());
  await session.conf.set("spark.sql.streaming.numRecentProgressUpdates", 2);
  const rows = session.readStream
    .format("rate-micro-batch")
    .load(undefined, { rowsPerBatch: 1, numPartitions: 1 });
  const query = await rows.writeStream
    .format("noop")
    .trigger({ processingTime: "300 milliseconds" })
    .start();
  const reports = query.progress();
  const { value } = await reports.next();
  await waitFor(
    "three more batches",
    async () => (await query.lastProgress()).batchId > value.batchId + 2,
  );
  await expect(reports.next()).rejects.toThrow("has fallen behind");
  await session.close();
});

test("a query that fails rejects every wait with the server's cause", async () => {
  const query = await spark()
    .readStream.format("rate-micro-batch")
    .load(undefined, { rowsPerBatch: 1 })
    .select((c) => ({ ratio: F.lit(1).divide(c.value) }))
    .writeStream.format("noop")
    .start();
  const failure = { errorClass: "STREAM_FAILED", cause: { errorClass: "DIVIDE_BY_ZERO" } };
  await expect(query.awaitTermination()).rejects.toMatchObject(failure);
  await expect(query.processAllAvailable()).rejects.toMatchObject(failure);
  await expect(query.progress().next()).rejects.toMatchObject(failure);
  expect(await query.exception()).toBeInstanceOf(SparkError);
  expect(await query.exception()).toMatchObject(failure);
});

describeWithSharedDisk("a folder of arriving files", () => {
  test("is counted in windows of event time, without repeats or late rows", async () => {
    const event = (id: number, time: string) => ({ id, at: `2024-01-01T${time}:00Z` });
    arrive(temp("events", "1.json"), [event(1, "10:01"), event(1, "10:02"), event(2, "10:09")]);
    const query = await spark()
      .readStream.schema({ id: T.long, at: T.timestamp })
      .json(temp("events"))
      .withWatermark("at", "5 minutes")
      .dropDuplicatesWithinWatermark("id")
      .groupBy((c) => F.window(c.at, "10 minutes"))
      .count()
      .writeStream.format("memory")
      .queryName("windows")
      .start();
    await query.processAllAvailable();
    arrive(temp("events", "2.json"), [event(3, "09:30"), event(4, "10:20")]);
    await query.processAllAvailable();
    await query.stop();

    const rows = await spark().table("windows").collect();
    expect(JSON.parse(JSON.stringify(rows.map(({ window }) => window)))).toEqual([
      { start: "2024-01-01T10:00:00.000000Z", end: "2024-01-01T10:10:00.000000Z" },
    ]);
    expect(rows[0].count).toBe(2n);
  });

  describe("is labelled by a model", () => {
    let [model, other]: Model[] = [];
    beforeAll(async () => {
      const rows = spark().createDataFrame(twoGroups(0, 20));
      model = await new KMeans({ k: 2, features: ["spend"] }).fit(rows);
      other = await new KMeans({ k: 3, features: ["spend"] }).fit(rows);
      await model.save(temp("model.json"));
    });

    const arriving = (session = spark()) =>
      session.readStream.schema({ id: T.long, spend: T.double }).json(temp("in"));
    const finish = async (labelled, options = {}) => {
      const query = await labelled.writeStream
        .format("parquet")
        .partitionBy("cluster")
        .option("checkpointLocation", temp("state"))
        .trigger({ availableNow: true })
        .start(temp("scored"), options);
      await query.awaitTermination();
      return query;
    };

    test("once for each row, over a restart in a new session with the saved model", async () => {
      arrive(temp("in", "1.json"), twoGroups(0, 30));
      const first = await finish(model.transform(arriving()));
      arrive(temp("in", "2.json"), twoGroups(30, 50));
      const session = await connect(testRemote());
      const saved = await loadModel(temp("model.json"));
      const second = await finish(saved.transform(arriving(session))).finally(() =>
        session.close(),
      );

      expect([second.id === first.id, second.runId === first.runId]).toEqual([true, false]);
      const scored = spark().read.parquet(temp("scored"));
      expect(await idsIn(scored)).toEqual(upTo(50));
      const odd = model.centres.findIndex(({ spend }) => Number(spend) > 50);
      for (const { id, cluster } of await scored.collect()) {
        expect(cluster).toBe(Number(id) % 2 === 1 ? odd : 1 - odd);
      }
    });

    test("and by no other, unless that is allowed", async () => {
      const relabelled = other.transform(arriving());
      await expect(finish(relabelled)).rejects.toThrow("was made with another model");
      await relabelled.createOrReplaceTempView("Relabelled");
      await expect(finish(spark().sql("SELECT * FROM relabelled"))).rejects.toThrow(
        "another model",
      );
      const label = udf([], T.int, (scorer) => scorer.k, { values: other });
      await expect(finish(arriving().withColumn("cluster", label()))).rejects.toThrow(
        "another model",
      );
      await finish(relabelled, { allowModelChange: true });
      await expect(finish(model.transform(arriving()))).rejects.toThrow("another model");
    });

    test("and never into the output of another checkpoint", async () => {
      const starting = finish(model.transform(arriving()), { checkpointLocation: temp("new") });
      await expect(starting).rejects.toThrow("so Spark would drop rows");
    });
  });
});
