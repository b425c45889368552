import { availableParallelism, totalmem } from "node:os";
import { InputError } from "../common/input-error.js";
import { keptTables } from "./kept-tables.js";
import { JAVA_OPTION_VARIABLES } from "./local-paths.js";
import { LOOPBACK } from "./network.js";
import type { Settings } from "./properties.js";
import { managerOf, type ServerOptions } from "./server-options.js";

const MIB = 2 ** 20;
const LEAST_HEAP_MIB = 512;
/** A larger heap needs 64-bit references, and so holds less. */
const MOST_HEAP_MIB = 31 * 1024;
const YOUNG_MIB_PER_CORE = 512;

/** Keys that decide who can reach the server, each with what to do instead of setting it. */
const RESERVED_KEYS: Settings = {
  "spark.master": "use the option master",
  "spark.remote": "use the option master",
  "spark.submit.deployMode": "use the option for the deploy mode",
  "spark.connect.grpc.binding.address": "use the option listen",
  "spark.connect.grpc.binding.port": "use the option port",
  "spark.connect.authenticate.token": "each server gets a random token",
};

export interface SettingsSources {
  readonly options: ServerOptions;
  /** The preset and the single settings. */
  readonly tuning: Settings;
  /** The installation's own `spark-defaults.conf`. */
  readonly site: Settings;
  /** The variables of `sparkEnvironment`. */
  readonly env: NodeJS.ProcessEnv;
  readonly port: number;
  readonly token: string;
  readonly scratchFolder: string;
  /** Whether this Spark was built with Hive, as every download is. */
  readonly hasHive?: boolean;
}

/** All settings of a server. Later sources win: our defaults, the site, the tuning, the options. */
export function serverSettings(sources: SettingsSources): Settings {
  const { options, tuning, env, port, token, scratchFolder, hasHive = false } = sources;
  const { master = "local[*]", deployMode = "client", listen = LOOPBACK } = options;
  const local = managerOf(master) === "local";
  const chosen = { ...siteSettings(sources), ...tuning, ...resources(options) };

  return {
    "spark.app.name": "Sparkwright",
    "spark.ui.enabled": "false",
    ...(local && localDefaults(master, chosen, env)),
    ...(local && keptTables(chosen, scratchFolder, hasHive)),
    // A second attempt would run on another host, where no client looks for it.
    ...(deployMode === "cluster" && { "spark.yarn.maxAppAttempts": "1" }),
    ...chosen,
    ...(local && { "spark.driver.host": LOOPBACK, "spark.driver.bindAddress": LOOPBACK }),
    ...(deployMode === "cluster" && {
      // Not a variable: YARN copies each container's start script, with all of those, into its logs.
      "spark.connect.authenticate.token": token,
      // Spark's own logs and its UI leave out the settings that this matches.
      ...("spark.redaction.regex" in chosen && {
        "spark.redaction.regex": `${chosen["spark.redaction.regex"]}|authenticate[.]token`,
      }),
      "spark.yarn.submit.waitAppCompletion": "true",
    }),
    "spark.master": master,
    // A site may have chosen "connect" for its shells, which makes spark-submit a client.
    "spark.api.mode": "classic",
    "spark.submit.deployMode": deployMode,
    "spark.connect.grpc.binding.address": listen,
    "spark.connect.grpc.binding.port": String(port),
  };
}

export function refuseReservedKeys(tuning: Settings): void {
  const key = Object.keys(RESERVED_KEYS).find((reserved) => reserved in tuning);
  if (key) throw new InputError(`${key} cannot be given as a setting: ${RESERVED_KEYS[key]}`);
}

/** The site's settings, with the heap that Spark would choose among them and its variables. */
function siteSettings({ site, env, options }: SettingsSources): Settings {
  const allowed = Object.entries(site).filter(([key]) => !(key in RESERVED_KEYS));
  const daemon = options.deployMode === "cluster" ? undefined : env.SPARK_DAEMON_MEMORY;
  const heap = daemon || site["spark.driver.memory"] || env.SPARK_DRIVER_MEMORY;
  return { ...Object.fromEntries(allowed), ...(heap && { "spark.driver.memory": heap }) };
}

function resources(options: ServerOptions): Settings {
  const { master, numExecutors, executorCores } = options;
  // A standalone master hands out cores, not executors.
  const byCores = managerOf(master) === "standalone" && numExecutors !== undefined;
  const coresEach = byCores ? (executorCores ?? 1) : executorCores;
  const values = {
    "spark.yarn.queue": options.queue,
    "spark.executor.instances": byCores ? undefined : numExecutors,
    "spark.cores.max": byCores ? numExecutors * (executorCores ?? 1) : undefined,
    "spark.executor.cores": coresEach,
    "spark.executor.memory": options.executorMemory,
    "spark.driver.memory": options.driverMemory,
  };
  const given = Object.entries(values).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([key, value]) => [key, String(value)]));
}

function localDefaults(master: string, chosen: Settings, env: NodeJS.ProcessEnv): Settings {
  const cores = Number(/\d+/.exec(master.split(",")[0])?.[0] ?? availableParallelism());
  return {
    "spark.driver.memory": `${defaultHeapMib()}m`,
    "spark.driver.maxResultSize": "0",
    "spark.driver.defaultJavaOptions": javaOptions(chosen, env, cores).join(" "),
    "spark.sql.shuffle.partitions": String(cores),
    // With no network to cross, packing a shuffle takes more time than it saves.
    "spark.shuffle.compress": "false",
    // Each query is described for the UI, even when that is off, and the usual form is slow.
    "spark.sql.ui.explainMode": "simple",
    "spark.connect.progress.reportInterval": "500ms",
    // The token guards only the Connect port. This guards the driver's others from local users.
    "spark.authenticate": "true",
  };
}

function defaultHeapMib(): number {
  // A container's limit, where there is one, is less than the machine's memory.
  const bytes = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.max(LEAST_HEAP_MIB, Math.min(MOST_HEAP_MIB, Math.floor(bytes / MIB / 2)));
}

function javaOptions(chosen: Settings, env: NodeJS.ProcessEnv, cores: number): string[] {
  const variables = JAVA_OPTION_VARIABLES.map((name) => env[name]);
  const userOptions = [chosen["spark.driver.extraJavaOptions"], ...variables].join(" ");
  const youngMib = YOUNG_MIB_PER_CORE * cores;
  const isOurHeap =
    !("spark.driver.memory" in chosen) && !/-Xm[ns]|New(Size|Ratio)/.test(userOptions);
  const limitsYoung = isOurHeap && youngMib < defaultHeapMib() / 3;
  return [
    // Batch work wants throughput, not short pauses. A JVM that is given two collectors fails.
    ...(/\+Use\w+GC\b/.test(userOptions) ? [] : ["-XX:+UseParallelGC"]),
    // New objects would spread over a third of the heap, and each page is slow when first touched.
    ...(limitsYoung ? [`-XX:MaxNewSize=${youngMib}m`] : []),
    // Otherwise loading Spark's classes sets off several full collections.
    "-XX:MetaspaceSize=256m",
    // Each session brings new classes, and a filling cache makes the JVM discard compiled code.
    "-XX:ReservedCodeCacheSize=768m",
    // The deepest plan that Spark accepts can overflow the usual stack of 1 MB.
    "-Xss4m",
    // Passes stream through the heap, which small pages make slow, most of all in a VM.
    ...(process.platform === "linux" ? ["-XX:+UseTransparentHugePages"] : []),
  ];
}
