import { join } from "node:path";
import { findOrInstallSpark } from "../../src/server/install.js";
import { launchServer, type LaunchedServer } from "../../src/server/launch.js";
import { freePort, LOOPBACK } from "../../src/server/network.js";
import type { ServerProgress } from "../../src/server/progress.js";
import type { ServerOptions } from "../../src/server/server-options.js";
import { Daemons, LIGHT_JVM } from "./daemons.js";

export interface StandaloneCluster {
  readonly remote: string;
  /** Such as spark://127.0.0.1:7077. */
  readonly master: string;
  readonly uiUrl: string;
  readonly server: LaunchedServer;
  /** The executors are children of this process. */
  readonly workerPid: number;
  stop(): Promise<void>;
}

/** Starts a master, a worker and a Connect server with two one-core executors, all on loopback. */
export async function startStandalone(options: ServerOptions = {}): Promise<StandaloneCluster> {
  const { home } = await findOrInstallSpark({ onProgress: printEachStep() });
  const daemons = await Daemons.create();
  const startDaemon = (name: string, mainClass: string, ...args: string[]) =>
    daemons.start(
      name,
      [
        join(home, "bin", "spark-class"),
        mainClass,
        "--host",
        LOOPBACK,
        "--webui-port",
        "0",
        ...args,
      ],
      {
        SPARK_HOME: home,
        // With it, Spark gives executors the class path of a client, on which no task runs.
        SPARK_REMOTE: undefined,
        SPARK_LOCAL_IP: LOOPBACK,
        SPARK_LOCAL_DIRS: daemons.folder,
        SPARK_DAEMON_MEMORY: "256m",
        SPARK_DAEMON_JAVA_OPTS: [...LIGHT_JVM, "-Dspark.master.rest.enabled=false"].join(" "),
      },
    );

  try {
    const port = String(await freePort());
    const master = `spark://${LOOPBACK}:${port}`;
    const masterDaemon = await startDaemon(
      "master",
      "org.apache.spark.deploy.master.Master",
      ...["--port", port],
    );
    await masterDaemon.logs("I have been elected leader");
    // One core is left over, for tests that start a second server.
    const worker = await startDaemon(
      "worker",
      "org.apache.spark.deploy.worker.Worker",
      ...["--cores", "3", "--memory", "8g", "--work-dir", join(daemons.folder, "work"), master],
    );

    const uiPort = await freePort();
    const server = await launchServer(
      {
        master,
        numExecutors: 2,
        driverMemory: "2g",
        executorMemory: "2g",
        ...options,
        conf: { ...testSettings(daemons.folder, uiPort), ...options.conf },
      },
      { cwd: daemons.folder },
    );
    return {
      remote: server.remote,
      master,
      uiUrl: `http://${LOOPBACK}:${uiPort}`,
      server,
      workerPid: worker.process.pid,
      async stop() {
        await daemons.stop();
        await server.stop();
      },
    };
  } catch (error) {
    await daemons.stop();
    throw error;
  }
}

/**
 * On small data, the optimising compiler takes more of the processor than it gives back. Suites
 * with large data ask for it through SPARKWRIGHT_TEST_FULL_JIT.
 */
export function javaOptions(): string {
  const compiler = process.env.SPARKWRIGHT_TEST_FULL_JIT ? "" : "-XX:TieredStopAtLevel=1";
  const memory = "-XX:MetaspaceSize=256m -XX:ReservedCodeCacheSize=512m -Xss4m";
  return `-XX:+UseParallelGC ${memory} ${compiler}`;
}

function testSettings(folder: string, uiPort: number): Record<string, string | number | boolean> {
  return {
    "spark.driver.extraJavaOptions": javaOptions(),
    "spark.executor.extraJavaOptions": `${javaOptions()} "-Djava.io.tmpdir=${folder}"`,
    "spark.sql.shuffle.partitions": 2,
    "spark.locality.wait": 0,
    "spark.checkpoint.dir": join(folder, "checkpoints"),
    // The server answers only when both executors are there.
    "spark.scheduler.minRegisteredResourcesRatio": 1,
    "spark.scheduler.maxRegisteredResourcesWaitingTime": "120s",
    "spark.ui.enabled": true,
    "spark.sql.ui.explainMode": "simple",
    "spark.ui.port": uiPort,
    "spark.ui.liveUpdate.period": 0,
  };
}

/** The first run fetches Spark, which would otherwise look like a hang. */
export function printEachStep(): (progress: ServerProgress) => void {
  let last: string | undefined;
  return ({ message }) => {
    if (message !== last) process.stderr.write(`${message}\n`);
    last = message;
  };
}
