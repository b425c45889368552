/* Saves work for Java's optimising compiler, which on a machine of few cores competes with the job. */
import { writeFile } from "node:fs/promises";
import { delimiter, join } from "node:path";
import { kernelJar } from "../common/kernel-jar.js";

/** Code that runs for each query and never for each row, so optimising it gives little back. */
const PLANNING = [
  ...["analysis", "optimizer", "parser", "plans", "rules", "trees"].map(
    (part) => `org/apache/spark/sql/catalyst/${part}/`,
  ),
  "org/apache/spark/sql/catalyst/expressions/codegen/Code",
  "org/apache/spark/sql/connect/planner/",
  "org/apache/spark/sql/execution/ExplainUtils",
  "org/apache/spark/connect/proto/",
  "org/apache/spark/status/",
  "org/apache/hadoop/conf/",
  "org/apache/xbean/",
  "org/codehaus/janino/",
  "com/codahale/metrics/",
  "jdk/internal/loader/",
];

/** The Java options that leave such code to the quick compiler. */
export async function plannerCompilerOptions(scratchFolder: string): Promise<string[]> {
  const file = join(scratchFolder, "compiler-directives.json");
  const directive = { match: PLANNING.map((prefix) => `${prefix}*.*`), c2: { Exclude: true } };
  await writeFile(file, JSON.stringify([directive]));
  return ["-XX:+UnlockDiagnosticVMOptions", `-XX:CompilerDirectivesFile=${file}`];
}

/**
 * The variables with the kernel at the end of the server's class path. Sessions still upload it, but
 * Java prefers this copy, and so compiles it once and not for each of them.
 */
export async function withResidentKernel(
  env: NodeJS.ProcessEnv,
  scratchFolder: string,
): Promise<NodeJS.ProcessEnv> {
  const file = join(scratchFolder, "kernel.jar");
  await writeFile(file, (await kernelJar()).bytes);
  const classPath = [env.SPARK_DIST_CLASSPATH, file].filter(Boolean).join(delimiter);
  return { ...env, SPARK_DIST_CLASSPATH: classPath };
}
