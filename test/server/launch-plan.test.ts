import { resolve } from "node:path";
import { describe, expect, test } from "@jest/globals";
import { InputError } from "../../src/common/input-error.js";
import { launchServer } from "../../src/server/launch.js";
import {
  connectionString,
  planLaunch,
  reachableHost,
  standaloneMasters,
} from "../../src/server/launch-plan.js";
import { freePort } from "../../src/server/network.js";
import type { Settings } from "../../src/server/properties.js";
import { failureReason } from "../../src/server/server-log.js";
import type { ServerOptions } from "../../src/server/server-options.js";
import { checkClusterMode, hadoopConfDir, readYarnReport } from "../../src/server/yarn.js";
import { restoreEnvironmentAfterEach } from "../support/index.js";

const BINDING = "spark.connect.grpc.binding.address";
const spark = { home: "/spark", version: "4.3.0" };
restoreEnvironmentAfterEach();

// Plans only: nothing here opens a socket beyond loopback.
function plan(options: ServerOptions, tuning: Settings = {}, site: Settings = {}, env = {}) {
  return planLaunch(spark, { options, tuning, site, env, port: 1234, scratchFolder: "/scratch" });
}

describe("who can reach a server", () => {
  const masters = ["local[2]", "yarn", "spark://master.invalid:7077"];

  test.each(masters)("%s listens on loopback, whatever the site's defaults say", (master) => {
    const site = { [BINDING]: "0.0.0.0", "spark.connect.authenticate.token": "known" };
    const { settings } = plan({ master }, {}, site);
    expect(settings).toMatchObject({ [BINDING]: "127.0.0.1", "spark.ui.enabled": "false" });
    expect(Object.values(settings)).not.toContain("known");
  });

  test("a server beyond loopback has a new token, given through the environment alone", () => {
    const { settings, env, args, token } = plan({ listen: "0.0.0.0" });
    expect(settings[BINDING]).toBe("0.0.0.0");
    expect(env.SPARK_CONNECT_AUTHENTICATE_TOKEN).toMatch(/^[0-9a-f]{64}$/);
    expect(JSON.stringify([args, settings, env.SPARK_SUBMIT_OPTS])).not.toContain(token);
    expect(plan({ listen: "0.0.0.0" }).token).not.toBe(token);
  });

  test("the connection string names the machine, and allows a plain token only when it must", () => {
    expect(connectionString(reachableHost("0.0.0.0", "node.invalid"), 1, "t")).toBe(
      "sc://node.invalid:1/;authorization=Bearer%20t;allow_insecure_token=true",
    );
    expect(connectionString(reachableHost("::1", "node.invalid"), 1, "t")).toBe(
      "sc://localhost:1/;token=t",
    );
  });
});

