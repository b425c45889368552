import { randomBytes } from "node:crypto";
import { isIP } from "node:net";
import { hostname } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { rememberSecret } from "../common/secrets.js";
import { isLoopback } from "../connect/loopback.js";
import { quoteJavaOption, withAbsoluteSettings, withAbsoluteVariables } from "./local-paths.js";
import { LOOPBACK } from "./network.js";
import type { Settings } from "./properties.js";
import { managerOf } from "./server-options.js";
import { serverSettings, type SettingsSources } from "./settings.js";
import type { SparkHome } from "./spark-home.js";

const SERVER_CLASS = "org.apache.spark.sql.connect.service.SparkConnectServer";
const ALL_INTERFACES = ["0.0.0.0", "::"];

/** How to call `spark-submit`. The two files are for the caller to write. */
export interface LaunchPlan {
  readonly program: string;
  readonly args: readonly string[];
  readonly env: NodeJS.ProcessEnv;
  readonly settings: Settings;
  readonly settingsFile: string;
  readonly logSettingsFile: string;
  readonly token: string;
}

/** Every server gets a token. Any user can read a command line, so it never appears there. */
export function planLaunch(spark: SparkHome, sources: Omit<SettingsSources, "token">): LaunchPlan {
  const { options, scratchFolder } = sources;
  const token = randomBytes(32).toString("hex");
  rememberSecret(token);
  const settingsFile = join(scratchFolder, "spark.conf");
  const logSettingsFile = join(scratchFolder, "log4j2.properties");
  const systemProperties = [
    `-Dlog4j2.configurationFile=${pathToFileURL(logSettingsFile).href}`,
    `-Djava.io.tmpdir=${scratchFolder}`,
    `-Dderby.system.home=${scratchFolder}`,
  ];
  const env = withAbsoluteVariables(sources.env);
  const onThisMachine =
    managerOf(options.master) === "local" ||
    standaloneMasters(options.master).some(({ host }) => isLoopback(host));

  return {
    program: join(spark.home, "bin", "spark-submit"),
    args: ["--properties-file", settingsFile, "--class", SERVER_CLASS, "spark-internal"],
    env: {
      ...env,
      // Spark would let it win over the settings, into which it has been worked.
      SPARK_DAEMON_MEMORY: undefined,
      ...(onThisMachine && { SPARK_LOCAL_IP: LOOPBACK }),
      SPARK_SUBMIT_OPTS: [...systemProperties.map(quoteJavaOption), env.SPARK_SUBMIT_OPTS].join(
        " ",
      ),
      SPARK_CONNECT_AUTHENTICATE_TOKEN: token,
    },
    settings: withAbsoluteSettings(serverSettings({ ...sources, token }), env),
    settingsFile,
    logSettingsFile,
    token,
  };
}

/** The addresses in `spark://a:7077,b:7077`, and none for any other kind of master. */
export function standaloneMasters(master = ""): { host: string; port: number }[] {
  if (!master.startsWith("spark://")) return [];
  return [...master.matchAll(/\[?([^,/[\]]+)\]?:(\d+)(?:,|$)/g)].map(([, host, port]) => ({
    host,
    port: Number(port),
  }));
}

/** The host that clients dial, for a server that listens on `listen` on the machine `machine`. */
export function reachableHost(listen: string, machine: string = hostname()): string {
  return ALL_INTERFACES.includes(listen) ? machine : listen;
}

/**
 * An address that PySpark takes too. Spark's server has no TLS, and PySpark sends a `token` without
 * it only to the name `localhost`. For any other host the token is written as the header that it is.
 */
export function connectionString(host: string, port: number, token: string): string {
  if ([LOOPBACK, "::1", "localhost"].includes(host))
    return `sc://localhost:${port}/;token=${token}`;
  const address = `${isIP(host) === 6 ? `[${host}]` : host}:${port}`;
  return `sc://${address}/;authorization=Bearer%20${token};allow_insecure_token=true`;
}
