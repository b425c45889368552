import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdtemp, readdir, readFile, rename } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { cacheFolder } from "../../../src/server/folders.js";
import { run } from "../../../src/server/run.js";

const POM = fileURLToPath(new URL("pom.xml", import.meta.url));
const COPY_GOAL = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies";
const JARS_FROM_SPARK = /^(hadoop-client|slf4j-api|log4j|jcl-over-slf4j|snappy-java)-/;

/** The jars of Hadoop's daemons. Maven fetches those that Spark lacks, once. */
export async function hadoopClassPath(sparkHome: string): Promise<string[]> {
  const sparkJars = join(sparkHome, "jars");
  const borrowed = (await readdir(sparkJars)).filter((jar) => JARS_FROM_SPARK.test(jar));
  return [join(await fetchedJars(), "*"), ...borrowed.map((jar) => join(sparkJars, jar))];
}

async function fetchedJars(): Promise<string> {
  const hash = createHash("sha256").update(await readFile(POM));
  const folder = join(cacheFolder(), `test-hadoop-${hash.digest("hex").slice(0, 12)}`);
  if (existsSync(folder)) return folder;

  const staging = await mkdtemp(`${folder}.partial-`);
  const maven = await run(
    "mvn",
    ["-B", "-q", "-f", POM, COPY_GOAL, `-DoutputDirectory=${staging}`],
    {
      timeout: 480_000,
    },
  );
  if (!maven.succeeded) {
    throw new Error(`Fetching Hadoop needs Maven (mvn), which failed:\n${maven.stdout}`);
  }
  await rename(staging, folder);
  return folder;
}
