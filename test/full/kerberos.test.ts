import { join, relative } from "node:path";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { startServer, stopServer } from "../../src/index.js";
import { findJava } from "../../src/server/java.js";
import { freePort, LOOPBACK } from "../../src/server/network.js";
import { writeProperties } from "../../src/server/properties.js";
import { startHadoop, type Hadoop } from "../deployment/hadoop/index.js";
import { Daemons, LIGHT_JVM } from "../support/daemons.js";
import { waitFor } from "../support/index.js";
import { fetchJars } from "../support/maven.js";

const [USER, SERVICE] = ["analyst", "yarn/localhost"];
const REALM = "EXAMPLE.COM";
let kdc: Daemons;
let hadoop: Hadoop;
const inKdc = (name: string) => join(kdc.folder, name);
const krb5Option = () => `-Djava.security.krb5.conf=${inKdc("krb5.conf")}`;

beforeAll(async () => {
  const jars = await fetchJars("kerberos", new URL("kerberos/pom.xml", import.meta.url));
  kdc = await Daemons.create();
  await writeProperties(inKdc("kdc.properties"), {
    "kdc.bind.address": LOOPBACK,
    "kdc.port": String(await freePort()),
  });
  const main = [(await findJava()).program, ...LIGHT_JVM, "-cp", join(jars, "*")];
  const args = [kdc.folder, inKdc("kdc.properties"), inKdc("all.keytab"), USER, SERVICE];
  const centre = await kdc.start(
    "KDC",
    [...main, "org.apache.hadoop.minikdc.MiniKdc", ...args],
    {},
  );
  await centre.logs("to stop it");

  const logins = ["resourcemanager", "nodemanager"].flatMap((daemon) => [
    [`yarn.${daemon}.principal`, `${SERVICE}@${REALM}`],
    [`yarn.${daemon}.keytab`, inKdc("all.keytab")],
  ]);
  hadoop = await startHadoop({
    withHdfs: false,
    javaOptions: [krb5Option()],
    settings: {
      ...Object.fromEntries(logins),
      "fs.defaultFS": "file:///",
      "hadoop.security.authentication": "kerberos",
    },
  });
});

afterAll(async () => {
  await hadoop.stop();
  await kdc.stop();
});

test("`server stop` logs in to YARN with the keytab of the start, from a shell that knows neither", async () => {
  Object.assign(process.env, {
    SPARKWRIGHT_STATE_DIR: inKdc("state"),
    SPARK_LOCAL_IP: LOOPBACK,
    HADOOP_CONF_DIR: hadoop.confDir,
    SPARK_SUBMIT_OPTS: krb5Option(),
  });
  const conf = {
    ...Object.fromEntries(hadoop.sparkSettings.map((setting) => setting.split("="))),
    "spark.kerberos.principal": `${USER}@${REALM}`,
    "spark.kerberos.keytab": relative(".", inKdc("all.keytab")),
    "spark.driver.extraJavaOptions": [...LIGHT_JVM, krb5Option()].join(" "),
    "spark.yarn.stagingDir": `file://${inKdc("staging")}`,
    // No task is run, so the server need not wait for executors.
    "spark.scheduler.minRegisteredResourcesRatio": 0,
  };
  await startServer({ master: "yarn", deployMode: "cluster", numExecutors: 1, conf });
  const state = async () => (await hadoop.applications())[0].state;
  expect(await state()).toBe("RUNNING");

  delete process.env.HADOOP_CONF_DIR;
  delete process.env.SPARK_SUBMIT_OPTS;
  expect(await stopServer()).toBeDefined();
  await waitFor("the application's end", async () => (await state()) === "KILLED");
});
