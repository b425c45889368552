import { copyFile, mkdir, mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { InputError } from "../common/input-error.js";
import { isLoopback } from "../connect/loopback.js";
import { awaitServer } from "./await-server.js";
import { hasNoEffect, noEffectNotice } from "./compare-settings.js";
import { sparkEnvironment } from "./environment.js";
import { stateFolder } from "./folders.js";
import { installSpark, plannedSpark } from "./install.js";
import { findJava, javaDoubt, type Java } from "./java.js";
import { connectionString, planLaunch, standaloneMasters } from "./launch-plan.js";
import { freePort, isListening, LOOPBACK } from "./network.js";
import { resolveTuning } from "./presets.js";
import type { ServerControls } from "./progress.js";
import { readProperties, writeProperties, type Settings } from "./properties.js";
import { archiveLoadedClasses, withQuickStart } from "./quick-start.js";
import { ServerError } from "./server-error.js";
import { LOG_SETTINGS } from "./server-log.js";
import { checkServerOptions, managerOf, type ServerOptions } from "./server-options.js";
import { refuseReservedKeys } from "./settings.js";
import { readSparkHome, type SparkHome } from "./spark-home.js";
import { startTethered, type TetheredProcess } from "./tethered-process.js";
import * as yarn from "./yarn.js";

export const SCRATCH_PREFIX = "sparkwright-server-";
/** A driver on a cluster must sign off. A local one has nothing but its scratch folder. */
export const GRACE_SECONDS = { local: 0, standalone: 30, yarn: 30 } as const;

/** A server that ends with this process, unless `submit` is released. */
export interface LaunchedServer {
  readonly remote: string;
  readonly host: string;
  readonly port: number;
  readonly spark: SparkHome;
  readonly submit: TetheredProcess;
  readonly scratchFolder: string;
  readonly logFile: string;
  readonly application?: yarn.YarnApplication;
  readonly stop: () => Promise<void>;
}

export interface LaunchControls extends ServerControls {
  /** The server's working folder and log. By default, this process's folder and a scratch file. */
  readonly cwd?: string;
  readonly logFile?: string;
  /** The server is for one job on a small input, and is tuned to start soon rather than run fast. */
  readonly isForSmallJob?: boolean;
}

/** Starts a Spark Connect server, and waits until it answers. A failure leaves nothing running. */
export async function launchServer(
  options: ServerOptions = {},
  controls: LaunchControls = {},
): Promise<LaunchedServer> {
  const { spark, java, env, tuning, site, port } = await prepare(options, controls);
  controls.signal?.throwIfAborted();
  controls.onProgress?.({ message: `Starting Spark ${spark.version}` });

  const scratchFolder = await mkdtemp(resolve(tmpdir(), SCRATCH_PREFIX));
  const { cwd, logFile = join(scratchFolder, "server.log") } = controls;
  let submit: TetheredProcess | undefined;
  const stopSubmit = async (): Promise<void> => {
    await submit?.stop();
    await rm(scratchFolder, { recursive: true, force: true, maxRetries: 3 });
  };

  try {
    const plan = await withQuickStart(
      planLaunch(spark, { options, tuning, site, env, port, scratchFolder }),
      { spark, java, scratchFolder, isForSmallJob: controls.isForSmallJob },
    );
    await writeProperties(plan.settingsFile, plan.settings);
    await writeProperties(plan.logSettingsFile, LOG_SETTINGS);
    submit = await startTethered(plan.program, plan.args, {
      env: plan.env,
      cwd,
      logFile,
      graceSeconds: GRACE_SECONDS[managerOf(options.master)],
      scratchFolder,
    });
    const host = await awaitServer({ submit, options, port, logFile }, controls);
    const application = await submittedApplication(spark, env, logFile);
    const remote = connectionString(host, port, plan.token);
    const stop = async (): Promise<void> => {
      await archiveLoadedClasses(scratchFolder);
      await stopSubmit();
      if (application && options.deployMode === "cluster") await yarn.killApplication(application);
    };
    return { remote, host, port, spark, submit, scratchFolder, logFile, application, stop };
  } catch (error) {
    const application = await submittedApplication(spark, env, logFile);
    const doubt = javaDoubt(spark.version, java);
    const explained =
      error instanceof ServerError ? await explainFailure(error, doubt, logFile) : error;
    await stopSubmit();
    if (application) {
      await yarn.killApplication(application).catch((failure: unknown) => {
        controls.onNotice?.((failure as Error).message);
      });
    }
    throw explained;
  }
}

interface Preparation {
  readonly spark: SparkHome;
  readonly java: Java;
  readonly env: NodeJS.ProcessEnv;
  readonly tuning: Settings;
  readonly site: Settings;
  readonly port: number;
}

/** Makes the quick checks before the slow fetch. */
async function prepare(options: ServerOptions, controls: ServerControls): Promise<Preparation> {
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
  if (options.master === "yarn") yarn.hadoopConfDir(env);
  await checkStandaloneMaster(options.master);
  const java = await findJava(planned.version, env);

  const spark =
    (await readSparkHome(planned.home)) ?? (await installSpark(planned.version, controls));
  const { deployMode, listen = LOOPBACK } = options;
  if (deployMode === "cluster") yarn.checkClusterMode(spark);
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
  return { spark, java, env, tuning, site: await readSiteDefaults(spark, env), port };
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

async function submittedApplication(
  spark: SparkHome,
  env: NodeJS.ProcessEnv,
  logFile: string,
): Promise<yarn.YarnApplication | undefined> {
  const { applicationId } = yarn.readYarnReport(await readFile(logFile, "utf8").catch(() => ""));
  if (applicationId === undefined) return undefined;
  return { id: applicationId, sparkHome: spark.home, hadoopConfDir: yarn.hadoopConfDir(env) };
}

/** Saves the log from the scratch folder's fate, and names it in the error. */
async function explainFailure(
  error: ServerError,
  doubt: string | undefined,
  logFile: string,
): Promise<ServerError> {
  const message = doubt === undefined ? error.message : `${error.message}. ${doubt}`;
  const kept = join(stateFolder(), "failed-start.log");
  try {
    await mkdir(stateFolder(), { recursive: true, mode: 0o700 });
    await copyFile(logFile, kept);
    return new ServerError(`${message} (log: ${kept})`);
  } catch {
    return new ServerError(message);
  }
}
