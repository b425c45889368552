import { InputError } from "../../common/input-error.js";
import { LEGACY_KEYS, translateLegacyKeys } from "../../common/legacy-keys.js";
import type { ActionOptions, ConnectClient } from "../../connect/index.js";

type ConfigValue = string | number | bigint | boolean;

/** The settings of one session. Those that are fixed when the server starts cannot be changed. */
export class RuntimeConfig {
  /** @internal Use `SparkSession.conf`. */
  constructor(private readonly client: ConnectClient) {}

  /**
   * The value of a key, or Spark's default, or else `fallback`.
   * @example
   * const zone = await spark.conf.get("spark.sql.session.timeZone");
   */
  get(key: string, fallback: string, options?: ActionOptions): Promise<string>;
  get(key: string, fallback?: string, options?: ActionOptions): Promise<string | undefined>;
  async get(key: string, fallback?: string, options?: ActionOptions): Promise<string | undefined> {
    const { pairs } = await this.client.config(
      { case: "getOption", value: { keys: [key] } },
      options,
    );
    return pairs.at(0)?.value ?? fallback;
  }

  /**
   * Every key that has been set.
   * @example
   * console.log(await spark.conf.getAll());
   */
  async getAll(options?: ActionOptions): Promise<Record<string, string>> {
    const { pairs } = await this.client.config({ case: "getAll", value: {} }, options);
    return Object.fromEntries(pairs.map(({ key, value = "" }) => [key, value]));
  }

  /**
   * Sets one key, or several in one call.
   * @example
   * await spark.conf.set("spark.sql.shuffle.partitions", 8);
   */
  set(key: string, value: ConfigValue): Promise<void>;
  set(settings: Readonly<Record<string, ConfigValue>>): Promise<void>;
  async set(first: string | Record<string, ConfigValue>, only?: ConfigValue): Promise<void> {
    const entries = Object.entries(typeof first === "string" ? { [first]: only } : first);
    const pairs = entries.map(([key, value]) => ({ key, value: value?.toString() }));
    refuseLegacyKeys(pairs.filter(({ key }) => LEGACY_KEYS.includes(key)));
    await this.client.config({ case: "set", value: { pairs } });
  }

  /**
   * Gives a key its default again.
   * @example
   * await spark.conf.unset("spark.sql.shuffle.partitions");
   */
  async unset(key: string): Promise<void> {
    await this.client.config({ case: "unset", value: { keys: [key] } });
  }

  /**
   * Whether setting the key has any effect. Spark stores keys that it does not know, too.
   * @example
   * const canSet = await spark.conf.isModifiable("spark.executor.memory");
   */
  async isModifiable(key: string): Promise<boolean> {
    const { pairs } = await this.client.config({ case: "isModifiable", value: { keys: [key] } });
    return pairs.at(0)?.value === "true";
  }
}

/** Spark would store such a key and do nothing. The keys in its place cannot be set by a session. */
function refuseLegacyKeys(pairs: readonly { key: string; value?: string }[]): void {
  if (pairs.length === 0) return;
  const given = Object.fromEntries(pairs.map(({ key, value = "" }) => [key, value]));
  const live = Object.entries(translateLegacyKeys(given)).map((setting) => setting.join("="));
  throw new InputError(
    `Spark ignores ${Object.keys(given).join(" and ")}: start the server with ${live.join(" and ")} instead`,
  );
}
