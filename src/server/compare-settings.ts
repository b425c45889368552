import { MASK, maskSetting } from "../common/secrets.js";
import { shellWord } from "../common/shell-word.js";
import { isLocalMaster } from "../common/spark-settings.js";
import type { SparkSession } from "../dataframe/index.js";
import type { Settings } from "./properties.js";

const OWN_KEYS = "spark.sparkwright.";
const SWITCH_OR_AMOUNT = /^(true|false|\d{1,4}(\.\d+)?[a-z]{0,3})$/i;
const SIZE = /^(\d+)([kmgt]?)b?$/i;

/** How one wanted setting stands on a running server. Secrets in its values are masked. */
export interface SettingCheck {
  readonly key: string;
  readonly wanted: string;
  /** Undefined when the key is not set and its default is not known. */
  readonly actual?: string;
  /**
   * - `same`: the server has this value.
   * - `settable`: it differs, and a session can change it.
   * - `startOnly`: it differs, and only a new start of the server can change it.
   * - `noEffect`: it is for executors, and the server runs in local mode.
   */
  readonly state: "same" | "settable" | "startOnly" | "noEffect";
}

/** Compares settings with those of a session, and changes nothing. */
export async function compareSettings(
  spark: SparkSession,
  settings: Settings,
): Promise<SettingCheck[]> {
  const master = await spark.conf.get("spark.master");
  const defaults = startDefaults(spark.version());

  const check = async ([key, wanted]: [string, string]): Promise<SettingCheck> => {
    if (hasNoEffect(key, master ?? "unknown")) return { key, wanted, state: "noEffect" };
    const actual = (await spark.conf.get(key)) ?? defaults[key];
    if (actual !== undefined && normalise(actual) === normalise(wanted)) {
      return { key, wanted, actual, state: "same" };
    }
    // A set that succeeds proves nothing: Spark also stores keys that it never reads.
    const settable = key.startsWith(OWN_KEYS) || (await spark.conf.isModifiable(key));
    return { key, wanted, actual, state: settable ? "settable" : "startOnly" };
  };
  const checks = await Promise.all(Object.entries(settings).map(check));
  return checks.map((one) => ({
    ...one,
    wanted: maskSetting(one.key, one.wanted),
    ...(one.actual !== undefined && { actual: maskSetting(one.key, one.actual) }),
  }));
}

/** In local mode the driver does the executors' work, with its own memory and cores. */
export function hasNoEffect(key: string, master = "local"): boolean {
  return isLocalMaster(master) && /^spark\.executor\.(memory|cores|instances|extraJava)/.test(key);
}

export function noEffectNotice(keys: readonly string[]): string {
  return `A local server has no executors, so this has no effect: ${keys.join(", ")}`;
}

/** The `spark-submit` flags that would give a server the start-only settings that it lacks. */
export function restartFlags(checks: readonly SettingCheck[]): string {
  return checks
    .filter(({ state }) => state === "startOnly")
    .map(({ key, wanted }) => `--conf ${shellWord(`${key}=${wanted}`)}`)
    .join(" ");
}

/** A notice comes unasked and ends up in logs, and any key of the user's may carry a secret. */
export function notAppliedNotice(checks: readonly SettingCheck[]): string {
  const shown = checks.map((check) => {
    const isHarmless = check.key in startDefaults("") || SWITCH_OR_AMOUNT.test(check.wanted);
    return isHarmless ? check : { ...check, wanted: MASK };
  });
  return `Not applied, since only a start of the server can set them: ${restartFlags(shown)}`;
}

/** A session cannot read the defaults of Spark's core. These are those of the presets' keys. */
function startDefaults(version: string): Partial<Settings> {
  return {
    "spark.executor.memory": "1g",
    "spark.memory.fraction": "0.6",
    "spark.memory.storageFraction": "0.5",
    "spark.rdd.compress": String(!/^4\.[012]\./.test(version)),
    "spark.serializer": "org.apache.spark.serializer.JavaSerializer",
    "spark.shuffle.compress": "true",
    "spark.shuffle.spill.compress": "true",
  };
}

/** Makes 2g equal 2048m, 0.5 equal .50, and TRUE equal true. */
function normalise(value: string): string | number {
  const size = SIZE.exec(value);
  if (size)
    return Number(size[1]) * 1024 ** ["", "k", "m", "g", "t"].indexOf(size[2].toLowerCase());
  if (/^(true|false)$/i.test(value)) return value.toLowerCase();
  return /^\d*\.\d+$/.test(value) ? Number(value) : value;
}
