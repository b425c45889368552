import { InputError } from "../common/input-error.js";
import { causeOf } from "../common/wording.js";
import type { SparkSession } from "../dataframe/index.js";
import { probeKernel } from "../ml/engine/probe.js";
import { compareSettings, restartFlags, type SettingCheck } from "../server/compare-settings.js";
import { sparkEnvironment } from "../server/environment.js";
import { findSpark, plannedSpark } from "../server/install.js";
import { findJava } from "../server/java.js";
import { resolveTuning } from "../server/presets.js";
import type { Settings } from "../server/properties.js";
import { serverStatus } from "../server/warm-server.js";
import { connect, namedRemote, type ConnectOptions } from "./connect.js";

/** What a check found, or why it failed. */
export type Finding<Facts> = ({ ok: true } & Facts) | { ok: false; problem: string };

export interface Diagnosis {
  /** False when no server can be used. */
  readonly ok: boolean;
  readonly node: string;
  /** Java and Spark on this machine are needed only to start a server here. */
  readonly java: Finding<{ version: string; home: string }>;
  readonly spark?: { version: string; home: string };
  /** Absent when none runs, and Spark would first have to be fetched. */
  readonly server?: Finding<{ address: string; version: string; master: string }>;
  /** `lanes` is the number of doubles that the executors handle in one instruction. */
  readonly kernel?: Finding<{ simd: boolean; lanes: number }>;
  /** Present when a preset or settings were given, which are compared and not applied. */
  readonly tuning?: { settings: readonly SettingCheck[]; restartFlags: string };
}

/** Checks this machine, and the server that `connect` would use with these options. */
export async function doctor(options: ConnectOptions = {}): Promise<Diagnosis> {
  const { preset, conf, ...connection } = options;
  const wanted = await resolveTuning({ preset, conf }, options);
  const java = await attempt(options, async () => {
    const spark = await plannedSpark();
    const { version, home } = await findJava(spark.version, await sparkEnvironment(spark.home));
    return { version, home };
  });
  const machine = { node: process.versions.node, java, spark: await findSpark() };

  const hasServer = namedRemote(options) !== undefined || (await serverStatus()) !== undefined;
  if (!hasServer && !(java.ok && machine.spark)) return { ok: java.ok, ...machine };

  const opened = await attempt(options, async () => ({ session: await connect(connection) }));
  if (!opened.ok) return { ok: false, ...machine, server: opened };
  try {
    return { ok: true, ...machine, ...(await examine(opened.session, wanted, options)) };
  } finally {
    await opened.session.close();
  }
}

async function examine(
  session: SparkSession,
  wanted: Settings,
  options: ConnectOptions,
): Promise<Pick<Diagnosis, "server" | "kernel" | "tuning">> {
  const { signal, onProgress } = options;
  const master = await session.conf.get("spark.master", "unknown");
  const settings = await compareSettings(session, wanted);
  onProgress?.({ message: "Trying the kernel on the executors" });
  return {
    server: { ok: true, address: session.address, version: session.version(), master },
    kernel: await attempt(options, () => probeKernel(session, { signal: withPatience(signal) })),
    tuning: settings.length > 0 ? { settings, restartFlags: restartFlags(settings) } : undefined,
  };
}

const KERNEL_PATIENCE_SECONDS = 120;

/** A server that has been given no executors would otherwise keep the probe waiting for ever. */
function withPatience(signal: AbortSignal | undefined): AbortSignal {
  const patience = new AbortController();
  const reason = new Error(`No executor ran a task within ${KERNEL_PATIENCE_SECONDS} s`);
  setTimeout(() => patience.abort(reason), KERNEL_PATIENCE_SECONDS * 1000).unref();
  return signal ? AbortSignal.any([signal, patience.signal]) : patience.signal;
}

/** A failed check is a finding. Bad options and an abort are still thrown. */
async function attempt<Facts>(
  { signal }: ConnectOptions,
  check: () => Promise<Facts>,
): Promise<Finding<Facts>> {
  try {
    return { ok: true, ...(await check()) };
  } catch (error) {
    if (signal?.aborted || error instanceof InputError) throw error;
    return { ok: false, problem: causeOf(error) };
  }
}
