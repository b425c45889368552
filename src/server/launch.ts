import { mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { maskSecrets } from "../common/secrets.js";
import { awaitServer } from "./await-server.js";
import { stateFolder } from "./folders.js";
import { unsupportedJavaHint } from "./java.js";
import { connectionString, planLaunch } from "./launch-plan.js";
import { prepareLaunch, type Preparation } from "./prepare-launch.js";
import type { ServerControls } from "./progress.js";
import { writeProperties } from "./properties.js";
import { archiveLoadedClasses, withQuickStart } from "./quick-start.js";
import { ServerError } from "./server-error.js";
import { serverLogSettings } from "./server-log.js";
import { managerOf, type ServerOptions } from "./server-options.js";
import type { SparkHome } from "./spark-home.js";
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
  const preparation = await prepareLaunch(options, controls);
  const { spark, java, port } = preparation;
  controls.signal?.throwIfAborted();
  controls.onProgress?.({ message: `Starting Spark ${spark.version}` });

  // Spark would make it for its tables, and let everybody read it.
  await mkdir(stateFolder(), { recursive: true, mode: 0o700 }).catch(() => undefined);
  const scratchFolder = await mkdtemp(resolve(tmpdir(), SCRATCH_PREFIX));
  const { cwd, logFile = join(scratchFolder, "server.log") } = controls;
  let submit: TetheredProcess | undefined;
  const stopSubmit = async (): Promise<void> => {
    await submit?.stop();
    await rm(scratchFolder, { recursive: true, force: true, maxRetries: 3 });
  };

  try {
    const plan = await withQuickStart(
      planLaunch(spark, { ...preparation, options, scratchFolder }),
      { spark, java, scratchFolder, isForSmallJob: controls.isForSmallJob },
    );
    await writeProperties(plan.settingsFile, plan.settings);
    await writeProperties(plan.logSettingsFile, serverLogSettings());
    submit = await startTethered(plan.program, plan.args, {
      env: plan.env,
      cwd,
      logFile,
      graceSeconds: GRACE_SECONDS[managerOf(options.master)],
      scratchFolder,
    });
    const host = await awaitServer({ submit, options, port, logFile }, controls);
    const application = await submittedApplication(preparation, logFile);
    const remote = connectionString(host, port, plan.token);
    const stop = async (): Promise<void> => {
      await archiveLoadedClasses(scratchFolder);
      await stopSubmit();
      if (application && options.deployMode === "cluster") await yarn.killApplication(application);
    };
    return { remote, host, port, spark, submit, scratchFolder, logFile, application, stop };
  } catch (error) {
    const application = await submittedApplication(preparation, logFile);
    const hint = unsupportedJavaHint(spark.version, java);
    const explained =
      error instanceof ServerError ? await explainFailure(error, hint, logFile) : error;
    await stopSubmit();
    if (application) {
      await yarn.killApplication(application).catch((failure: unknown) => {
        controls.onNotice?.((failure as Error).message);
      });
    }
    throw explained;
  }
}

async function submittedApplication(
  { spark, env, site, tuning }: Preparation,
  logFile: string,
): Promise<yarn.YarnApplication | undefined> {
  const { applicationId } = yarn.readYarnReport(await readFile(logFile, "utf8").catch(() => ""));
  if (applicationId === undefined) return undefined;
  return {
    id: applicationId,
    sparkHome: spark.home,
    hadoopConfDir: yarn.hadoopConfDir(env),
    login: yarn.loginOf({ ...site, ...tuning }, env),
  };
}

/** Copies the log out of the scratch folder, which is about to go, and names it in the error. */
async function explainFailure(
  error: ServerError,
  hint: string | undefined,
  logFile: string,
): Promise<ServerError> {
  const message = hint === undefined ? error.message : `${error.message}. ${hint}`;
  const kept = join(stateFolder(), "failed-start.log");
  try {
    // What ends a start is printed by the JVM itself, past the masking in the log's settings.
    await writeFile(kept, maskSecrets(await readFile(logFile, "utf8")), { mode: 0o600 });
    return new ServerError(`${message} (log: ${kept})`);
  } catch {
    return new ServerError(message);
  }
}
