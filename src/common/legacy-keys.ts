import { InputError } from "./input-error.js";

type Settings = Readonly<Record<string, string>>;

const STORAGE = "spark.storage.memoryFraction";
const SHUFFLE = "spark.shuffle.memoryFraction";
const DEFAULTS_IN_SPARK_1 = { [STORAGE]: "0.6", [SHUFFLE]: "0.2" };

/** Spark 1's keys that today's Spark accepts and ignores. */
export const LEGACY_KEYS: readonly string[] = [STORAGE, SHUFFLE];

/**
 * Replaces Spark 1's two memory fractions, which today's Spark accepts and ignores. Their sum is
 * now one region, of which storage keeps its share. A modern key that is also given wins.
 */
export function translateLegacyKeys(
  settings: Settings,
  onNotice?: (notice: string) => void,
): Settings {
  const given = LEGACY_KEYS.filter((key) => key in settings);
  if (given.length === 0) return settings;

  const {
    [STORAGE]: storageText,
    [SHUFFLE]: shuffleText,
    ...modern
  }: Settings = { ...DEFAULTS_IN_SPARK_1, ...settings };
  const storage = parseFraction(STORAGE, storageText);
  const region = round(storage + parseFraction(SHUFFLE, shuffleText));
  if (region <= 0 || region > 1) {
    throw new InputError(
      `${STORAGE} and ${SHUFFLE} must add up to more than 0 and at most 1, ` +
        `got ${storageText} and ${shuffleText}`,
    );
  }

  const translated: Settings = {
    "spark.memory.fraction": String(region),
    "spark.memory.storageFraction": String(Math.min(0.999, round(storage / region))),
    ...modern,
  };
  const used = ["spark.memory.fraction", "spark.memory.storageFraction"].map(
    (key) => `${key}=${translated[key]}`,
  );
  onNotice?.(`Spark ignores ${given.join(" and ")}; using ${used.join(" and ")} instead`);
  return translated;
}

function parseFraction(key: string, text: string): number {
  const value = text.trim() === "" ? NaN : Number(text);
  if (value >= 0 && value <= 1) return value;
  throw new InputError(`${key} must be a number from 0 to 1, got ${JSON.stringify(text)}`);
}

function round(fraction: number): number {
  return Math.round(fraction * 1000) / 1000;
}
