import { mkdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../common/input-error.js";
import { stateFolder } from "./folders.js";
import { GRACE_SECONDS, launchServer } from "./launch.js";
import { withLock } from "./lock.js";
import { isListening, LOOPBACK } from "./network.js";
import { masking, type ServerControls } from "./progress.js";
import { archiveLoadedClasses } from "./quick-start.js";
import { endProcess, isAlive } from "./recorded-process.js";
import { checkServerOptions, managerOf, type ServerOptions } from "./server-options.js";
import {
  readRecord,
  recordFile,
  removeRecord,
  writeRecord,
  type ServerRecord,
} from "./server-record.js";
import { killApplication } from "./yarn.js";

const DEFAULTS = { master: "local[*]", deployMode: "client", listen: LOOPBACK } as const;

/** The server that is kept running between programs. */
export interface ServerInfo {
  /** The whole connection string. It holds the token, so treat it as a secret. */
  readonly remote: string;
  readonly master: string;
  readonly deployMode: "client" | "cluster";
  readonly sparkVersion: string;
  readonly preset?: string;
  /** Absent in cluster mode, where the server runs on a node of the cluster. */
  readonly pid?: number;
  /** Present on YARN. */
  readonly applicationId?: string;
  readonly logFile: string;
  /** In ISO 8601. */
  readonly startedAt: string;
}

/**
 * Starts a server that outlives this process, and that `connect()` then finds. If one is already
 * running with these options, gives that one.
 */
export async function startServer(
  request: ServerOptions & ServerControls = {},
): Promise<ServerInfo> {
  const { signal, onProgress, onNotice, ...options } = request;
  const controls = masking({ signal, onProgress, onNotice });
  checkServerOptions(options);

  return exclusively(controls, async () => {
    const existing = await readRecord();
    if (existing && (await isRunning(existing))) {
      checkSameOptions(existing, options);
      onNotice?.("The server is already running");
      return describe(existing);
    }
    if (existing) await dismantle(existing, controls);
    return describe(await launchAndRecord(options, controls));
  });
}

/** Gives the server that `startServer` started, or undefined if none is running. */
export async function serverStatus(): Promise<ServerInfo | undefined> {
  const record = await readRecord();
  return record && (await isRunning(record)) ? describe(record) : undefined;
}

/** Stops that server, and on YARN its application. Gives what it stopped, if anything. */
export async function stopServer(controls: ServerControls = {}): Promise<ServerInfo | undefined> {
  return exclusively(controls, async () => {
    const record = await readRecord();
    if (!record) return undefined;
    const running = await isRunning(record);
    await dismantle(record, masking(controls));
    return running ? describe(record) : undefined;
  });
}

async function exclusively<Result>(
  controls: ServerControls,
  work: () => Promise<Result>,
): Promise<Result> {
  await mkdir(stateFolder(), { recursive: true, mode: 0o700 });
  const waitingMessage = "Waiting for another process that is starting or stopping the server";
  return withLock(recordFile(), { ...controls, waitingMessage }, work);
}

async function launchAndRecord(
  options: ServerOptions,
  controls: ServerControls,
): Promise<ServerRecord> {
  const logFile = join(stateFolder(), "server.log");
  // The caller's folder may be gone long before the server is.
  const server = await launchServer(options, { ...controls, cwd: stateFolder(), logFile });
  const { remote, host, port, scratchFolder, application, submit } = server;
  const runsHere = options.deployMode !== "cluster";
  const record = {
    remote,
    host,
    port,
    options,
    sparkVersion: server.spark.version,
    startedAt: new Date().toISOString(),
    logFile,
    scratchFolder,
    pid: runsHere ? submit.pid : undefined,
    application,
  };
  try {
    await writeRecord(record);
  } catch (error) {
    await server.stop();
    throw error;
  }
  // In cluster mode, spark-submit only watches the application.
  if (runsHere) submit.release();
  else await submit.stop();
  return record;
}

async function isRunning(record: ServerRecord): Promise<boolean> {
  const exists = record.options.deployMode === "cluster" || (await isAlive(record));
  return exists && isListening(record.host, record.port);
}

/** Ends whatever is left of a server, running or not, and forgets it. */
async function dismantle(record: ServerRecord, { onNotice }: ServerControls): Promise<void> {
  const { options, application } = record;
  await endProcess(record, GRACE_SECONDS[managerOf(options.master)]);
  if (application && options.deployMode === "cluster") {
    await killApplication(application).catch(async (error: unknown) => {
      // The record of a cluster that no longer exists must not block every later start.
      if (await isRunning(record)) throw error;
      onNotice?.((error as Error).message);
    });
  }
  await archiveLoadedClasses(record.scratchFolder);
  await rm(record.scratchFolder, { recursive: true, force: true, maxRetries: 3 });
  await removeRecord();
}

function checkSameOptions({ options, port }: ServerRecord, wanted: ServerOptions): void {
  const actual: Record<string, unknown> = { ...DEFAULTS, ...options, port };
  const different = Object.entries({ ...wanted, timeout: undefined }).find(
    ([name, value]) => value !== undefined && comparable(value) !== comparable(actual[name]),
  );
  if (different) {
    throw new InputError(
      `A server with another ${different[0]} is already running: ` +
        "end it first with `sparkwright server stop`",
    );
  }
}

/** Settings reach Spark as text and in no order, so neither their types nor their order count. */
function comparable(option: unknown): unknown {
  if (typeof option !== "object" || option === null) return option;
  const settings = Object.entries(option).map(([key, value]) => `${key}=${String(value)}`);
  return JSON.stringify(settings.sort());
}

function describe(record: ServerRecord): ServerInfo {
  const { remote, options, sparkVersion, pid, application, logFile, startedAt } = record;
  const { master = DEFAULTS.master, deployMode = DEFAULTS.deployMode, preset } = options;
  const applicationId = application?.id;
  return {
    remote,
    master,
    deployMode,
    sparkVersion,
    preset,
    pid,
    applicationId,
    logFile,
    startedAt,
  };
}
