import { delimiter, join } from "node:path";
import { findOrInstallSpark, installSpark } from "../../../src/server/install.js";
import { findJava } from "../../../src/server/java.js";
import { Daemons, LIGHT_JVM } from "../../support/daemons.js";
import { waitFor } from "../../support/wait.js";
import { hadoopClassPath } from "./class-path.js";
import { writeConfiguration } from "./configuration.js";

const MAIN_CLASSES = {
  NameNode: "org.apache.hadoop.hdfs.server.namenode.NameNode",
  DataNode: "org.apache.hadoop.hdfs.server.datanode.DataNode",
  ResourceManager: "org.apache.hadoop.yarn.server.resourcemanager.ResourceManager",
  NodeManager: "org.apache.hadoop.yarn.server.nodemanager.NodeManager",
};

export interface YarnApplicationReport {
  id: string;
  state: string;
  queue: string;
  runningContainers: number;
}

export interface Hadoop {
  /** Holds the logs of the daemons and the containers. */
  readonly folder: string;
  readonly confDir: string;
  /** What Spark needs to run on this YARN, each as `key=value`. */
  readonly sparkSettings: readonly string[];
  /** The program and the class path that run Hadoop's classes against this cluster. */
  readonly java: string;
  readonly classPath: string;
  /** What the ResourceManager says, oldest first. */
  applications(): Promise<YarnApplicationReport[]>;
  stop(): Promise<void>;
}

export interface HadoopOptions {
  readonly withHdfs?: boolean;
  /** For `core-site.xml` and `yarn-site.xml`, and for the daemons' JVMs. */
  readonly settings?: Record<string, string>;
  readonly javaOptions?: readonly string[];
}

/** Starts HDFS and YARN on this machine, from Hadoop's real main classes. */
export async function startHadoop({
  withHdfs = true,
  settings,
  javaOptions = [],
}: HadoopOptions = {}): Promise<Hadoop> {
  const java = await findJava();
  const { home: sparkHome } = await installSpark();
  const jars = await hadoopClassPath(sparkHome);
  const daemons = await Daemons.create();
  const confDir = join(daemons.folder, "conf");
  const { resourceManagerUrl } = await writeConfiguration(confDir, daemons.folder, settings);
  const classPath = [confDir, ...jars].join(delimiter);

  const jvm = [
    java.program,
    ...LIGHT_JVM,
    ...javaOptions,
    "-Xmx512m",
    "--add-opens=java.base/java.lang=ALL-UNNAMED",
    `-Djava.io.tmpdir=${daemons.folder}`,
    `-Dlog4j2.configurationFile=${join(daemons.folder, "log4j2.properties")}`,
    ...["-cp", classPath],
  ];
  const start = (name: keyof typeof MAIN_CLASSES, ...args: string[]) =>
    daemons.start(name, [...jvm, MAIN_CLASSES[name], ...args], { JAVA_HOME: java.home });

  const startHdfs = async () => {
    const format = await start("NameNode", "-format", "-force");
    await format.logs("has been successfully formatted");
    await waitFor("the format to end", () => format.process.exitCode !== undefined);
    await (await start("NameNode")).logs("NameNode RPC up");
    await (await start("DataNode")).logs("Successfully sent block report");
  };
  const startYarn = async () => {
    await (await start("ResourceManager")).logs("Transitioned to active state");
    await (await start("NodeManager")).logs("Registered with ResourceManager");
  };
  const failure = (await Promise.allSettled([withHdfs && startHdfs(), startYarn()])).find(
    (outcome) => outcome.status === "rejected",
  );
  if (failure) {
    await daemons.stop();
    throw failure.reason;
  }

  const applications = async () => {
    const response = await fetch(`${resourceManagerUrl}/ws/v1/cluster/apps`, {
      headers: { accept: "application/json" },
    });
    const { apps } = (await response.json()) as { apps?: { app?: YarnApplicationReport[] } };
    return (apps?.app ?? []).sort((a, b) => a.id.localeCompare(b.id));
  };
  const sparkSettings = [
    `spark.yarn.jars=local:${(await findOrInstallSpark()).home}/jars/*`,
    "spark.yarn.appMasterEnv.SPARK_LOCAL_IP=127.0.0.1",
    "spark.executorEnv.SPARK_LOCAL_IP=127.0.0.1",
  ];
  const stop = () => daemons.stop();
  return {
    folder: daemons.folder,
    confDir,
    sparkSettings,
    java: java.program,
    classPath,
    applications,
    stop,
  };
}
