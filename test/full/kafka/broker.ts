import { randomBytes } from "node:crypto";
import { readdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { freePort, LOOPBACK } from "../../../src/server/network.js";
import { run } from "../../../src/server/run.js";
import { Daemons, LIGHT_JVM } from "../../support/daemons.js";
import { fetchJars } from "../../support/maven.js";

/** Spark has the connector's other dependencies. */
const NOT_IN_SPARK = /kafka|commons-pool2/;

export async function connectorJars(): Promise<string[]> {
  const folder = await fetchJars("kafka-connector", new URL("connector.pom.xml", import.meta.url));
  const jars = await readdir(folder);
  return jars.filter((jar) => NOT_IN_SPARK.test(jar)).map((jar) => join(folder, jar));
}

/** Starts a Kafka broker that is its own controller, on loopback. Its topics have three partitions. */
export async function startBroker(): Promise<{ address: string; stop(): Promise<void> }> {
  const jars = await fetchJars("kafka-broker", new URL("broker.pom.xml", import.meta.url));
  const java = [...LIGHT_JVM, "-Xmx512m", "-cp", join(jars, "*")];
  const [address, controller] = [await freePort(), await freePort()].map(
    (port) => `${LOOPBACK}:${port}`,
  );
  const daemons = await Daemons.create();
  try {
    const settings = {
      "node.id": 1,
      "process.roles": "broker,controller",
      listeners: `PLAINTEXT://${address},CONTROLLER://${controller}`,
      "advertised.listeners": `PLAINTEXT://${address}`,
      "controller.listener.names": "CONTROLLER",
      "controller.quorum.voters": `1@${controller}`,
      "log.dirs": join(daemons.folder, "data"),
      "num.partitions": 3,
      "offsets.topic.replication.factor": 1,
    };
    const file = join(daemons.folder, "broker.properties");
    await writeFile(
      file,
      Object.entries(settings).map((pair) => `${pair.join("=")}\n`),
    );

    const id = randomBytes(16).toString("base64url");
    const format = ["kafka.tools.StorageTool", "format", `--cluster-id=${id}`, "--config", file];
    const formatting = await run("java", [...java, ...format], { timeout: 120_000 });
    if (!formatting.succeeded)
      throw new Error(`Kafka's storage tool failed:\n${formatting.stderr}`);
    const broker = await daemons.start("broker", ["java", ...java, "kafka.Kafka", file], {});
    await broker.logs("Kafka Server started");
    return { address, stop: () => daemons.stop() };
  } catch (error) {
    await daemons.stop();
    throw error;
  }
}
