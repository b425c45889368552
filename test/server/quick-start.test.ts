import { mkdir, mkdtemp, readdir, readFile, utimes, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { beforeAll, beforeEach, describe, expect, test } from "@jest/globals";
import { kernelJar } from "../../src/common/kernel-jar.js";
import { locateArchive } from "../../src/server/class-archive.js";
import { planLaunch } from "../../src/server/launch-plan.js";
import type { Settings } from "../../src/server/properties.js";
import { archiveLoadedClasses, withQuickStart } from "../../src/server/quick-start.js";
import type { ServerOptions } from "../../src/server/server-options.js";
import { restoreEnvironmentAfterEach, useTempFolder, waitFor } from "../support/index.js";

// The Java here always fails. Real archives are built in test/deployment/class-archive.test.ts.
const temp = useTempFolder();
const spark = () => ({ home: temp("spark"), version: "4.3.0" });
const java = () => ({ program: "java", home: temp("java"), version: "17" });
let scratchFolder: string;
restoreEnvironmentAfterEach();

beforeAll(async () => {
  for (const folder of ["spark/jars", "java/lib", "java/bin"]) {
    await mkdir(temp(folder), { recursive: true });
  }
  await writeFile(temp("spark/jars/core.jar"), "");
  await writeFile(temp("java/lib/modules"), "");
  await writeFile(temp("java/bin/java"), "#!/bin/sh\necho refused; exit 1", { mode: 0o755 });
});

beforeEach(async () => {
  process.env.SPARKWRIGHT_CACHE_DIR = await mkdtemp(temp("cache"));
  scratchFolder = await mkdtemp(temp("scratch"));
});

async function addedOptions(options: ServerOptions = {}, tuning: Settings = {}, env = {}) {
  const plan = planLaunch(spark(), { options, tuning, site: {}, env, port: 1, scratchFolder });
  const sources = { spark: spark(), java: java(), scratchFolder, isForSmallJob: true };
  const quick = await withQuickStart(plan, sources);
  const [before, after] = [plan, quick].map((one) => one.env.SPARK_SUBMIT_OPTS ?? "");
  expect(after.endsWith(before)).toBe(true);
  return after.replace(before, "").match(/(?<=-XX:\+?)\w+/g) ?? [];
}

async function endServerThatLoaded(classes: number) {
  await addedOptions();
  const lines = Array.from({ length: classes }, (_, index) => `a/Class${index} id: ${index}\n`);
  await writeFile(join(scratchFolder, "loaded-classes.txt"), lines.join(""));
  await archiveLoadedClasses(scratchFolder);
}

async function archiveFolder() {
  const { folder } = await locateArchive(spark(), java());
  await mkdir(folder, { recursive: true });
  return folder;
}

describe("the options that a server gains", () => {
  const extra = (text: string) => ({ "spark.driver.extraJavaOptions": text });

  test("a local server records its classes, and maps the archive once there is one", async () => {
    expect(await addedOptions()).toEqual(["DumpLoadedClassList", "TieredStopAtLevel"]);
    await writeFile(join(await archiveFolder(), "classes.jsa"), "");
    expect(await addedOptions({}, extra("-XX:+UseG1GC"))).toContain("SharedArchiveFile");
  });

  test.each<[string, ...Parameters<typeof addedOptions>]>([
    ["the switch", {}, {}, { SPARKWRIGHT_CLASS_ARCHIVE: "off" }],
    ["the user's archive", {}, {}, { JAVA_TOOL_OPTIONS: "-XX:SharedArchiveFile=/mine.jsa" }],
    ["-Xshare", {}, extra("-Xshare:off")],
    ["ZGC", {}, extra("-XX:+UseZGC")],
    ["an agent", {}, extra("-javaagent:/agent.jar")],
    ["a class path", {}, { "spark.driver.extraClassPath": "/jdbc.jar" }],
    ["a large heap", { driverMemory: "32g" }],
  ])("%s rules the archive out", async (_, ...sources) => {
    expect(await addedOptions(...sources)).toEqual(["TieredStopAtLevel"]);
  });

  test("the user's choice of compiler stands", async () => {
    expect(await addedOptions({}, extra("-XX:-TieredCompilation"))).toEqual([
      "DumpLoadedClassList",
    ]);
  });

  test("a server that may live long has the kernel last on its class path, and directives", async () => {
    const env = { SPARK_DIST_CLASSPATH: "/hadoop/*" };
    const plan = planLaunch(spark(), {
      options: {},
      tuning: {},
      site: {},
      env,
      port: 1,
      scratchFolder,
    });
    const quick = await withQuickStart(plan, { spark: spark(), java: java(), scratchFolder });
    const [theirs, kernel] = String(quick.env.SPARK_DIST_CLASSPATH).split(":");
    expect(theirs).toBe("/hadoop/*");
    expect((await readFile(kernel)).equals((await kernelJar()).bytes)).toBe(true);
    expect(quick.env.SPARK_SUBMIT_OPTS).toContain("CompilerDirectivesFile");
  });

  test("there are none on a cluster, or beside a file of options", async () => {
    expect(await addedOptions({ master: "yarn" })).toEqual([]);
    expect(await addedOptions({}, {}, { JDK_JAVA_OPTIONS: "@options" })).toEqual([]);
  });
});

describe("the cache", () => {
  test.each(["spark/jars/core.jar", "spark/jars/new.jar", "java/lib/modules"])(
    "a change to %s leaves the old archive unused",
    async (file) => {
      await writeFile(join(await archiveFolder(), "classes.jsa"), "");
      await writeFile(temp(file), "changed");
      expect(await addedOptions()).not.toContain("SharedArchiveFile");
    },
  );

  test("a failed build leaves no archive, and is tried again only after an hour", async () => {
    const build = join(await archiveFolder(), "build");
    await mkdir(build);
    await endServerThatLoaded(10);
    expect(await readdir(build)).toEqual([]);

    const earlier = new Date(Date.now() - 61 * 60 * 1000);
    await utimes(build, earlier, earlier);
    await endServerThatLoaded(10);
    await waitFor("the build", async () => (await readdir(build)).includes("build.log"));
    expect(await addedOptions()).not.toContain("SharedArchiveFile");
  });

  test("an archive is built again for many new classes, but not for a few", async () => {
    const folder = await archiveFolder();
    const known = Array.from({ length: 100 }, (_, index) => `a/Class${index}\n`);
    await writeFile(join(folder, "classes.jsa"), "");
    await writeFile(join(folder, "classes.txt"), known.join(""));
    await endServerThatLoaded(103);
    expect(await readdir(folder)).not.toContain("build");
    await endServerThatLoaded(120);
    expect(await readdir(folder)).toContain("build");
  });

  test("only the three archives that were used last are kept", async () => {
    const root = join(await archiveFolder(), "..");
    for (const day of [1, 2, 3, 4]) {
      await mkdir(join(root, `day-${day}`));
      await utimes(join(root, `day-${day}`), day * 86_400, day * 86_400);
    }
    await endServerThatLoaded(10);
    const kept = await readdir(root);
    expect(kept).toHaveLength(3);
    expect(kept).toEqual(expect.arrayContaining(["day-3", "day-4"]));
  });

  test("a cache that cannot be written troubles neither the start nor the stop", async () => {
    process.env.SPARKWRIGHT_CACHE_DIR = temp("java/lib/modules", "below a file");
    await expect(endServerThatLoaded(10)).resolves.toBeUndefined();
  });
});
