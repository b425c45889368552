import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { connect, F, KMeans, T, type Model, type SparkSession } from "sparkwright";
import { launchServer, type LaunchedServer } from "../../../src/server/launch.js";
import { idsIn, twoGroups, upTo } from "../../streams/arrivals.js";
import { useSpark, useTempFolder } from "../../support/index.js";
import { javaOptions } from "../../support/standalone.js";
import { connectorJars, startBroker } from "./broker.js";

let broker: Awaited<ReturnType<typeof startBroker>> | undefined;
let server: LaunchedServer;
let model: Model;

beforeAll(async () => {
  broker = await startBroker();
  const conf = {
    "spark.jars": (await connectorJars()).join(),
    "spark.driver.extraJavaOptions": javaOptions(),
  };
  server = await launchServer({ master: "local[2]", driverMemory: "1g", conf }, {});
});
const spark = useSpark(() => server.remote);
const temp = useTempFolder();
beforeAll(async () => {
  const rows = spark().createDataFrame(twoGroups(0, 20));
  model = await new KMeans({ k: 2, features: ["spend"] }).fit(rows);
});
afterAll(async () => {
  await broker?.stop();
  await server.stop();
});

const kafka = (options: Record<string, string | number>) => ({
  "kafka.bootstrap.servers": broker?.address,
  ...options,
});

function publish(topic: string, start: number, end: number) {
  const messages = twoGroups(start, end).map((row) => ({
    key: `${row.id}`,
    value: JSON.stringify(row),
  }));
  return spark().createDataFrame(messages).write.format("kafka").options(kafka({ topic })).save();
}

function subscribe(session: SparkSession, topic: string) {
  const options = { subscribe: topic, startingOffsets: "earliest", maxOffsetsPerTrigger: 100 };
  return session.readStream.format("kafka").options(kafka(options)).load();
}

function labelled(session: SparkSession, topic: string) {
  const event = T.struct({ id: T.long, spend: T.double });
  return model.transform(
    subscribe(session, topic)
      .select((c) => ({ event: F.from_json(c.value.cast(T.string), event) }))
      .select((c) => ({ id: c.event.getField("id"), spend: c.event.getField("spend") })),
  );
}

test("a topic has the columns that its type says", async () => {
  expect(await subscribe(spark(), "any").dtypes()).toEqual(
    Object.entries({
      key: "binary",
      value: "binary",
      topic: "string",
      partition: "int",
      offset: "bigint",
      timestamp: "timestamp",
      timestampType: "int",
    }),
  );
});

test("each message is labelled once, over a stop with a backlog and a new session", async () => {
  const start = (session: SparkSession) =>
    labelled(session, "events").writeStream.start(temp("out"), {
      checkpointLocation: temp("state"),
    });
  await publish("events", 0, 2000);
  const first = await connect(server.remote);
  for await (const { batchId, sources } of (await start(first)).progress()) {
    expect(Object.keys(JSON.parse(sources[0].endOffset ?? "").events)).toHaveLength(3);
    if (batchId >= 1) break;
  }
  await first.close();
  const written = () => spark().read.parquet(temp("out"));
  expect(await written().count()).toBeLessThan(2000);

  await using second = await start(spark());
  await publish("events", 2000, 2500);
  await second.processAllAvailable();
  expect(await idsIn(written())).toEqual(upTo(2500));
  for (const { spend, cluster } of await written().collect()) {
    expect(cluster).toBe(model.predict({ spend }));
  }
});

test("labels are published to another topic", async () => {
  await publish("questions", 0, 50);
  const query = await labelled(spark(), "questions")
    .selectExpr("string(id) AS key", "string(cluster) AS value")
    .writeStream.format("kafka")
    .options(kafka({ topic: "answers", checkpointLocation: temp("answers") }))
    .trigger({ availableNow: true })
    .start();
  await query.awaitTermination();

  const answers = spark()
    .read.format("kafka")
    .options(kafka({ subscribe: "answers" }))
    .load();
  const rows = answers.selectExpr("int(string(key)) id", "int(string(value)) cluster");
  expect(await rows.orderBy("id").collect()).toEqual(
    twoGroups(0, 50).map((row) => ({ id: row.id, cluster: model.predict(row) })),
  );
});
