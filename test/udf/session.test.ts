// What a session sends, seen through a gateway in front of real Spark.
import { randomUUID } from "node:crypto";
import { status } from "@grpc/grpc-js";
import { afterEach, beforeEach, expect, test } from "@jest/globals";
import { connect, T, udf, type SparkSession } from "sparkwright";
import { Gateway } from "../connect/support/gateway.js";
import { testRemote } from "../support/index.js";

let gateway: Gateway;
let spark: SparkSession;

beforeEach(async () => {
  gateway = await new Gateway(testRemote()).start();
  spark = await connect(gateway.remote);
});
afterEach(async () => {
  await spark.close();
  await gateway.stop();
});

test("code and values are sent once, however often they are defined and used", async () => {
  const total = async () => {
    const price = udf([T.int], T.int, (id, prices) => prices[id], { values: [5, 7] });
    return spark
      .range(2)
      .select({ price: price("id") })
      .groupBy()
      .sum()
      .first();
  };
  expect(await Promise.all([total(), total()])).toEqual(Array(2).fill({ "sum(price)": 12n }));
  await total();
  // The jar, the worker's script, the code and the values.
  expect(gateway.count("AddArtifacts")).toBe(4);
});

test("a second client of the session leaves the first one's functions working", async () => {
  const shared = `${testRemote()};session_id=${randomUUID()}`;
  const [first, second] = [await connect(shared), await connect(shared)];
  await first.udf.register(
    "plus_one",
    udf([T.int], T.int, (n) => n + 1),
  );
  await second.udf.register(
    "plus_two",
    udf([T.int], T.int, (n) => n + 2),
  );
  const both = first.sql("SELECT plus_one(1) AS one, plus_two(1) AS two");
  const row = await both.first().finally(() => Promise.all([first.close(), second.close()]));
  expect(row).toEqual({ one: 2, two: 3 });
});

test("a captured variable fails before anything is sent", async () => {
  const step = 1;
  const before = gateway.count("ExecutePlan");
  const frame = spark.range(2).select(udf([T.int], T.int, (id) => id + step)("id"));
  await expect(frame.collect()).rejects.toThrow('uses "step"');
  expect([gateway.count("AddArtifacts"), gateway.count("ExecutePlan")]).toEqual([0, before]);
});

test("a Node that the executors lack is named, and another may then be tried", async () => {
  const frame = spark.range(1).select({ one: udf([], T.int, () => 1)() });
  spark.udf.configure({ nodePath: "/no/such/node" });
  await expect(frame.collect()).rejects.toThrow(/nodePath .no.such.node .*Install Node 20/);
  spark.udf.configure({ nodePath: process.execPath });
  expect(await frame.collect()).toEqual([{ one: 1 }]);
  expect(() => spark.udf.configure({ memoryMb: 1024 })).toThrow("before the session's first");
});

test("a server that refuses jars gives the cause and the way out", async () => {
  gateway.on.AddArtifacts = (call) => call.fail(status.PERMISSION_DENIED, "No jars here");
  await expect(
    spark
      .range(1)
      .select(udf([], T.int, () => 1)())
      .collect(),
  ).rejects.toThrow(
    /need a server that runs the kernel's jar.*No jars here.*Ask its administrator/,
  );
});
