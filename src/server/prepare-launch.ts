import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../common/input-error.js";
import { rememberSecrets } from "../common/secrets.js";
import { isLoopback } from "../connect/loopback.js";
import { hasNoEffect, noEffectNotice } from "./compare-settings.js";
import { sparkEnvironment } from "./environment.js";
import { installSpark, plannedSpark } from "./install.js";
import { findJava, type Java } from "./java.js";
import { standaloneMasters } from "./launch-plan.js";
import { freePort, isListening, LOOPBACK } from "./network.js";
import { resolveTuning } from "./presets.js";
import type { ServerControls } from "./progress.js";
import { readProperties, type Settings } from "./properties.js";
import { ServerError } from "./server-error.js";
import { checkServerOptions, type ServerOptions } from "./server-options.js";
import { refuseReservedKeys } from "./settings.js";
import { readSparkHome, type SparkHome } from "./spark-home.js";
import { checkClusterMode, hadoopConfDir } from "./yarn.js";

/** What a server is started from. */
export interface Preparation {
  readonly spark: SparkHome;
  readonly java: Java;
  readonly env: NodeJS.ProcessEnv;
  /** The preset and the single settings. */
  readonly tuning: Settings;
  /** The installation's own `spark-defaults.conf`. */
  readonly site: Settings;
  readonly port: number;
  readonly hasHive: boolean;
}

/** Checks the options and this machine, and only then fetches Spark if need be, which is slow. */
export async function prepareLaunch(
  options: ServerOptions,
  controls: ServerControls,
): Promise<Preparation> {
  checkServerOptions(options);
  if (process.platform === "win32") {
    throw new ServerError("Spark cannot be started on Windows: use WSL, or connect to a server");
  }
  const tuning = await resolveTuning(options, controls);
  refuseReservedKeys(tuning);
  const idle = Object.keys(tuning).filter((key) => hasNoEffect(key, options.master));
  if (idle.length > 0) controls.onNotice?.(noEffectNotice(idle));
  const planned = await plannedSpark(controls);
  const env = await sparkEnvironment(planned.home);
  if (options.master === "yarn") hadoopConfDir(env);
  await checkStandaloneMaster(options.master);
  const java = await findJava(planned.version, env);

  const spark =
    (await readSparkHome(planned.home)) ?? (await installSpark(planned.version, controls));
  const { deployMode, listen = LOOPBACK } = options;
  if (deployMode === "cluster") checkClusterMode(spark);
  if (!isLoopback(listen)) {
    controls.onNotice?.(
      `Other machines can reach the server on ${listen}. It asks for a token, but Spark has no ` +
        "TLS: keep it to a trusted network, or put a TLS proxy in front",
    );
  }
  // In cluster mode the port is on a node yet to be chosen, where it cannot be tried.
  const port =
    deployMode === "cluster"
      ? (options.port ?? (await freePort()))
      : await freePort(listen, options.port);
  const site = await readSiteDefaults(spark, env);
  rememberSecrets(site);
  const hasHive = (await readdir(join(spark.home, "jars"))).some((jar) =>
    jar.startsWith("spark-hive_"),
  );
  return { spark, java, env, tuning, site, port, hasHive };
}

/** Spark itself would try for a minute. */
async function checkStandaloneMaster(master = ""): Promise<void> {
  const answers = await Promise.all(
    standaloneMasters(master).map(({ host, port }) => isListening(host, port)),
  );
  if (answers.length > 0 && !answers.includes(true)) {
    throw new InputError(`No Spark master answers at ${master}`);
  }
}

/** `spark-submit` skips this file when it is given one of ours. */
async function readSiteDefaults({ home }: SparkHome, env: NodeJS.ProcessEnv): Promise<Settings> {
  const file = join(env.SPARK_CONF_DIR || join(home, "conf"), "spark-defaults.conf");
  return readProperties(file).catch((error: unknown) => {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return {};
    throw error;
  });
}
