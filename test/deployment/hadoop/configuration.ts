import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { freePort, LOOPBACK } from "../../../src/server/network.js";
import { writeProperties } from "../../../src/server/properties.js";
import { LOG_SETTINGS } from "../../../src/server/server-log.js";

/** Writes the files of a one-node cluster whose every port is a free one on loopback. */
export async function writeConfiguration(
  confDir: string,
  dataDir: string,
  settings: Record<string, string> = {},
): Promise<{ resourceManagerUrl: string }> {
  const address = async () => `${LOOPBACK}:${await freePort()}`;
  const anyPort = `${LOOPBACK}:0`;
  const fileSystem = `hdfs://${await address()}`;
  const webAddress = await address();

  const files = {
    "core-site.xml": { "fs.defaultFS": fileSystem, "hadoop.tmp.dir": dataDir, ...settings },
    "hdfs-site.xml": {
      "dfs.replication": 1,
      "dfs.namenode.http-address": anyPort,
      "dfs.datanode.hostname": LOOPBACK,
      "dfs.datanode.address": anyPort,
      "dfs.datanode.ipc.address": anyPort,
      "dfs.datanode.http.address": anyPort,
    },
    "yarn-site.xml": {
      "yarn.resourcemanager.hostname": LOOPBACK,
      "yarn.resourcemanager.address": await address(),
      "yarn.resourcemanager.scheduler.address": await address(),
      "yarn.resourcemanager.resource-tracker.address": await address(),
      "yarn.resourcemanager.admin.address": await address(),
      "yarn.resourcemanager.webapp.address": webAddress,
      "yarn.resourcemanager.connect.retry-interval.ms": 500,
      "yarn.resourcemanager.nodemanagers.heartbeat-interval-ms": 250,
      "yarn.nodemanager.hostname": LOOPBACK,
      "yarn.nodemanager.localizer.address": await address(),
      "yarn.nodemanager.webapp.address": anyPort,
      "yarn.nodemanager.log-dirs": join(dataDir, "container-logs"),
      "yarn.nodemanager.disk-health-checker.enable": false,
      "yarn.nodemanager.vmem-check-enabled": false,
      "yarn.nodemanager.resource.memory-mb": 16_384,
      ...settings,
    },
    "capacity-scheduler.xml": {
      "yarn.scheduler.capacity.root.queues": "default,analytics",
      "yarn.scheduler.capacity.root.default.capacity": 10,
      "yarn.scheduler.capacity.root.analytics.capacity": 90,
      "yarn.scheduler.capacity.maximum-am-resource-percent": 1,
    },
  };

  await mkdir(confDir);
  for (const [name, properties] of Object.entries(files)) {
    await writeFile(join(confDir, name), toXml(properties));
  }
  await writeProperties(join(dataDir, "log4j2.properties"), {
    ...LOG_SETTINGS,
    "rootLogger.level": "info",
  });
  return { resourceManagerUrl: `http://${webAddress}` };
}

function toXml(properties: Record<string, string | number | boolean>): string {
  const lines = Object.entries(properties).map(
    ([name, value]) => `  <property><name>${name}</name><value>${value}</value></property>`,
  );
  return ["<configuration>", ...lines, "</configuration>", ""].join("\n");
}
