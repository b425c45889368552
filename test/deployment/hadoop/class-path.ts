import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { fetchJars } from "../../support/maven.js";

const JARS_FROM_SPARK = /^(hadoop-client|slf4j-api|log4j|jcl-over-slf4j|snappy-java)-/;

/** The jars of Hadoop's daemons. Maven fetches those that Spark lacks, once. */
export async function hadoopClassPath(sparkHome: string): Promise<string[]> {
  const sparkJars = join(sparkHome, "jars");
  const borrowed = (await readdir(sparkJars)).filter((jar) => JARS_FROM_SPARK.test(jar));
  const fetched = await fetchJars("hadoop", new URL("pom.xml", import.meta.url));
  return [join(fetched, "*"), ...borrowed.map((jar) => join(sparkJars, jar))];
}
