import { existsSync } from "node:fs";
import { mkdir, mkdtemp, readdir, readFile, symlink, utimes, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { beforeEach, describe, expect, test } from "@jest/globals";
import { findSpark, installSpark } from "../../src/server/install.js";
import { findJava, unsupportedJavaHint } from "../../src/server/java.js";
import type { ServerProgress } from "../../src/server/progress.js";
import {
  isRunning,
  restoreEnvironmentAfterEach,
  useTempFolder,
  waitFor,
} from "../support/index.js";

// A real fetch is 450 MB, and the suite's own cluster is the test of it. These tests put scripts on
// the PATH that fail, stall or finish when told to.
const temp = useTempFolder();
restoreEnvironmentAfterEach();
let folder: string;
let cache: string;

beforeEach(async () => {
  folder = await mkdtemp(temp("with space "));
  cache = join(folder, "cache");
  await mkdir(join(folder, "bin"));
  process.env = { PATH: join(folder, "bin"), SPARKWRIGHT_CACHE_DIR: cache, FOLDER: folder };
});

async function script(name: string, body: string) {
  const text = `#!/bin/sh\nPATH=/usr/bin:/bin\n${body}\n`;
  await writeFile(join(folder, "bin", name), text, { mode: 0o755 });
}

function pipThat(body: string) {
  return script(
    "pip",
    `[ "$1" = --version ] && exit
     while [ "$1" != --target ]; do shift; done
     echo $$ >> "$FOLDER/runs"
     mkdir -p "$2/pyspark/jars"
     : > "$2/pyspark/jars/spark-connect_2.13-\${3#pyspark==}.jar"
     ${body}`,
  );
}

async function sparkIn(home: string, jar: string) {
  await mkdir(join(home, "jars"), { recursive: true });
  await writeFile(join(home, "jars", jar), "");
}

const pipRuns = async () => (await readFile(join(folder, "runs"), "utf8")).trim().split("\n");

describe("fetching Spark", () => {
  test("two at once and one afterwards share one fetch", async () => {
    await pipThat("sleep 0.3");
    const both = await Promise.all([installSpark("4.1.0"), installSpark("4.1.0")]);
    const spark = { home: join(cache, "spark-4.1.0"), version: "4.1.0" };
    expect([...both, await installSpark("4.1.0")]).toEqual([spark, spark, spark]);
    expect(await pipRuns()).toHaveLength(1);
    expect(await readdir(cache)).toEqual(["spark-4.1.0"]);
  });

  test("reports the share downloaded; an abort ends pip and leaves nothing", async () => {
    await pipThat(`mkdir "$TMPDIR/pip-unpack-x"
      head -c 500000 /dev/zero > "$TMPDIR/pip-unpack-x/pyspark-4.1.0.tar.gz"
      echo "  Downloading pyspark-4.1.0.tar.gz (2.0 MB)"
      sleep 60`);
    const controller = new AbortController();
    const steps: ServerProgress[] = [];
    const fetching = installSpark("4.1.0", {
      signal: controller.signal,
      onProgress: (step) => steps.push(step),
    });
    await waitFor("a quarter", () => steps.some(({ fraction }) => fraction === 0.25));
    const reason = new Error("enough");
    controller.abort(reason);

    await expect(fetching).rejects.toBe(reason);
    expect(isRunning(Number((await pipRuns())[0]))).toBe(false);
    expect(await readdir(cache)).toEqual([]);
  });

  test("clears away the lock and the files of a process that died", async () => {
    await sparkIn(join(cache, "spark-4.1.0.partial-abc"), "half.jar");
    await mkdir(join(cache, "spark-4.1.0.lock"));
    await utimes(join(cache, "spark-4.1.0.lock"), 0, 0);
    await pipThat("");
    await installSpark("4.1.0");
    expect(await readdir(cache)).toEqual(["spark-4.1.0"]);
  });

  test("passes on why pip failed, and keeps nothing of it", async () => {
    await pipThat("echo 'ERROR: No space left on device'; echo notice; exit 1");
    await expect(installSpark("4.1.0")).rejects.toThrow(
      /^pip could not fetch Spark 4\.1\.0 \(ERROR: No space left on device\): .*SPARK_HOME/,
    );
    expect(existsSync(join(cache, "spark-4.1.0"))).toBe(false);
  });

  test("says what to install when there is no pip", async () => {
    await expect(installSpark("4.1.0")).rejects.toThrow(/apt install python3-pip/);
  });
});

describe("finding Spark", () => {
  test("prefers SPARK_HOME, then the PATH, then Python's package", async () => {
    expect(await findSpark()).toBeUndefined();

    await sparkIn(join(folder, "pyspark"), "spark-connect_2.13-4.0.1.jar");
    await script("python3", 'echo "$FOLDER/pyspark"');
    expect((await findSpark())?.version).toBe("4.0.1");

    await sparkIn(join(folder, "unpacked"), "spark-connect_2.13-4.1.1.jar");
    await mkdir(join(folder, "unpacked", "bin"));
    await writeFile(join(folder, "unpacked", "bin", "spark-submit"), "");
    await symlink(join(folder, "unpacked/bin/spark-submit"), join(folder, "bin/spark-submit"));
    expect((await findSpark())?.version).toBe("4.1.1");

    process.env.SPARK_HOME = join(folder, "home");
    await sparkIn(process.env.SPARK_HOME, "spark-connect_2.13-4.2.0.jar");
    expect(await findSpark()).toEqual({ home: process.env.SPARK_HOME, version: "4.2.0" });
  });

  test("passes over a Spark 3, with a notice", async () => {
    process.env.SPARK_HOME = join(folder, "old");
    await sparkIn(process.env.SPARK_HOME, "spark-core_2.12-3.5.1.jar");
    const notices: string[] = [];
    expect(await findSpark({ onNotice: (notice) => notices.push(notice) })).toBeUndefined();
    expect(notices).toEqual([expect.stringContaining("holds no Spark 4")]);
  });
});

describe("finding Java", () => {
  test("says what to install when there is none", async () => {
    await expect(findJava()).rejects.toThrow(/Java 17 or later.*none on the PATH.*apt install/);
    process.env.JAVA_HOME = folder;
    await expect(findJava()).rejects.toThrow(`JAVA_HOME (${folder}) has no working bin/java`);
  });

  test.each(["1.8.0_402", "11.0.2"])("refuses Java %s", async (version) => {
    await script("java", `printf '  java.home = /jdk\\n  java.version = ${version}\\n' >&2`);
    await expect(findJava()).rejects.toThrow(`Java 17 or later, but /jdk is ${version}`);
  });

  test("takes Java 25 only for a Spark that runs on it", async () => {
    await script("java", "printf '  java.home = /jdk\\n  java.version = 25.0.1\\n' >&2");
    await expect(findJava("4.1.4")).rejects.toThrow(
      "4.1.4 takes Java 17 or 21, but /jdk is 25.0.1",
    );
    const java = await findJava("4.2.0");
    expect(unsupportedJavaHint("4.2.0", java)).toBeUndefined();
    expect(unsupportedJavaHint("4.2.0", { ...java, version: "27" })).toContain(
      "takes Java 17, 21 or 25",
    );
  });
});
