import { InputError } from "../common/input-error.js";
import { packageFiles } from "../common/package-files.js";
import { rememberSecrets } from "../common/secrets.js";
import { quote } from "../common/wording.js";
import { StorageLevel } from "../dataframe/plan/storage-level.js";
import { translateLegacyKeys } from "../common/legacy-keys.js";
import type { ServerControls } from "./progress.js";
import { parseProperties, readProperties, type Settings } from "./properties.js";

const PRESET_PATH = /^spark-conf\/(.+)\.conf$/;
const STORAGE_LEVEL_KEY = "spark.sparkwright.storageLevel";

/** Spark settings to run with. */
export interface Tuning {
  /** The name of a preset, or the path of a file in the format of `spark-defaults.conf`. */
  readonly preset?: string;
  /** Single settings, which win over the preset's. */
  readonly conf?: Readonly<Record<string, string | number | boolean>>;
}

/** The names of the presets in the package's `spark-conf` folder. */
export async function presetNames(): Promise<string[]> {
  const paths = Object.keys(await packageFiles());
  return paths.flatMap((path) => PRESET_PATH.exec(path)?.[1] ?? []).sort();
}

/** Gives the settings of a preset and of `conf` together, in today's keys. */
export async function resolveTuning(
  { preset, conf = {} }: Tuning,
  { onNotice }: ServerControls = {},
): Promise<Settings> {
  const single = Object.fromEntries(
    Object.entries(conf).map(([key, value]) => [key, String(value)]),
  );
  const settings = {
    ...(preset !== undefined && translateLegacyKeys(await readPreset(preset), onNotice)),
    ...translateLegacyKeys(single, onNotice),
  };
  rememberSecrets(settings);
  checkSettings(settings);
  return settings;
}

function checkSettings(settings: Settings): void {
  const stranger = Object.keys(settings).find((key) => !key.startsWith("spark."));
  if (stranger !== undefined) {
    throw new InputError(`A Spark setting's key starts with "spark.", got ${quote(stranger)}`);
  }
  if (STORAGE_LEVEL_KEY in settings && !Object.hasOwn(StorageLevel, settings[STORAGE_LEVEL_KEY])) {
    throw new InputError(
      `${STORAGE_LEVEL_KEY} must be a storage level such as MEMORY_AND_DISK, ` +
        `got ${JSON.stringify(settings[STORAGE_LEVEL_KEY])}`,
    );
  }
}

async function readPreset(preset: string): Promise<Settings> {
  const names = await presetNames();
  if (names.includes(preset)) {
    return parseProperties((await packageFiles())[`spark-conf/${preset}.conf`].toString());
  }
  try {
    return await readProperties(preset);
  } catch (cause) {
    throw new InputError(
      `preset must be ${names.join(", ")} or a readable file, got ${JSON.stringify(preset)}`,
      { cause },
    );
  }
}
