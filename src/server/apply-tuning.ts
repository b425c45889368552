import type { SparkSession } from "../dataframe/index.js";
import {
  compareSettings,
  noEffectNotice,
  notAppliedNotice,
  restartFlags,
  type SettingCheck,
} from "./compare-settings.js";
import { resolveTuning, type Tuning } from "./presets.js";
import type { ServerControls } from "./progress.js";

/** What became of the settings that were asked of a running server. */
export interface TuningResult {
  /** The keys that now have the wanted value, whether they were changed or had it already. */
  readonly inEffect: readonly string[];
  readonly notInEffect: readonly SettingCheck[];
  /** For the server's administrator: the `spark-submit` flags that would set the rest. */
  readonly restartFlags: string;
}

/** Sets what a session can set, and reports what it cannot. Other sessions are not affected. */
export async function applyTuning(
  spark: SparkSession,
  { onNotice, ...tuning }: Tuning & Pick<ServerControls, "onNotice">,
): Promise<TuningResult> {
  const settings = await resolveTuning(tuning, { onNotice });
  const checks = await compareSettings(spark, settings);
  const having = (...states: SettingCheck["state"][]): SettingCheck[] =>
    checks.filter(({ state }) => states.includes(state));

  await spark.conf.set(
    Object.fromEntries(having("settable").map(({ key }) => [key, settings[key]])),
  );

  const flags = restartFlags(checks);
  const idle = having("noEffect").map(({ key }) => key);
  if (flags) onNotice?.(notAppliedNotice(checks));
  if (idle.length > 0) onNotice?.(noEffectNotice(idle));
  return {
    inEffect: having("same", "settable").map(({ key }) => key),
    notInEffect: having("startOnly", "noEffect"),
    restartFlags: flags,
  };
}
