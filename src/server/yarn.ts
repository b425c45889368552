import { lookup } from "node:dns/promises";
import { existsSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { hostname, networkInterfaces, tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { InputError } from "../common/input-error.js";
import { isLoopback } from "../connect/loopback.js";
import { sparkEnvironment } from "./environment.js";
import { withAbsoluteSettings, withAbsoluteVariables } from "./local-paths.js";
import { writeProperties, type Settings } from "./properties.js";
import { run } from "./run.js";
import { ServerError } from "./server-error.js";
import { failureReason } from "./server-log.js";
import type { SparkHome } from "./spark-home.js";

const YARN_CLI = "org.apache.hadoop.yarn.client.cli.ApplicationCLI";
const KILL_TIMEOUT_MS = 60_000;
const LOGIN_SETTING =
  /^spark\.((kerberos|yarn)\.(keytab|principal)|driver\.(default|extra)JavaOptions)$/;
const SECURITY_OPTION = /"-Djava\.security\.[^"]*"|-Djava\.security\.\S*/g;
const LOGIN_VARIABLE =
  /^(KRB5|HADOOP_(USER_NAME|TOKEN_FILE_LOCATION)$|SPARK_SUBMIT_OPTS$|JAVA_TOOL_OPTIONS$)/;

/** What is needed to end an application, also from another shell. */
export interface YarnApplication {
  readonly id: string;
  readonly sparkHome: string;
  readonly hadoopConfDir: string;
  readonly login?: Login;
}

/** What told `spark-submit` who we are. Java's options count, since they may name a `krb5.conf`. */
interface Login {
  readonly settings: Settings;
  readonly variables: Settings;
}

/** What the YARN client has logged so far. */
export interface YarnReport {
  readonly applicationId?: string;
  readonly state?: string;
  /** Where the application master runs, and so, in cluster mode, the server. */
  readonly host?: string;
  /** A ResourceManager or NameNode that has stopped or never answered. Hadoop would try for ages. */
  readonly silentAddress?: string;
}

/** The folders of Hadoop's settings, as a class path. */
export function hadoopConfDir(env: NodeJS.ProcessEnv): string {
  const named = [env.HADOOP_CONF_DIR ?? "", env.YARN_CONF_DIR ?? ""].filter(Boolean);
  const folders = named.flatMap((list) => list.split(delimiter)).map((folder) => resolve(folder));
  // Spark sends the nodes only a folder that a variable names alone. Without one, Hadoop there
  // would look for the cluster at its default address until the start times out.
  if (named.some((folder) => existsSync(folder))) return folders.join(delimiter);
  if (folders.length > named.length) {
    throw new InputError(
      "Spark cannot send a list of Hadoop folders to YARN's nodes: " +
        "set YARN_CONF_DIR to the one that holds the cluster's yarn-site.xml",
    );
  }
  throw new InputError(
    "To run on YARN, set HADOOP_CONF_DIR to the folder that holds the cluster's yarn-site.xml" +
      (folders.length > 0 ? `: there is no ${folders.join(" or ")}` : ""),
  );
}

export function checkClusterMode({ home, version }: SparkHome): void {
  if (/^4\.[01]\./.test(version)) {
    throw new InputError(
      `Cluster mode needs Spark 4.2 or later, and ${home} is ${version}: use client mode`,
    );
  }
}

export function readYarnReport(log: string): YarnReport {
  const last = (pattern: RegExp): string | undefined => [...log.matchAll(pattern)].at(-1)?.[1];
  return {
    applicationId: last(/Submitting application (application_\d+_\d+)/g),
    state: last(/Application report for \S+ \(state: (\w+)\)/g),
    host: last(/ApplicationMaster host: (?!N\/A)(\S+)\n/g),
    silentAddress: last(/Retrying connect to server: \S*\/(\S+)\. Already tried 9 time/g),
  };
}

/** A server that YARN has placed on another node cannot be reached through that node's loopback. */
export async function checkPlacedHere(host: string): Promise<void> {
  if (isLoopback(host) || host === hostname()) return;
  const own = Object.values(networkInterfaces()).flatMap((entries = []) => entries);
  const { address } = await lookup(host).catch(() => ({ address: host }));
  if (isLoopback(address) || own.some((entry) => entry.address === address)) return;
  throw new InputError(
    `YARN placed the server on ${host}, whose loopback cannot be reached from here: ` +
      "ask it to listen on 0.0.0.0, or use client mode",
  );
}

export function loginOf(settings: Settings, env: NodeJS.ProcessEnv): Login {
  const matching = (all: object, pattern: RegExp): Settings =>
    Object.fromEntries(Object.entries(all).filter(([name]) => pattern.test(name)));
  const chosen = Object.entries(withAbsoluteSettings(matching(settings, LOGIN_SETTING), env));
  // The driver's other options, such as an agent, may make sense only where the driver runs.
  const forLogin = (key: string, value: string): string =>
    key.endsWith("JavaOptions") ? (value.match(SECURITY_OPTION) ?? []).join(" ") : value;
  return {
    settings: Object.fromEntries(chosen.map(([key, value]) => [key, forLogin(key, value)])),
    variables: matching(withAbsoluteVariables(env), LOGIN_VARIABLE),
  };
}

/**
 * Uses the YARN client among Spark's jars, so that no Hadoop installation is needed. It runs under
 * `spark-submit`, which logs in as it did for the start.
 */
export async function killApplication(application: YarnApplication): Promise<void> {
  const { id, sparkHome, hadoopConfDir, login } = application;
  // Spark reads HADOOP_CONF_DIR first, and this shell's may name another cluster.
  const env = {
    ...(await sparkEnvironment(sparkHome)),
    ...login?.variables,
    HADOOP_CONF_DIR: hadoopConfDir,
  };
  const folder = await mkdtemp(join(tmpdir(), "sparkwright-yarn-"));
  const settingsFile = join(folder, "spark.conf");
  const submit = ["--master", "local", "--properties-file", settingsFile, "--class", YARN_CLI];
  const { succeeded, stderr } = await writeProperties(settingsFile, login?.settings ?? {})
    .then(() =>
      run(
        join(sparkHome, "bin", "spark-submit"),
        [...submit, "spark-internal", "application", "-kill", id],
        { env, timeout: KILL_TIMEOUT_MS },
      ),
    )
    .finally(() => rm(folder, { recursive: true, force: true }));
  if (succeeded) return;
  throw new ServerError(
    `YARN did not end ${id} (${failureReason(stderr)}): run \`yarn application -kill ${id}\``,
  );
}
