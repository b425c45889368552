import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { isLocalMaster, memoryBytes } from "../common/spark-settings.js";
import { growArchive, locateArchive, useArchive, type ClassArchive } from "./class-archive.js";
import { plannerCompilerOptions, withResidentKernel } from "./compiler-tuning.js";
import type { Java } from "./java.js";
import type { LaunchPlan } from "./launch-plan.js";
import { JAVA_OPTION_VARIABLES, quoteJavaOption } from "./local-paths.js";
import type { SparkHome } from "./spark-home.js";

const SWITCH_VARIABLE = "SPARKWRIGHT_CLASS_ARCHIVE";
const CLASS_PATH_KEY = "spark.driver.extraClassPath";
/** Both lie in the scratch folder, so that whichever process stops the server can read them. */
const RECORDING_FILE = "loaded-classes.txt";
const DESTINATION_FILE = "class-archive.json";

/** With one of these options, the user has chosen how Java compiles. */
const COMPILER_OPTION =
  /-Xint|-Xcomp|-XX:\S*(Tiered|CompilationMode|JVMCI|CompilerDirectives|CompileCommand)/;
/** With one of these, Java would refuse our archive, or the user has one of their own. */
const CLASHING_OPTIONS = [
  /-Xshare|-XX:\S*(Shared|Archive|AOT|DumpLoadedClassList)/,
  /-XX:\S*(UseZGC|UseCompressed|UseCompactObjectHeaders|ObjectAlignment)/,
  /-javaagent|-agent(lib|path)|-Xbootclasspath|-Djava\.system\.class\.loader/,
  /--(patch-module|limit-modules|(upgrade-)?module-path)/,
];
/** A file of options may hold any of the above. */
const OPTIONS_FILE = /(^|\s)["']?@|-XX:(Flags|VMOptionsFile)=/;
/** A larger heap has 64-bit references, which do not fit the archive. */
const LARGEST_HEAP_BYTES = 31 * 2 ** 30;

export interface QuickStartSources {
  readonly spark: SparkHome;
  readonly java: Java;
  readonly scratchFolder: string;
  /** The server will end before Java's optimising compiler could repay its work. */
  readonly isForSmallJob?: boolean;
}

/** Adds what makes a local server start and warm up sooner, as far as the user's own Java options allow. */
export async function withQuickStart(
  plan: LaunchPlan,
  sources: QuickStartSources,
): Promise<LaunchPlan> {
  const userOptions = javaOptionsOf(plan);
  if (!isLocalMaster(plan.settings["spark.master"]) || OPTIONS_FILE.test(userOptions)) return plan;

  const { isForSmallJob, scratchFolder } = sources;
  let tuned = { ...plan, env: await withResidentKernel(plan.env, scratchFolder) };
  if (!COMPILER_OPTION.test(userOptions)) {
    const options = isForSmallJob
      ? ["-XX:TieredStopAtLevel=1"]
      : await plannerCompilerOptions(scratchFolder);
    tuned = withJavaOptions(tuned, options);
  }
  if (!allowsArchive(plan, userOptions)) return tuned;
  // An archive only saves time, so no trouble with it may keep a server from starting.
  return withClassArchive(tuned, sources).catch(() => tuned);
}

/** Lets the archive gain the classes that an ended server loaded. It neither waits nor fails. */
export async function archiveLoadedClasses(scratchFolder: string): Promise<void> {
  const read = (name: string): Promise<string> => readFile(join(scratchFolder, name), "utf8");
  try {
    const archive = JSON.parse(await read(DESTINATION_FILE)) as ClassArchive;
    await growArchive(archive, await read(RECORDING_FILE));
  } catch {
    // This server recorded nothing, or the cache cannot be written.
  }
}

async function withClassArchive(
  plan: LaunchPlan,
  { spark, java, scratchFolder }: QuickStartSources,
): Promise<LaunchPlan> {
  const archive = await locateArchive(spark, java);
  await writeFile(join(scratchFolder, DESTINATION_FILE), JSON.stringify(archive));
  const recording = withJavaOptions(plan, [
    `-XX:DumpLoadedClassList=${join(scratchFolder, RECORDING_FILE)}`,
  ]);
  const file = await useArchive(archive);
  if (file === undefined) return recording;

  return {
    // Java passes over an archive that fails the check. Unchecked, a damaged one would crash it.
    ...withJavaOptions(recording, [`-XX:SharedArchiveFile=${file}`, "-XX:+VerifySharedSpaces"]),
    // Spark would put its conf folder first, and Java shares nothing that follows a folder of files.
    settings: { ...plan.settings, [CLASS_PATH_KEY]: archive.classPath },
  };
}

function allowsArchive({ env, settings }: LaunchPlan, userOptions: string): boolean {
  return (
    !/^(off|false|no|0)$/i.test(env[SWITCH_VARIABLE] ?? "") &&
    !settings[CLASS_PATH_KEY] &&
    !CLASHING_OPTIONS.some((option) => option.test(userOptions)) &&
    (memoryBytes(settings["spark.driver.memory"]) ?? Infinity) <= LARGEST_HEAP_BYTES
  );
}

function javaOptionsOf({ env, settings }: LaunchPlan): string {
  return [
    settings["spark.driver.defaultJavaOptions"],
    settings["spark.driver.extraJavaOptions"],
    ...JAVA_OPTION_VARIABLES.map((name) => env[name]),
  ].join(" ");
}

function withJavaOptions(plan: LaunchPlan, options: readonly string[]): LaunchPlan {
  const all = [...options.map(quoteJavaOption), plan.env.SPARK_SUBMIT_OPTS];
  return { ...plan, env: { ...plan.env, SPARK_SUBMIT_OPTS: all.join(" ") } };
}
