import { expect, test } from "@jest/globals";
import { F, T, udf } from "sparkwright";
import { arrive, idsIn } from "../streams/arrivals.js";
import { describeWithSharedDisk, useSpark, useTempFolder } from "../support/index.js";

const spark = useSpark();
const temp = useTempFolder();
const url = (...names: string[]) => `file://${temp(...names)}`;

function streamOf(name: string, ...files: number[][]) {
  files.forEach((ids, at) =>
    arrive(
      temp(name, "in", `${at}.json`),
      ids.map((id) => ({ id })),
    ),
  );
  return spark()
    .readStream.schema({ id: T.long })
    .option("maxFilesPerTrigger", 1)
    .json(url(name, "in"));
}

const start = (name: string, writer) =>
  writer
    .trigger({ availableNow: true })
    .start(undefined, { checkpointLocation: url(name, "state") });

describeWithSharedDisk("foreachBatch", () => {
  test("two sinks get the same rows, from functions in the stream and in the callback", async () => {
    const random = udf([], T.double, () => Math.random(), { deterministic: false });
    const negated = udf([T.long], T.long, (id) => -id);
    const stream = streamOf("two", [1, 2], [3])
      .mapPartitions({ id: T.long }, (rows) => rows)
      .withColumn("luck", random());
    const [batchIds, collected] = [[], []];
    const writer = stream.writeStream.foreachBatch(async (batch, id) => {
      batchIds.push(id);
      await batch.write.mode("append").parquet(url("two", "out"));
      collected.push(...(await batch.withColumn("id", negated("id")).collect()));
    });
    expect(await (await start("two", writer)).awaitTermination()).toBe(true);

    const written = spark().read.parquet(url("two", "out"));
    expect([batchIds, await idsIn(written)]).toEqual([
      [0, 1],
      [1, 2, 3],
    ]);
    const expected = await written.withColumn("id", F.negate("id")).collect();
    expect(new Set(collected)).toEqual(new Set(expected));
    expect(await spark().sql("SHOW VIEWS").collect()).toEqual([]);
  });

  test("a callback that throws stops the query, and a restart gets that batch with its state", async () => {
    const totals = streamOf("again", [1], [1])
      .groupBy("id")
      .count()
      .writeStream.outputMode("update");
    const failing = totals.foreachBatch((_, id) => {
      // The first batch is not read at all, and its state must be saved even so.
      if (id === 1) throw new Error("The sink is down. SQLSTATE: 08006");
    });
    await expect((await start("again", failing)).awaitTermination()).rejects.toThrow(
      /^foreachBatch failed on batch 1: Error: The sink is down\. SQLSTATE: 08006\n.*foreach-batch\.test\.ts/,
    );
    const seen = [];
    const working = totals.foreachBatch(async (batch, id) =>
      seen.push([id, await batch.collect()]),
    );
    await (await start("again", working)).awaitTermination();
    expect(seen).toEqual([[1, [{ id: 1n, count: 2n }]]]);
  });

  test("a batch that is stopped before its callback resolves is not done", async () => {
    const { writeStream } = streamOf("stopped", [7]);
    let begin: () => void;
    const begun = new Promise<void>((resolve) => (begin = resolve));
    const query = await start(
      "stopped",
      writeStream.foreachBatch(() => new Promise(() => begin())),
    );
    await begun;
    await query.stop();
    expect(await query.exception()).toBeUndefined();

    const seen = [];
    const again = writeStream.foreachBatch(async (batch, id) =>
      seen.push([id, await idsIn(batch)]),
    );
    await (await start("stopped", again)).awaitTermination();
    expect(seen).toEqual([[0, [7]]]);
  });

  test("what cannot work on a stream is refused", async () => {
    const stream = streamOf("refused", [1]);
    await expect(stream.writeStream.foreachBatch(() => 0).start(url("out"))).rejects.toThrow(
      "in place of a sink",
    );
    const grouped = stream.groupBy("id").mapGroups({ id: T.long }, (key) => [key]);
    await expect(grouped.schema()).rejects.toThrow("Use mapGroups on each batch");
  });
});
