import { join } from "node:path";
import { installSpark } from "../../src/server/install.js";
import { freePort, LOOPBACK } from "../../src/server/network.js";
import { Daemons } from "../../test/support/daemons.js";

export interface StockCluster {
  readonly remote: string;
  stop(): Promise<void>;
}

export interface Executors {
  readonly executors: number;
  readonly coresEach: number;
}

/** A standalone cluster with Spark's defaults: a 2g driver, one 4g executor of 2 cores, no JVM flags. */
export async function startStockCluster(
  variables: NodeJS.ProcessEnv = {},
  { executors, coresEach }: Executors = { executors: 1, coresEach: 2 },
): Promise<StockCluster> {
  const { home } = await installSpark();
  const daemons = await Daemons.create();
  const env = {
    ...variables,
    SPARK_HOME: home,
    SPARK_REMOTE: undefined,
    SPARK_LOCAL_IP: LOOPBACK,
    SPARK_LOCAL_DIRS: daemons.folder,
    SPARK_DAEMON_JAVA_OPTS: "-Dspark.master.rest.enabled=false",
  };
  const start = async (name: string, [program, ...args]: string[], ready: string): Promise<void> =>
    (await daemons.start(name, [join(home, "bin", program), ...args], env)).logs(ready);
  const daemon = (name: string): string[] => [
    ...["spark-class", `org.apache.spark.deploy.${name}`],
    ...["--host", LOOPBACK, "--webui-port", "0"],
  ];
  try {
    const [masterPort, port] = [await freePort(), await freePort()];
    const master = `spark://${LOOPBACK}:${masterPort}`;
    await start(
      "master",
      [...daemon("master.Master"), "--port", `${masterPort}`],
      "elected leader",
    );
    const size = [
      ...["--cores", `${executors * coresEach}`, "--memory", `${4 * executors}g`],
      ...["--work-dir", join(daemons.folder, "work")],
    ];
    await start("worker", [...daemon("worker.Worker"), ...size, master], "registered with master");
    const submit = [
      ...["spark-submit", "--master", master, "--driver-memory", "2g", "--executor-memory", "4g"],
      ...["--executor-cores", `${coresEach}`],
      ...["--conf", `spark.connect.grpc.binding.address=${LOOPBACK}`],
      ...["--conf", `spark.connect.grpc.binding.port=${port}`],
      ...["--class", "org.apache.spark.sql.connect.service.SparkConnectServer", "spark-internal"],
    ];
    await start("server", submit, "Spark Connect server started");
    return { remote: `sc://${LOOPBACK}:${port}`, stop: () => daemons.stop() };
  } catch (error) {
    await daemons.stop();
    throw error;
  }
}
