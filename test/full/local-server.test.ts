import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join, relative } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { cluster, connect, startServer, stopServer } from "../../src/index.js";
import { connectionString } from "../../src/server/launch-plan.js";
import { run } from "../../src/server/run.js";
import { sample } from "../cli/run-cli.js";
import { useTempFolder } from "../support/index.js";
import { pythonPrograms } from "../support/python.js";

// Hooks run in order, and this one needs the record in the folder that the next one removes.
afterAll(() => stopServer());
const temp = useTempFolder();
beforeAll(() => {
  process.env.SPARKWRIGHT_STATE_DIR = temp("my state");
  delete process.env.SPARK_REMOTE;
});

test("a Spark that starts unasked says so, and opens its catalog only for tables", async () => {
  const notices: string[] = [];
  await using spark = await connect({ onNotice: (notice) => notices.push(notice) });
  expect(notices).toEqual([
    expect.stringMatching(/^Started a local Spark, .*SPARK_REMOTE.*warehouse$/),
  ]);

  await cluster(sample("customers.csv"), { spark, k: 4 });
  expect(existsSync(temp("my state", "catalog"))).toBe(false);
  await spark
    .range(5)
    .selectExpr("id", "id % 2 AS odd")
    .write.partitionBy("odd")
    .saveAsTable("kept");
  await spark.sql("CREATE VIEW odd AS SELECT id FROM kept WHERE odd = 1");
});

describe("the next server", () => {
  let remote: string;
  beforeAll(async () => {
    ({ remote } = await startServer({ master: "local[1]", driverMemory: "1g" }));
  });

  test("has those tables and views, and tells a third why it cannot have them too", async () => {
    await using spark = await connect();
    expect([await spark.table("kept").count(), await spark.table("odd").count()]).toEqual([5, 2]);
    await using third = await connect("local[1]");
    await expect(third.table("kept").count()).rejects.toThrow("another one has that open");
  });

  test("takes a relative path from the client's folder, also when it is named by its address", async () => {
    await using spark = await connect(remote);
    await spark.range(1).write.parquet(relative(".", temp("relative")));
    expect(existsSync(temp("relative", "_SUCCESS"))).toBe(true);
  });

  test("has an address that PySpark takes, as does one beyond localhost", async () => {
    const [, port, token] = /:(\d+)\/;token=(\w+)$/.exec(remote) ?? [];
    const byHeader = connectionString("node", Number(port), token).replace("node", "127.0.0.1");
    await writeFile(
      temp("count.py"),
      [
        "import os",
        "from pyspark.sql import SparkSession",
        "spark = SparkSession.builder.remote(os.environ['ADDRESS']).getOrCreate()",
        "print(spark.range(7).count())",
        "spark.stop()",
      ].join("\n"),
    );
    const python = join(await pythonPrograms(), "python");
    for (const address of [remote, byHeader]) {
      const env = { PATH: process.env.PATH, ADDRESS: address };
      expect(await run(python, [temp("count.py")], { env })).toMatchObject({ stdout: "7\n" });
      await using spark = await connect(address);
      expect(await spark.range(7).count()).toBe(7);
    }
  });
});
