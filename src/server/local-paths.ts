/*
 * `spark-submit` reads relative paths from the folder in which it is called. A warm server runs in
 * another, since that one may be gone long before the server is, so such paths are made absolute.
 */
import { existsSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { isLocalMaster } from "../common/spark-settings.js";
import type { Settings } from "./properties.js";

/** Each holds one path, or several with the system's delimiter between them. */
const PATH_VARIABLES = [
  "HADOOP_CONF_DIR",
  "HADOOP_HOME",
  "HADOOP_TOKEN_FILE_LOCATION",
  "JAVA_HOME",
  "KRB5_CONFIG",
  "LD_LIBRARY_PATH",
  "PATH",
  "SPARK_CONF_DIR",
  "SPARK_DIST_CLASSPATH",
  "YARN_CONF_DIR",
];
export const JAVA_OPTION_VARIABLES = [
  "JAVA_TOOL_OPTIONS",
  "JDK_JAVA_OPTIONS",
  "_JAVA_OPTIONS",
  "SPARK_DAEMON_JAVA_OPTS",
  "SPARK_SUBMIT_OPTS",
];

/** Files that `spark-submit` reads on this machine, with commas between several. */
const SUBMITTED =
  /^spark\.((kerberos|yarn)\.keytab|jars(\.ivy|\.ivySettings)?|files|archives|submit\.pyFiles|yarn\.(jars|archive|dist\.(jars|files|archives)))$/;
/** The rest are read by the driver, which in cluster mode has a folder of its own. */
const DRIVER_FILES = /^spark\.(eventLog\.dir|metrics\.conf|ssl\.(\w+\.)?(key|trust)Store)$/;
const DRIVER_SEARCH_PATHS = /^spark\.driver\.extra(Class|Library)Path$/;
const DRIVER_JAVA_OPTIONS = /^spark\.driver\.(default|extra)JavaOptions$/;
/** On a cluster these lie on Hadoop's default file system: the local disk, unless Hadoop is set up. */
const ON_DEFAULT_FILE_SYSTEM =
  /^spark\.(checkpoint\.dir|sql\.warehouse\.dir|scheduler\.allocation\.file)$/;

export function withAbsoluteVariables(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const entries = Object.entries(env).map(([name, value]): [string, string | undefined] => {
    if (value && PATH_VARIABLES.includes(name)) return [name, absoluteList(value, delimiter)];
    if (value && JAVA_OPTION_VARIABLES.includes(name)) return [name, absoluteProperties(value)];
    return [name, value];
  });
  return Object.fromEntries(entries);
}

export function withAbsoluteSettings(settings: Settings, env: NodeJS.ProcessEnv): Settings {
  const hasHadoop = Boolean(
    env.HADOOP_CONF_DIR || env.YARN_CONF_DIR || settings["spark.hadoop.fs.defaultFS"],
  );
  const absolute = (key: string, value: string): string => {
    if (SUBMITTED.test(key)) return absoluteList(value, ",");
    if (settings["spark.submit.deployMode"] === "cluster") return value;
    if (DRIVER_SEARCH_PATHS.test(key)) return absoluteList(value, delimiter);
    if (DRIVER_JAVA_OPTIONS.test(key)) return absoluteProperties(value);
    if (DRIVER_FILES.test(key)) return absolutePath(value);
    const path = ON_DEFAULT_FILE_SYSTEM.test(key) ? absolutePath(value) : value;
    if (!hasHadoop || path === value) return path;
    return isLocalMaster(settings["spark.master"]) ? `file:${path}` : value;
  };
  return Object.fromEntries(
    Object.entries(settings).map(([key, value]) => [key, absolute(key, value)]),
  );
}

function absoluteList(list: string, separator: string): string {
  return list.split(separator).map(absolutePath).join(separator);
}

/** Leaves URLs alone, and references such as ${env:HOME}, which Spark fills in. */
export function absolutePath(text: string): string {
  const path = text.trim();
  return path === "" || /^([/$]|[a-z][\w+.-]*:)/i.test(path) ? text : resolve(path);
}

/** Any property may name a file, as -Djava.security.krb5.conf does. One that is there counts. */
function absoluteProperties(options: string): string {
  return options.replaceAll(
    /(?<=^|\s)(-D[\w.-]+=)((?!\/)[\w/-]*[./][\w./-]*)(?=\s|$)/g,
    (whole, name: string, path: string) =>
      existsSync(path) ? quoteJavaOption(name + resolve(path)) : whole,
  );
}

/** Spark's launcher splits Java options as a shell would. */
export function quoteJavaOption(option: string): string {
  return `"${option.replaceAll(/["\\]/g, "\\$&")}"`;
}
