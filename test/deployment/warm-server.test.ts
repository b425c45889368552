import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdir, readdir, readFile, stat, symlink, writeFile } from "node:fs/promises";
import { relative } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { connect } from "../../src/jobs/connect.js";
import { findOrInstallSpark } from "../../src/server/install.js";
import { findJava } from "../../src/server/java.js";
import { launchServer } from "../../src/server/launch.js";
import { run } from "../../src/server/run.js";
import {
  serverStatus,
  startServer,
  stopServer,
  type ServerInfo,
} from "../../src/server/warm-server.js";
import { cli, cliJson } from "../cli/run-cli.js";
import { describeIf, isRunning, processes, useTempFolder, waitFor } from "../support/index.js";

const hasSs = (await run("ss", ["-V"])).succeeded;
// Hooks run in order, and this one needs the record in the folder that the next one removes.
afterAll(() => stopServer());
const temp = useTempFolder();
const conf = { "spark.app.name": "warm", "spark.sql.shuffle.partitions": 1 };
const options = { master: "local[1]", driverMemory: "1g", preset: "thesis", conf };
const recordFile = () => temp("my state", "server.json");
let server: ServerInfo;
let twin: ServerInfo;

// One real server, with spaces in its paths and an awkward site, serves all of these tests in turn.
beforeAll(async () => {
  await symlink((await findOrInstallSpark()).home, temp("my spark"));
  await mkdir(temp("my conf"));
  await writeFile(
    temp("my conf", "spark-env.sh"),
    `set -eu; echo "Welcome"
     JAVA_HOME='${(await findJava()).home}'
     HADOOP_CONF_DIR='${relative(".", temp("my conf"))}'
     SPARK_CONNECT_MODE=1 SPARK_DAEMON_MEMORY=600m SPARK_REMOTE=sc://127.0.0.1:1
     SPARK_CONNECT_AUTHENTICATE_TOKEN=known SPARK_SUBMIT_OPTS=-Dsite=here`,
  );
  await writeFile(temp("my conf", "spark-defaults.conf"), "spark.api.mode connect");
  await writeFile(
    temp("my conf", "core-site.xml"),
    "<configuration><property><name>site.name</name><value>ours</value></property></configuration>",
  );
  Object.assign(process.env, {
    JAVA_HOME: temp("no java"),
    SPARK_CONF_DIR: relative(".", temp("my conf")),
    SPARK_HOME: temp("my spark"),
    SPARKWRIGHT_STATE_DIR: temp("my state"),
  });
  delete process.env.SPARK_REMOTE;
  [server, twin] = await Promise.all([startServer(options), startServer(options)]);
}, 300_000);

