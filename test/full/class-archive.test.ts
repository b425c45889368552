import { existsSync } from "node:fs";
import { chmod, mkdir, open, readdir, readFile, symlink, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { beforeAll, expect, test } from "@jest/globals";
import { JobRun } from "../../src/jobs/job-run.js";
import { findOrInstallSpark } from "../../src/server/install.js";
import { useTempFolder, waitFor } from "../support/index.js";

const temp = useTempFolder();
const archives = () => temp("my cache", "class-archives");

// Like most installations, this one has a file in its conf folder. Its paths have spaces too.
beforeAll(async () => {
  await symlink((await findOrInstallSpark()).home, temp("my spark"));
  await mkdir(temp("my conf"));
  await writeFile(temp("my conf", "spark-defaults.conf"), "spark.driver.memory 1g");
  Object.assign(process.env, {
    SPARK_HOME: temp("my spark"),
    SPARK_CONF_DIR: temp("my conf"),
    SPARKWRIGHT_CACHE_DIR: temp("my cache"),
  });
});

/** Starts a server as a job on so many rows does, and gives Java's own account of that server. */
async function serverForRows(rows: number) {
  await writeFile(temp("input.csv"), `x,y\n${"1,2\n".repeat(rows)}`);
  const conf = {
    "spark.driver.extraJavaOptions": `-Xlog:class+load:file=${temp("load.log")}::filecount=0`,
  };
  return JobRun.of({}, { remote: "local[1]", conf }, async (run) => {
    await run.whileConnecting(() => run.inspect(temp("input.csv"), {}));
    const spark = await run.spark();
    const [{ mode }] = await spark
      .sql("SELECT reflect('java.lang.System', 'getProperty', 'java.vm.info') AS mode")
      .collect();
    const loads = await readFile(temp("load.log"), "utf8");
    return { mode, sparkFrom: /org\.apache\.spark\.SparkContext source: (.+)/.exec(loads)?.[1] };
  });
}

test("the first server leaves an archive, which later ones use unless it is damaged", async () => {
  process.env.SPARKWRIGHT_CLASS_ARCHIVE = "on";
  const first = await serverForRows(100);
  expect(first.sparkFrom).toContain(".jar");
  // This is how Java says that it has only its quick compiler.
  expect(first.mode).toContain("emulated-client");

  const folder = join(archives(), ...(await readdir(archives())));
  expect(await readdir(folder)).toEqual(["build"]);
  await waitFor("the archive", () => !existsSync(join(folder, "build")), 480);

  const second = await serverForRows(50_000);
  expect(second.sparkFrom).toBe("shared objects file");
  expect(second.mode).not.toContain("emulated-client");

  await chmod(join(folder, "classes.jsa"), 0o600);
  const archive = await open(join(folder, "classes.jsa"), "r+");
  await archive.write(Buffer.alloc(2 ** 24, 0xff), 0, 2 ** 24, 2 ** 20);
  await archive.close();
  expect((await serverForRows(100)).sparkFrom).toContain(".jar");
  expect((await readdir(folder)).sort()).toEqual(["classes.jsa", "classes.txt"]);
});
