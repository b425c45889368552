import { expect, test } from "@jest/globals";
import { T, type SparkSession } from "sparkwright";
import { idsIn, upTo } from "./arrivals.js";

const CHECKPOINTS_KEY = "spark.sql.streaming.checkpointLocation";
const FOREIGN_OUTPUT = "so Spark would drop rows";
const OTHER_OUTPUT = "would lack";

export interface Place {
  spark: () => SparkSession;
  /** A path on the server's file system. */
  path: (name: string) => string;
  /** The same path, spelt another way. */
  respelt: (name: string) => string;
}

/**
 * Tests that a stream starts only with its own checkpoint, sink and source, on any file system. They
 * touch it through Spark alone, and each builds on the last, as running a query takes a while.
 */
export function testWhatBelongsTogether({ spark, path, respelt }: Place) {
  const add = (folder: string, start: number, end: number) =>
    spark().range(start, end, 1, 1).write.mode("append").json(path(folder));
  const writer = (source = path("in")) =>
    spark()
      .readStream.schema({ id: T.long })
      .json(source)
      .writeStream.trigger({ availableNow: true });
  const from = (checkpoint: string, source?: string) =>
    writer(source).option("checkpointLocation", path(checkpoint));
  const finish = async (starting) => (await starting).awaitTermination();
  const table = `belonging_${process.pid}`;

  test("a stream resumes, however its source, sink and checkpoint are spelt", async () => {
    await add("in", 0, 3);
    await finish(from("state/first").start(path("out")));
    await add("in", 3, 5);
    await spark().conf.set(CHECKPOINTS_KEY, respelt("state"));
    const again = writer(`${respelt("in")}/*.json`).options({
      queryName: "first",
      path: respelt("out"),
    });
    await finish(again.start()).finally(() => spark().conf.unset(CHECKPOINTS_KEY));
    expect(await idsIn(spark().read.parquet(respelt("out")))).toEqual(upTo(5));
    expect(await idsIn(spark().read.parquet(`${path("out")}/*`))).toEqual(upTo(5));
  });

  test("an output takes no new checkpoint, be it given or the session's", async () => {
    await expect(from("state/new").start(path("out"))).rejects.toThrow(FOREIGN_OUTPUT);
    const external = from("state/new").option("path", path("out"));
    await expect(external.toTable(table)).rejects.toThrow(FOREIGN_OUTPUT);
    await expect(writer().start(path("out"))).rejects.toThrow(
      "needs the option checkpointLocation",
    );
    await spark().conf.set(CHECKPOINTS_KEY, path("state"));
    await expect(writer().start(path("out"))).rejects.toThrow(FOREIGN_OUTPUT);
    await expect(writer().queryName("second").start(path("out"))).rejects.toThrow(FOREIGN_OUTPUT);
    await spark().conf.unset(CHECKPOINTS_KEY);
  });

  test("a checkpoint takes no other output, format or source", async () => {
    const first = from("state/first");
    await expect(first.start(path("new"))).rejects.toThrow(OTHER_OUTPUT);
    await expect(first.toTable(table)).rejects.toThrow(OTHER_OUTPUT);
    await expect(first.format("noop").start()).rejects.toThrow(OTHER_OUTPUT);
    await expect(first.format("json").start(path("out"))).rejects.toThrow(OTHER_OUTPUT);
    await add("other", 5, 6);
    await expect(from("state/first", path("other")).start(path("out"))).rejects.toThrow(
      "other sources",
    );
  });

  test("a stream does not hide the files that are in its output already", async () => {
    await expect(from("state/new").start(path("other"))).rejects.toThrow(
      "files that no stream wrote",
    );
  });

  test("a batch write neither goes unseen in a stream's output, nor deletes its own input", async () => {
    await expect(add("out", 9, 10)).rejects.toThrow("is a stream's output");
    const own = spark()
      .read.schema({ id: T.long })
      .json(`${path("other")}/*.json`);
    await expect(own.write.mode("overwrite").json(respelt("other"))).rejects.toThrow(
      "would delete",
    );
    expect(await idsIn(own)).toEqual([5]);
  });

  test("a path that would be masked in a message is still told from another", async () => {
    await add("token=first", 0, 1);
    const own = spark().read.schema({ id: T.long }).json(path("token=first"));
    await expect(own.write.mode("overwrite").json(path("token=first"))).rejects.toThrow(
      "would delete",
    );
    await expect(from("state/new").start(path("token=first"))).rejects.toThrow(
      "files that no stream wrote",
    );
  });

  test("a table belongs to its checkpoint, even if another has run as many batches", async () => {
    try {
      await spark().sql(`CREATE DATABASE ${table} LOCATION '${respelt("tables")}'`);
      const name = `${table}.rows`;
      await finish(from("state/table").toTable(name));
      await add("in", 5, 7);
      await finish(from("state/table").toTable(name));
      await spark().catalog.refreshTable(name);
      expect(await idsIn(spark().table(name))).toEqual(upTo(7));

      await expect(from("state/new").toTable(name)).rejects.toThrow(FOREIGN_OUTPUT);
      await expect(from("state/first").toTable(name)).rejects.toThrow(FOREIGN_OUTPUT);
      await expect(from("state/table").start(path("out"))).rejects.toThrow(FOREIGN_OUTPUT);
      await expect(spark().range(1).write.insertInto(name)).rejects.toThrow("is a stream's output");
      await spark().sql`TRUNCATE TABLE IDENTIFIER(${name})`;
      await expect(from("state/table").toTable(name)).rejects.toThrow(OTHER_OUTPUT);
    } finally {
      await spark().sql`DROP DATABASE IF EXISTS IDENTIFIER(${table}) CASCADE`;
    }
  });
}
