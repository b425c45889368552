import { mkdir, mkdtemp, readdir, rename, rm } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { cacheFolder } from "./folders.js";
import { withLock } from "./lock.js";
import { pipInstallSpark } from "./pip.js";
import type { ServerControls } from "./progress.js";
import { ServerError } from "./server-error.js";
import { findInstalledSpark, readSparkHome, type SparkHome } from "./spark-home.js";

/** The release that is fetched when the user has no Spark 4. */
export const PINNED_SPARK_VERSION = "4.3.0";

/** Gives the Spark that a server would run on, without fetching one. */
export async function findSpark(controls: ServerControls = {}): Promise<SparkHome | undefined> {
  return (await findInstalledSpark(controls)) ?? readSparkHome(cachedHome(PINNED_SPARK_VERSION));
}

/** Gives the Spark that a server would run on, which may have yet to be fetched into its folder. */
export async function plannedSpark(controls: ServerControls = {}): Promise<SparkHome> {
  const version = PINNED_SPARK_VERSION;
  return (await findSpark(controls)) ?? { home: cachedHome(version), version };
}

/** Gives the user's own Spark 4, or else the pinned release. */
export async function findOrInstallSpark(controls: ServerControls = {}): Promise<SparkHome> {
  return (await findSpark(controls)) ?? installSpark(PINNED_SPARK_VERSION, controls);
}

/** Gives exactly this release, from the cache folder, into which it is fetched on first use. */
export async function installSpark(
  version: string = PINNED_SPARK_VERSION,
  controls: ServerControls = {},
): Promise<SparkHome> {
  const home = cachedHome(version);
  const cached = await readSparkHome(home);
  if (cached) return cached;

  await mkdir(dirname(home), { recursive: true });
  const waitingMessage = `Waiting for another process that is fetching Spark ${version}`;
  return withLock(
    home,
    { ...controls, waitingMessage },
    async () => (await readSparkHome(home)) ?? fetchSpark(version, home, controls),
  );
}

function cachedHome(version: string): string {
  return join(cacheFolder(), `spark-${version}`);
}

/** The release gets its final name in one rename, so an interrupted fetch never looks whole. */
async function fetchSpark(
  version: string,
  home: string,
  controls: ServerControls,
): Promise<SparkHome> {
  const stagingPrefix = `${home}.partial-`;
  await removeStartingWith(stagingPrefix);
  const staging = await mkdtemp(stagingPrefix);
  try {
    const unpacked = await pipInstallSpark(version, staging, controls);
    if (!(await readSparkHome(unpacked))) {
      throw new ServerError(`The package pyspark ${version} holds no Spark 4 with Spark Connect`);
    }
    await rm(home, { recursive: true, force: true });
    await rename(unpacked, home);
    return { home, version };
  } finally {
    await rm(staging, { recursive: true, force: true, maxRetries: 3 });
  }
}

async function removeStartingWith(prefix: string): Promise<void> {
  for (const name of await readdir(dirname(prefix))) {
    if (!name.startsWith(basename(prefix))) continue;
    await rm(join(dirname(prefix), name), { recursive: true, force: true });
  }
}