describe("settings", () => {
  test("options win over the tuning, that over the site, and that over our defaults", () => {
    const site = { "spark.ui.enabled": "true", "spark.a": "site", "spark.driver.memory": "1g" };
    const tuning = { "spark.a": "tuning", "spark.driver.memory": "2g" };
    expect(plan({ master: "local[3]", driverMemory: "3g" }, tuning, site).settings).toMatchObject({
      "spark.ui.enabled": "true",
      "spark.a": "tuning",
      "spark.driver.memory": "3g",
      "spark.sql.shuffle.partitions": "3",
    });
  });

  test("the user's collector replaces ours", () => {
    const javaOptions = (tuning: Settings) =>
      plan({}, tuning).settings["spark.driver.defaultJavaOptions"];
    expect(javaOptions({})).toContain("UseParallelGC");
    expect(javaOptions({ "spark.driver.extraJavaOptions": "-XX:+UseZGC" })).not.toContain("GC");
  });

  test("the young heap is limited only in a heap whose size we chose", () => {
    const javaOptions = (tuning: Settings) =>
      plan({ master: "local[1]" }, tuning).settings["spark.driver.defaultJavaOptions"];
    expect(javaOptions({})).toContain("MaxNewSize=512m");
    expect(javaOptions({ "spark.driver.memory": "1g" })).not.toContain("MaxNewSize");
    expect(javaOptions({ "spark.driver.extraJavaOptions": "-Xmn2g" })).not.toContain("MaxNewSize");
  });

  test("the heap is the one that spark-submit would choose, unless we are told another", () => {
    const heap = (...sources: Parameters<typeof plan>) => {
      const { settings, env } = plan(...sources);
      expect(env.SPARK_DAEMON_MEMORY).toBeUndefined();
      return settings["spark.driver.memory"];
    };
    const site = { "spark.driver.memory": "2g" };
    const [driver, daemon] = [{ SPARK_DRIVER_MEMORY: "1g" }, { SPARK_DAEMON_MEMORY: "3g" }];
    expect(heap({}, {}, {}, driver)).toBe("1g");
    expect(heap({}, {}, site, driver)).toBe("2g");
    expect(heap({}, {}, site, daemon)).toBe("3g");
    expect(heap({}, { "spark.driver.memory": "4g" }, site, daemon)).toBe("4g");
    expect(heap({ driverMemory: "5g" }, {}, site, daemon)).toBe("5g");
  });

  test("relative paths are read from the caller's folder, unless they are meant for a node", () => {
    const tuning = {
      "spark.kerberos.keytab": "me.keytab",
      "spark.jars": "a.jar,hdfs:///b.jar,/c.jar",
      "spark.driver.extraClassPath": "lib/*:/d.jar",
      "spark.driver.extraJavaOptions": "-Da=package.json -Db=src -Dc=absent.conf",
      "spark.executor.extraClassPath": "e.jar",
      "spark.checkpoint.dir": "points",
    };
    const { settings, env } = plan({ master: "yarn" }, tuning, {}, { HADOOP_CONF_DIR: "hadoop" });
    expect(env.HADOOP_CONF_DIR).toBe(resolve("hadoop"));
    const submitted = {
      "spark.kerberos.keytab": resolve("me.keytab"),
      "spark.jars": `${resolve("a.jar")},hdfs:///b.jar,/c.jar`,
    };
    expect(settings).toMatchObject({
      ...tuning,
      ...submitted,
      "spark.driver.extraClassPath": `${resolve("lib/*")}:/d.jar`,
      "spark.driver.extraJavaOptions": `"-Da=${resolve("package.json")}" -Db=src -Dc=absent.conf`,
    });
    const onNode = plan({ master: "yarn", deployMode: "cluster" }, tuning).settings;
    expect(onNode).toMatchObject({ ...tuning, ...submitted });
    expect(plan({}, tuning).settings["spark.checkpoint.dir"]).toBe(resolve("points"));
    const besideHadoop = plan({}, tuning, {}, { HADOOP_CONF_DIR: "hadoop" }).settings;
    expect(besideHadoop["spark.checkpoint.dir"]).toBe(`file:${resolve("points")}`);
  });

  test("a list of Hadoop folders needs one that is named alone beside it", () => {
    const list = { HADOOP_CONF_DIR: "test:src" };
    const folders = ["test", "src", "docs"].map((name) => resolve(name));
    expect(hadoopConfDir({ ...list, YARN_CONF_DIR: "docs" })).toBe(folders.join(":"));
    expect(() => hadoopConfDir(list)).toThrow("set YARN_CONF_DIR to the one");
    expect(() => hadoopConfDir({ YARN_CONF_DIR: "gone" })).toThrow(`is no ${resolve("gone")}`);
  });

  test("executors are counted on YARN, and turned into cores for a standalone master", () => {
    const size = { numExecutors: 3, executorCores: 4 };
    expect(plan({ master: "yarn", ...size }).settings["spark.executor.instances"]).toBe("3");
    expect(plan({ master: "spark://a:1", ...size }).settings["spark.cores.max"]).toBe("12");
    expect(standaloneMasters("spark://a:1,[::1]:2")).toEqual([
      { host: "a", port: 1 },
      { host: "::1", port: 2 },
    ]);
  });
});

describe("what is refused before Spark starts", () => {
  test.each<[object, string]>([
    [{ master: "mesos://a" }, 'master must be local, local[N], yarn or spark://HOST:PORT, got "m'],
    [{ port: 70_000 }, "port must be a whole number from 1 to 65535, got 70000"],
    [{ master: "yarn", numExecutors: 2.5 }, "must be a whole number of 1 or more, got 2.5"],
    [{ driverMemory: "4" }, 'must be a size such as 512m or 4g, got "4"'],
    [{ cores: 2 }, "Unknown option cores"],
    [{ deployMode: "cluster" }, "cluster mode only on YARN"],
    [{ queue: "default" }, "Only YARN has queues"],
    [{ executorMemory: "2g" }, "no executors to size"],
    [{ conf: { [BINDING]: "127.0.0.2" } }, "use the option listen"],
    [{ conf: { "spark.connect.authenticate.token": "" } }, "random token"],
    [{ master: "yarn" }, "set HADOOP_CONF_DIR"],
  ])("%j", async (options, message) => {
    delete process.env.HADOOP_CONF_DIR;
    delete process.env.YARN_CONF_DIR;
    const launching = launchServer(options);
    await expect(launching).rejects.toThrow(InputError);
    await expect(launching).rejects.toThrow(message);
  });

  test("a standalone master that does not answer", async () => {
    const master = `spark://127.0.0.1:${await freePort()}`;
    await expect(launchServer({ master })).rejects.toThrow(`No Spark master answers at ${master}`);
  });

  test("cluster mode before Spark 4.2", () => {
    expect(() => checkClusterMode({ home: "/s", version: "4.1.4" })).toThrow("Spark 4.2 or later");
    expect(() => checkClusterMode({ home: "/s", version: "4.10.0" })).not.toThrow();
  });
});

describe("reading the log", () => {
  test("the deepest cause explains a failure", () => {
    const log = 'Exception in thread "main" A: outer\n\tat x\nCaused by: B: inner\n\tat y\n';
    expect(failureReason(log)).toBe("B: inner");
  });

  test("YARN's latest report counts, and a line still being written does not", () => {
    const log = [
      "INFO Client: Submitting application application_1_0002 to ResourceManager",
      "INFO Client: Application report for application_1_0002 (state: ACCEPTED)",
      "\t ApplicationMaster host: N/A",
      "INFO Client: Application report for application_1_0002 (state: RUNNING)",
      "\t ApplicationMaster host: node",
    ].join("\n");
    expect(readYarnReport(log)).toEqual({ applicationId: "application_1_0002", state: "RUNNING" });
    expect(readYarnReport(`${log}7\n`).host).toBe("node7");
  });
});
