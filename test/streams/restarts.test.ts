import { cpSync, readdirSync, rmSync, utimesSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { F, T } from "sparkwright";
import { describeWithSharedDisk, useSpark, useTempFolder } from "../support/index.js";
import { arrive, idsIn, upTo } from "./arrivals.js";
import { testWhatBelongsTogether } from "./belonging.js";

const spark = useSpark();

describeWithSharedDisk("on the local disk", () => {
  const temp = useTempFolder();
  testWhatBelongsTogether({ spark, path: temp, respelt: (name) => `file://${temp()}/./${name}/` });
});

describeWithSharedDisk("a stream of files", () => {
  const temp = useTempFolder();
  const rows = (source: string) => spark().readStream.schema({ id: T.long }).json(temp(source));
  const run = async (frame, checkpoint: string, output: string, options = {}) => {
    const query = await frame.writeStream
      .trigger({ availableNow: true })
      .start(temp(output), { checkpointLocation: temp(checkpoint), ...options });
    await query.awaitTermination();
    return query;
  };

  describe("that was begun before checkpoints had notes", () => {
    test("is held to its output by the numbers of its batches", async () => {
      arrive(temp("in", "0.json"), [{ id: 0 }]);
      await run(rows("in"), "state", "out");
      // What is left is what Spark itself writes.
      rmSync(temp("state", "sparkwright-query"), { recursive: true });
      rmSync(temp("out", "_spark_metadata", "sparkwright-query"), { recursive: true });
      cpSync(temp("state"), temp("backup"), { recursive: true });
      await expect(run(rows("in"), "state", "new")).rejects.toThrow("would lack");
      await expect(run(rows("in"), "new", "out")).rejects.toThrow("would drop rows");
    });

    test("resumes, and reads a file that is a year older than the newest", async () => {
      arrive(temp("in", "1.json"), [{ id: 1 }]);
      const lastYear = new Date(Date.now() - 365 * 86_400_000);
      utimesSync(temp("in", "1.json"), lastYear, lastYear);
      await run(rows("in"), "state", "out");
      expect(await idsIn(spark().read.parquet(temp("out")))).toEqual(upTo(2));
    });

    test("repeats a batch that was cut short, once", async () => {
      for (const name of ["1", ".1.crc"]) rmSync(temp("state", "commits", name));
      await run(rows("in"), "state", "out");
      expect(await idsIn(spark().read.parquet(temp("out")))).toEqual(upTo(2));
    });

    test("takes another source if that is allowed", async () => {
      arrive(temp("later", "2.json"), [{ id: 2 }]);
      await run(rows("{in,later}"), "state", "out", { allowSourceChange: true });
      expect(await idsIn(spark().read.parquet(temp("out")))).toEqual(upTo(3));
    });

    test("is refused from an older copy of its checkpoint, or once its files are deleted", async () => {
      cpSync(temp("state", "sparkwright-query"), temp("backup", "sparkwright-query"), {
        recursive: true,
      });
      await expect(run(rows("{in,later}"), "backup", "out")).rejects.toThrow("would drop rows");
      for (const name of readdirSync(temp("out")))
        if (!name.startsWith("_")) rmSync(temp("out", name));
      await expect(run(rows("{in,later}"), "state", "out")).rejects.toThrow("was emptied");
    });
  });

  test("cannot share its output with one that starts at the same moment", async () => {
    const outcomes = await Promise.allSettled(
      ["one", "two"].map((name) => run(rows("in"), name, "shared")),
    );
    expect(outcomes.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
  });

  test("takes another sink that is not files only if that is allowed", async () => {
    const into = async (format: string, options = {}) => {
      const writer = rows("later").writeStream.format(format).trigger({ availableNow: true });
      const query = await writer.options({ checkpointLocation: temp("sinks"), ...options }).start();
      return query.awaitTermination();
    };
    await into("noop");
    await expect(into("console")).rejects.toThrow("or the option allowSinkChange");
    expect(await into("console", { allowSinkChange: true })).toBe(true);
    await expect(into("noop")).rejects.toThrow("would lack");
  });

  test("fails at a CSV file whose columns are in another order", async () => {
    arrive(temp("csv", "1.csv"), "b,a\n2,1\n");
    const pairs = spark()
      .readStream.schema({ a: T.int, b: T.int })
      .csv(temp("csv"), { header: true });
    await expect(run(pairs, "csv-state", "csv-out")).rejects.toThrow(
      /Header: b, a .*1\.csv.*enforceSchema/,
    );
  });

  test("reports its metrics with every digit", async () => {
    arrive(temp("large", "1.json"), '{"id":9007199254740993}');
    const watched = rows("large").observe((c) => ({
      top: F.max(c.id),
      rows: F.count(),
      price: F.max(c.id.cast(T.decimal(20, 2))),
      mean: F.avg(c.id),
    }));
    const query = await run(watched, "large-state", "large-out");
    expect((await query.lastProgress()).observedMetrics).toEqual({
      top: 2n ** 53n + 1n,
      rows: 1,
      price: "9007199254740993.00",
      mean: 2 ** 53,
    });
  });
});
