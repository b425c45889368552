import { describe, expect, test } from "@jest/globals";
import {
  CanopyKMeans,
  F,
  KMeans,
  KPrototypes,
  loadModel,
  SpectralClustering,
  T,
  type DataFrame,
  type Model,
} from "sparkwright";
import { arrive, idsIn, upTo } from "../streams/arrivals.js";
import { blobs, numericColumns } from "../support/fits.js";
import { useSpark, useTempFolder } from "../support/index.js";
import { useServer } from "./use-server.js";

const spark = useSpark(useServer());
const temp = useTempFolder();
const features = numericColumns(4);
let count = 0;

/** Runs a stream until it has caught up, and gives what it wrote. */
async function drained(stream: DataFrame, mode: "append" | "complete" = "append") {
  const queryName = `rows_${++count}`;
  const writer = stream.writeStream.format("memory").outputMode(mode);
  const query = await writer.trigger({ availableNow: true }).queryName(queryName).start();
  await query.awaitTermination();
  return spark().table(queryName);
}

function rowsWithText(rows: number, width = 4) {
  const note = "concat('about topic', blob, ' and subject', blob, ' or word', pmod(id, 11))";
  return blobs(spark(), rows, width).withColumn("note", F.expr(note));
}

async function expectBatchLabels(fitted: Model, rows: DataFrame) {
  const [input, file] = [temp(`in${++count}`), temp(`model${count}.json`)];
  await rows.withColumn("x0", F.expr("if(id = 7, null, x0)")).write.parquet(input);
  await fitted.save(file);
  const model = await loadModel(file);
  expect(model.fingerprint).toBe(fitted.fingerprint);

  const batch = spark().read.parquet(input);
  const stream = spark().readStream.schema(await batch.schema());
  const lenient = model.withMissing("skip");
  const labels = (frame: DataFrame) =>
    frame.select("id", "cluster", "distance").orderBy("id").collect();
  const expected = await labels(lenient.transform(batch));
  const arriving = stream.parquet(input, { maxFilesPerTrigger: 2 });
  expect(await labels(await drained(lenient.transform(arriving)))).toEqual(expected);
  expect(new Set(expected.map(({ cluster }) => cluster ?? 0)).size).toBe(5);
}

describe.each(["kernel", "sql"] as const)("a stream gets the batch's labels on %s", (engine) => {
  const common = { k: 5, engine, features };
  test.each([
    ["K-means", () => new KMeans({ ...common, scale: "standard" })],
    ["Canopy", () => new CanopyKMeans(common)],
    ["K-prototypes", () => new KPrototypes({ ...common, features: [...features, "colour"] })],
    ["a text model", () => new KMeans({ ...common, features: ["note"], text: ["note"] })],
    ["SCoS", () => new SpectralClustering({ ...common, method: "scos" })],
    ["ASCoS", () => new SpectralClustering({ ...common, method: "ascos" })],
  ])("from %s", async (_, estimator) => {
    await expectBatchLabels(await estimator().fit(rowsWithText(400)), rowsWithText(600));
    const stream = spark().readStream.schema(await rowsWithText(1).schema());
    await expect(estimator().fit(stream.parquet(temp()))).rejects.toThrow("fitted on a stream");
  });
});

test("a stream gets the batch's labels from landmarks that are too many for a literal", async () => {
  const options = { k: 5, features: numericColumns(40), engine: "kernel" } as const;
  const model = await new SpectralClustering(options).fit(rowsWithText(9000, 40));
  await expectBatchLabels(model, rowsWithText(600, 40));
  const views = await spark().catalog.listTables();
  expect(views.some(({ name }) => name.startsWith("sparkwright_landmarks"))).toBe(true);
});

describe("streams", () => {
  const at = (minute: number) => new Date(Date.UTC(2024, 0, 1, 10, minute));
  function streamOf(name: string, rows: object[]) {
    arrive(temp(name, "1.json"), rows);
    const schema = { id: T.long, user: T.string, at: T.timestamp };
    return spark().readStream.schema(schema).json(temp(name)).withWatermark("at", "1 minute");
  }
  const visits = () =>
    streamOf(
      "visits",
      [0, 3, 20].map((minute, id) => ({ id, user: id < 2 ? "ann" : "bo", at: at(minute) })),
    );

  test("are grouped into sessions", async () => {
    const sessions = visits().groupBy("user", (c) => F.session_window(c.at, "5 minutes"));
    const written = await drained(sessions.count(), "complete");
    const rows = await written
      .selectExpr("user", "minute(session_window.end) - minute(session_window.start) long", "count")
      .orderBy("user")
      .collect();
    expect(rows.map((row) => Object.values(row))).toEqual([
      ["ann", 8, 2n],
      ["bo", 5, 1n],
    ]);
  });

  test("join a table", async () => {
    const users = spark().createDataFrame([{ user: "ann" }]);
    expect(await idsIn(await drained(visits().join(users, "user")))).toEqual([0, 1]);
  });

  test("join another stream within a span of time", async () => {
    const [left, right] = [visits(), streamOf("orders", [{ id: 9, user: "ann", at: at(4) }])];
    const [visitAt, orderAt] = [left.col("at"), right.col("at")];
    const isSoonAfter = orderAt.between(visitAt, visitAt.plus(F.expr("INTERVAL 2 MINUTES")));
    const joined = left.join(right, left.col("user").eq(right.col("user")).and(isSoonAfter));
    expect(await idsIn(await drained(joined.select(left.col("id"))))).toEqual([1]);
  });

  test("are written to a table, and read from it", async () => {
    const table = `visits_${process.pid}`;
    const query = await visits()
      .writeStream.trigger({ availableNow: true })
      .toTable(table, { checkpointLocation: temp("table-state"), path: temp("table") });
    await query.awaitTermination();
    const again = spark().readStream.table(table).as({ id: T.long });
    expect(await idsIn(await drained(again))).toEqual(upTo(3));
    await spark().sql(`DROP TABLE ${table}`);
  });

  test.each(["csv", "json", "orc", "parquet", "xml"] as const)(
    "pass through %s",
    async (format) => {
      const options = { rowTag: "row", header: true };
      const query = await visits()
        .writeStream.options(options)
        .trigger({ once: true })
        .start(temp(format), { format, checkpointLocation: temp(`${format}-state`) });
      await query.awaitTermination();
      const reader = spark().readStream.schema("id long, user string, at timestamp");
      expect(await idsIn(await drained(reader[format](temp(format), options)))).toEqual(upTo(3));
    },
  );

  test("print to the server's console", async () => {
    await using query = await visits().writeStream.format("console").start();
    await query.processAllAvailable();
    expect((await query.recentProgress())[0].sink).toMatchObject({ numOutputRows: 3 });
    expect(await query.explainString()).toContain("ConsoleWrite");
  });
});