describe("a running server", () => {
  test("is started once when two ask at once, and is not silently reused for other options", async () => {
    expect(twin).toEqual(server);
    expect(await serverStatus()).toEqual(server);
    await expect(startServer({ preset: "speed" })).rejects.toThrow("another preset is already");
  });

  test("is reused for the same options in other words", async () => {
    const port = Number(/:(\d+)\//.exec(server.remote)?.[1]);
    const reordered = { "spark.sql.shuffle.partitions": "1", "spark.app.name": "warm" };
    expect(await startServer({ listen: "127.0.0.1", port, conf: reordered })).toEqual(server);
    await expect(startServer({ conf: { "spark.app.name": "warm" } })).rejects.toThrow(
      "another conf",
    );
  });

  test("keeps its token from other users, and admits nobody without it", async () => {
    const [address, token] = server.remote.split("/;token=");
    expect((await stat(recordFile())).mode & 0o777).toBe(0o600);
    expect(processes().filter(({ command }) => command.includes(token))).toEqual([]);
    expect(await readFile(server.logFile, "utf8")).not.toContain(token);
    await expect(connect(address)).rejects.toThrow("refused access");
  });

  describeIf(hasSs, "the ss command")("its sockets", () => {
    test("all listen on loopback", async () => {
      const sockets = (await run("ss", ["-Hltunp"])).stdout.split("\n");
      const own = sockets.filter((line) => line.includes(`pid=${server.pid},`));
      expect(own.length).toBeGreaterThan(0);
      expect(own.filter((line) => !/127\.0\.0\.1\]?:\d/.test(line))).toEqual([]);
    });
  });

  test("is found by connect(), has its preset, and outlives the session", async () => {
    const spark = await connect();
    expect(await spark.conf.get("spark.memory.fraction")).toBe("0.75");
    expect(await spark.conf.get("spark.sparkwright.storageLevel")).toBe("MEMORY_ONLY_SER");
    await spark.close();
    expect(await serverStatus()).toEqual(server);
  });

  test("has the site's Java, Hadoop and options, and the heap that it was asked for", async () => {
    const { command } = processes().find(({ pid }) => pid === server.pid) ?? {};
    expect(command).toMatch(/ -Dsite=here .*-Xmx1g /);
    const spark = await connect();
    const [{ value }] = await spark.sql("SET site.name").collect();
    await spark.close();
    expect(value).toBe("ours");
  });

  test("is shown by the command line", async () => {
    expect(await cliJson("server", "status")).toEqual({ running: true, ...server });
    const again = await cli("server", "start", "--preset", "thesis", "--driver-memory", "1g");
    expect(again).toMatchObject({ code: 0, stderr: "The server is already running\n" });
    expect(again.stdout).toContain(`Remote   ${server.remote}\n`);
  });

  test("holds its port against another server", async () => {
    const port = Number(/:(\d+)\//.exec(server.remote)?.[1]);
    await expect(launchServer({ port })).rejects.toThrow(`Port ${port} is in use`);
  });
});

describe("stopping", () => {
  let record: { scratchFolder: string };

  test("ends the process and removes its files", async () => {
    record = JSON.parse(await readFile(recordFile(), "utf8"));
    expect(await cliJson("server", "stop")).toEqual({ running: false, stopped: true });
    await waitFor("the process to end", () => !isRunning(server.pid ?? 0), 5);
    expect(existsSync(record.scratchFolder)).toBe(false);
    expect(await readdir(temp("my state"))).toEqual(["server.log"]);
    expect(await cliJson("server", "status")).toEqual({ running: false });
    expect((await cli("server", "stop")).stdout).toBe("No server is running.\n");
  });

  test("spares a stranger that has the dead server's process id", async () => {
    const stranger = spawn("sleep", ["60"], { detached: true });
    await writeFile(recordFile(), JSON.stringify({ ...record, pid: stranger.pid }));
    expect([await serverStatus(), await stopServer()]).toEqual([undefined, undefined]);
    expect(isRunning(stranger.pid ?? 0)).toBe(true);
    expect(existsSync(recordFile())).toBe(false);
    stranger.kill();
  });

  test("takes a damaged record for no server", async () => {
    await writeFile(recordFile(), '{"remote": "sc://');
    expect([await serverStatus(), await stopServer()]).toEqual([undefined, undefined]);
  });
});

describe("a start that does not finish", () => {
  test("gives the JVM's reason and keeps the log", async () => {
    const log = temp("my state", "failed-start.log");
    await expect(startServer({ driverMemory: "1m" })).rejects.toThrow(
      `Spark did not start: Too small maximum heap (log: ${log})`,
    );
    expect(existsSync(log)).toBe(true);
  });

  test("names a spark-env.sh that stops early", async () => {
    await writeFile(temp("spark-env.sh"), "echo 'No licence' >&2; exit 3");
    const { SPARK_CONF_DIR } = process.env;
    process.env.SPARK_CONF_DIR = temp();
    await expect(startServer()).rejects.toThrow("spark-env.sh did not run to its end: No licence");
    process.env.SPARK_CONF_DIR = SPARK_CONF_DIR;
  });

  test("leaves no process when it is aborted", async () => {
    const ours = () => processes().filter(({ command }) => command.includes(temp("my spark")));
    const controller = new AbortController();
    const starting = startServer({ signal: controller.signal });
    await waitFor("Spark's process", () => ours().length > 0);
    controller.abort();
    await expect(starting).rejects.toMatchObject({ name: "AbortError" });
    await waitFor("Spark's process to end", () => ours().length === 0, 5);
    expect(await serverStatus()).toBeUndefined();
  });
});
