import { readdir, realpath } from "node:fs/promises";
import { delimiter, dirname, join, resolve } from "node:path";
import type { ServerControls } from "./progress.js";
import { run } from "./run.js";

const CONNECT_JAR = /^spark-connect_2\.13-(4\..+)\.jar$/;
const PRINT_PYSPARK_FOLDER =
  "import importlib.util as u; print(u.find_spec('pyspark').submodule_search_locations[0])";

/** An unpacked Spark 4 that includes the Connect server. */
export interface SparkHome {
  /** The folder that holds `bin/` and `jars/`. */
  readonly home: string;
  readonly version: string;
}

/** Gives the Spark in a folder, or undefined if it holds none that can serve Connect. */
export async function readSparkHome(home: string): Promise<SparkHome | undefined> {
  const jars = await readdir(join(home, "jars")).catch(() => []);
  const version = jars.map((jar) => CONNECT_JAR.exec(jar)?.[1]).find(Boolean);
  return version === undefined ? undefined : { home, version };
}

/** Looks for the user's own Spark 4: in `SPARK_HOME`, on the `PATH`, then in Python's packages. */
export async function findInstalledSpark({ onNotice }: ServerControls = {}): Promise<
  SparkHome | undefined
> {
  const { SPARK_HOME } = process.env;
  if (SPARK_HOME) {
    const spark = await readSparkHome(resolve(SPARK_HOME));
    if (spark) return spark;
    onNotice?.(`SPARK_HOME (${SPARK_HOME}) holds no Spark 4 with Spark Connect, so it is not used`);
  }
  for await (const folder of likelyHomes()) {
    const spark = await readSparkHome(folder);
    if (spark) return spark;
  }
  return undefined;
}

async function* likelyHomes(): AsyncGenerator<string> {
  for (const folder of (process.env.PATH ?? "").split(delimiter).filter(Boolean)) {
    const script = await realpath(join(folder, "spark-submit")).catch(() => undefined);
    if (script === undefined) continue;
    const prefix = dirname(dirname(script));
    yield prefix;
    yield join(prefix, "libexec"); // Homebrew's layout
  }
  // Python imports from its working folder first, so it must not run in the user's.
  const python = await run("python3", ["-c", PRINT_PYSPARK_FOLDER], { cwd: "/" });
  if (python.succeeded) yield python.stdout.trim();
}
