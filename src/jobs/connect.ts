import { hostname } from "node:os";
import { notify } from "../common/notices.js";
import { isLocalMaster } from "../common/spark-settings.js";
import { parseConnectionString, type ConnectionOptions } from "../connect/index.js";
import { isLoopback } from "../connect/loopback.js";
import { SparkSession, type SessionOptions } from "../dataframe/index.js";
import type { Tuning } from "../server/presets.js";
import { masking, type ServerControls } from "../server/progress.js";
import type { ServerInfo } from "../server/warm-server.js";

export interface ConnectOptions extends ConnectionOptions, Tuning, ServerControls {
  /** A connection string, or `local` or `local[N]` for a new server of this process's own. */
  readonly remote?: string;
  /** @internal A new server, if one is needed, will run only one job on a small input. */
  readonly isForSmallJob?: boolean;
}

/**
 * Opens a Spark session. Without a connection string it uses `SPARK_REMOTE`, else the server of
 * `sparkwright server start`, else a new local one, which ends with the session or the process and
 * keeps its tables. Without `onNotice`, notices become process warnings.
 *
 * @example
 * const spark = await connect("sc://localhost:15002");
 * console.log(await spark.range(10).count());
 * await spark.close();
 */
export function connect(remote?: string, options?: ConnectOptions): Promise<SparkSession>;
export function connect(options: ConnectOptions): Promise<SparkSession>;
export async function connect(
  first?: string | ConnectOptions,
  second: ConnectOptions = {},
): Promise<SparkSession> {
  const given = typeof first === "object" ? first : { ...second, remote: first ?? second.remote };
  const options = masking({ ...given, onNotice: given.onNotice ?? notify });
  const remote = namedRemote(options);

  if (remote !== undefined && isLocalMaster(remote)) return onNewServer(remote, options);
  const address = remote ?? (await warmServer())?.remote;
  if (address !== undefined) return onServer(address, options);

  const spark = await onNewServer("local[*]", options);
  const warehouse = await spark.conf.get("spark.sql.warehouse.dir");
  options.onNotice(
    `Started a local Spark, since no server was named and SPARK_REMOTE is not set. Tables are kept in ${warehouse}`,
  );
  return spark;
}

/** The server that the caller or the environment names, if either does. */
export function namedRemote({ remote }: ConnectOptions): string | undefined {
  return remote ?? (process.env.SPARK_REMOTE?.trim() || undefined);
}

async function warmServer(): Promise<ServerInfo | undefined> {
  return (await import("../server/warm-server.js")).serverStatus();
}

/** Whether this is the local server of `startServer`, found by itself or named by its address. */
async function isOurLocalServer(remote: string): Promise<boolean> {
  const { host, port } = parseConnectionString(remote);
  const warm = isLoopback(host) || host === hostname() ? await warmServer() : undefined;
  if (!warm || !isLocalMaster(warm.master)) return false;
  return parseConnectionString(warm.remote).port === port;
}

async function onServer(remote: string, options: ConnectOptions): Promise<SparkSession> {
  const workingFolder = (await isOurLocalServer(remote)) ? process.cwd() : undefined;
  const { token, headers, ca, signal, preset, conf, onNotice } = options;
  const session: SessionOptions = { token, headers, ca, signal, onNotice, workingFolder };
  const spark = await SparkSession.open(remote, session);
  if (preset === undefined && conf === undefined) return spark;
  try {
    const { applyTuning } = await import("../server/apply-tuning.js");
    await applyTuning(spark, { preset, conf, onNotice });
    return spark;
  } catch (error) {
    await spark.close();
    throw error;
  }
}

async function onNewServer(master: string, options: ConnectOptions): Promise<SparkSession> {
  const { preset, signal, onProgress, onNotice, isForSmallJob } = options;
  // The server has only this session, which must survive a notebook's idle hour.
  const conf = { "spark.connect.session.manager.defaultSessionTimeout": -1, ...options.conf };
  const { launchServer } = await import("../server/launch.js");
  const controls = { signal, onProgress, onNotice, isForSmallJob };
  const server = await launchServer({ master, preset, conf }, controls);

  const session: SessionOptions = {
    signal,
    onNotice,
    onClose: server.stop,
    workingFolder: process.cwd(),
  };
  try {
    return await SparkSession.open(server.remote, session);
  } catch (error) {
    await server.stop();
    throw error;
  }
}
