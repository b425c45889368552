import { readFile, writeFile } from "node:fs/promises";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { connect } from "../../src/index.js";
import { launchServer, type LaunchedServer } from "../../src/server/launch.js";
import { freePort } from "../../src/server/network.js";
import { runProgram, sourceUrl, useTempFolder, waitFor } from "../support/index.js";
import { SparkUi } from "../support/spark-ui.js";
import { javaOptions } from "../support/standalone.js";

const temp = useTempFolder();
let server: LaunchedServer;
let ui: SparkUi;
const cacheCount = async () => (await ui.caches()).length;

beforeAll(async () => {
  const uiPort = await freePort();
  ui = new SparkUi(`http://127.0.0.1:${uiPort}`);
  const conf = {
    "spark.connect.session.manager.defaultSessionTimeout": "8s",
    "spark.connect.session.manager.maintenanceInterval": "200ms",
    "spark.driver.extraJavaOptions": `${javaOptions()} -Xlog:gc:file=${temp("gc.log")}`,
    "spark.db.password": "planted{at}start",
    "spark.ui.enabled": true,
    "spark.ui.port": uiPort,
    "spark.ui.liveUpdate.period": 0,
  };
  // Turns our tuning off, so that the kernel is only an upload, which Spark deletes with its session.
  process.env.JDK_JAVA_OPTIONS = "-XX:Flags=/dev/null";
  server = await launchServer({ master: "local[2]", driverMemory: "1g", conf });
});
afterAll(() => server.stop());

test("what killed clients have cached goes with their sessions, and a colleague's stays", async () => {
  const killInFit = async (engine: string) => {
    const { line } = await runProgram(
      `import { connect, KMeans } from ${sourceUrl("index.ts")};
       const spark = await connect(${JSON.stringify(server.remote)});
       const rows = await spark.range(0, 300, 1, 1).localCheckpoint();
       if ("${engine}" === "kernel") await (await spark.range(78).persist()).count();
       else await spark.sql("CACHE TABLE named AS SELECT * FROM range(79)");
       // The colleague has cached these already.
       await spark.range(77).persist();
       let isPacked = false;
       await new KMeans({ features: ["id"], k: 2, engine: "${engine}" }).fit(rows, {
         onProgress({ phase }) {
           if (phase === "pack") isPacked = true;
           else if (isPacked) console.log("packed"), process.kill(process.pid, "SIGKILL");
         },
       });`,
    );
    expect(line).toBe("packed");
  };
  const colleague = await connect(server.remote);
  // Or else the colleague's session would expire too.
  const keepAlive = setInterval(
    () => void colleague.conf.get("spark.app.name").catch(() => {}),
    1000,
  ).unref();
  await (await colleague.range(77).persist()).count();
  const seen = new Set<number>();
  const note = async () => (await ui.caches()).forEach(({ id }) => seen.add(id));
  await Promise.all(["kernel", "sql"].map((engine) => killInFit(engine).then(note)));
  // The colleague's cache, and of each client a checkpoint, a cache of its own and the packed rows.
  expect(seen.size).toBe(7);

  await waitFor("the caches to go", async () => (await cacheCount()) === 1, 30);
  expect((await ui.caches())[0].name).toContain("Range (0, 77");
  clearInterval(keepAlive);
  await colleague.close();
});

test("a closed session's checkpoints go, and the driver is never made to collect garbage", async () => {
  await waitFor("earlier caches to go", async () => (await cacheCount()) === 0);
  const spark = await connect(server.remote);
  await spark.range(10).localCheckpoint();
  await waitFor("the checkpoint", async () => (await cacheCount()) > 0);
  await spark.close();
  await waitFor("the checkpoint to go", async () => (await cacheCount()) === 0, 15);

  const collections = await readFile(temp("gc.log"), "utf8");
  expect(collections).toContain("Pause Young");
  expect(collections).not.toContain("System.gc()");
  expect(await readFile(server.logFile, "utf8")).not.toContain("sparkwright-cleaner");
});

test("the server's log names each failure, and holds no secret and no row", async () => {
  await using spark = await connect(server.remote);
  await writeFile(temp("rows.csv"), "1,plantedName\nplantedCell,plantedName\n");
  const url = `jdbc:none://me:plantedUser@${server.host}/db;password=plantedLater`;
  const failing = [
    spark.read.schema("n int, name string").csv(temp("rows.csv"), { mode: "FAILFAST" }),
    spark.read.csv(temp("rows.csv")).selectExpr("int(_c1)"),
    spark.read
      .format("jdbc")
      .load([], { url, dbtable: "t", driver: "org.apache.derby.jdbc.EmbeddedDriver" }),
    spark.read.format("jdbc").load([], { url, dbtable: "t", driver: "planted{at}start" }),
    spark.read.parquet(`none://me:plantedUser@${server.host}/a?sig=plantedQuery`),
  ];
  for (const frame of failing) await expect(frame.collect()).rejects.toThrow();

  const log = await readFile(server.logFile, "utf8");
  const messages = log.split("\n").filter((line) => !line.startsWith("\tat "));
  expect(messages.join("\n")).toMatch(
    /MALFORMED_RECORD[^]*CAST_INVALID_INPUT[^]*none:\/\/\[hidden\]@/,
  );
  expect(messages.filter((line) => /planted/.test(line))).toEqual([]);
  expect(log).not.toContain(server.remote.split("token=")[1]);
});
