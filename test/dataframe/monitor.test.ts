import { readdirSync, statSync } from "node:fs";
import { status } from "@grpc/grpc-js";
import { expect, test } from "@jest/globals";
import { connect, F, InputError, KMeans, SparkError } from "sparkwright";
import { Gateway } from "../connect/support/gateway.js";
import {
  describeWithOwnCluster,
  describeWithSharedDisk,
  SparkUi,
  testRemote,
  useSpark,
  useTempFolder,
  waitFor,
} from "../support/index.js";

const spark = useSpark();
const temp = useTempFolder();

describeWithOwnCluster("in Spark's UI", () => {
  const ui = new SparkUi();
  const isOurs = ({ jobTags }: { jobTags: string[] }): boolean =>
    jobTags.some((tag) => tag.includes(spark().sessionId));
  const jobsTagged = async (tag: string): Promise<(string | undefined)[]> =>
    (await ui.jobs())
      .filter((job) => isOurs(job) && job.jobTags.some((own) => own.includes(tag)))
      .map(({ description }) => description);
  const namesOf = async (tag: string): Promise<unknown[]> => {
    await waitFor(`a job with the tag ${tag}`, async () => (await jobsTagged(tag)).length > 0);
    return [...new Set(await jobsTagged(tag))];
  };

  test("actions that overlap each have their own name, and others have none", async () => {
    const name = "März, 100%2C <b>done</b>";
    const ids = spark().range(0, 10, 1, 2);
    await Promise.all([
      ids.count({ name, tags: ["first"] }),
      ids
        .repartition(2)
        .write.format("noop")
        .mode("append")
        .save(undefined, { name: "write", tags: ["second"] }),
    ]);
    await ids.count({ tags: ["third"] });
    expect(await namesOf("_Tag_first")).toEqual([name]);
    expect(await namesOf("_Tag_second")).toEqual(["write"]);
    expect(await namesOf("_Tag_third")).toEqual([expect.stringMatching(/^Spark Connect/)]);
    expect((await ui.queries()).map(({ description }) => description)).toContain(name);
  });

  test("a fit's jobs are named by phase, and can be measured", async () => {
    const rows = spark()
      .range(100)
      .select((c) => ({ x: c.id.cast("double") }));
    const { metrics } = await spark().measure(() =>
      new KMeans({ k: 2, features: ["x"] }).fit(rows),
    );
    expect(metrics.rowsRead).toBeGreaterThanOrEqual(100);
    expect(await namesOf("_Tag_name: fit")).toContain("fit: pack");
  });
});

test.each(["", "x".repeat(201), 7])("a bad name is refused", async (name) => {
  const counting = spark()
    .range(1)
    .count({ name: name as string });
  await expect(counting).rejects.toThrow(InputError);
});

describeWithSharedDisk("with files", () => {
  test("a write and a read count the rows, and the bytes of the files", async () => {
    const rows = spark().range(0, 1000, 1, 2).repartition(3);
    const written = await spark().measure(() => rows.write.json(temp("rows")));
    const bytes = readdirSync(temp("rows"))
      .filter((name) => name.endsWith(".json"))
      .reduce((sum, name) => sum + statSync(temp("rows", name)).size, 0);
    expect(written.metrics).toMatchObject({
      tasks: 5,
      rowsRead: 1000,
      rowsWritten: 1000,
      shuffleRowsWritten: 1000,
      shuffleBytesRead: written.metrics.shuffleBytesWritten,
      diskBytesSpilled: 0,
    });
    // Hadoop's local file system also counts the checksums that it keeps beside the files.
    expect(written.metrics.bytesWritten / bytes).toBeCloseTo(1.02, 1);
    expect(written.metrics.shuffleBytesWritten).toBeGreaterThan(1000);

    const read = await spark().measure(() => spark().read.text(temp("rows")).collect());
    expect(read.result).toHaveLength(1000);
    expect(read.metrics).toMatchObject({ rowsRead: 1000, rowsWritten: 0, shuffleRowsWritten: 0 });
    expect(read.metrics.bytesRead / bytes).toBeCloseTo(1.02, 1);
  });
});

test("measurements that overlap stay apart, and one inside another counts for both", async () => {
  const scan = (rows: number): Promise<unknown> => spark().range(0, rows, 1, 1).collect();
  const [outer, other] = await Promise.all([
    spark().measure(() => scan(1).then(() => spark().measure(() => scan(20)))),
    spark().measure(() => scan(300)),
    scan(4000),
  ]);
  const measured = [outer, outer.result, other].map(({ metrics }) => [
    metrics.jobs,
    metrics.rowsRead,
  ]);
  expect(measured).toEqual([
    [2, 21],
    [1, 20],
    [1, 300],
  ]);
});

test("a failure passes through, and work with no job measures nothing", async () => {
  const failing = spark()
    .range(1)
    .select(F.raise_error(F.lit("no")));
  await expect(spark().measure(() => failing.collect())).rejects.toThrow(SparkError);
  const { result, metrics } = await spark().measure(() => Promise.resolve(7));
  expect({ result, ...metrics }).toMatchObject({ result: 7, jobs: 0, taskSeconds: 0 });
  await expect(spark().measure(Promise.resolve() as never)).rejects.toThrow("takes a function");
});

test("a spill is counted", async () => {
  const key = "spark.sql.windowExec.buffer.spill.threshold";
  await spark().conf.set(key, 5000);
  const totals = spark()
    .range(0, 12_000, 1, 1)
    .selectExpr("max(id) OVER () AS top")
    .agg(F.min("top"));
  const { metrics } = await spark().measure(() => totals.collect());
  await spark().conf.unset(key);
  expect(metrics.diskBytesSpilled).toBeGreaterThan(0);
  expect(metrics.memoryBytesSpilled).toBeGreaterThan(metrics.diskBytesSpilled);
  expect(metrics.cpuSeconds).toBeGreaterThan(0);
});

test("where jars are refused, a named action runs, and measure starts nothing", async () => {
  const gateway = await new Gateway(testRemote()).start();
  gateway.on.AddArtifacts = (call) => call.fail(status.PERMISSION_DENIED, "No jars here");
  try {
    await using session = await connect(gateway.remote);
    const one = session.sql("SELECT 1 AS n FROM VALUES (1)");
    expect(await one.collect({ name: "one" })).toEqual([{ n: 1 }]);
    const before = gateway.count("ExecutePlan");
    await expect(session.measure(() => one.collect())).rejects.toThrow(
      /kernel's jar.*No jars here/,
    );
    expect(gateway.count("ExecutePlan")).toBe(before);
  } finally {
    await gateway.stop();
  }
});
