import { mkdir, symlink, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { parquetWriteBuffer } from "hyparquet-writer";
import { cluster } from "../../src/index.js";
import { findOrInstallSpark } from "../../src/server/install.js";
import { launchServer, type LaunchedServer } from "../../src/server/launch.js";
import { run } from "../../src/server/run.js";
import { describeIf, useSpark, useTempFolder } from "../support/index.js";

const canHideFolders = (await run("unshare", ["-rm", "mount", "-t", "tmpfs", "none", "/mnt"]))
  .succeeded;

describeIf(canHideFolders, "Linux's mount namespaces")("a server that cannot see the disk", () => {
  const temp = useTempFolder();
  let server: LaunchedServer;

  // A real Spark, whose launcher first covers the client's folder with an empty one.
  beforeAll(async () => {
    const { home } = await findOrInstallSpark();
    await mkdir(temp("client"));
    await mkdir(temp("spark", "bin"), { recursive: true });
    await symlink(join(home, "jars"), temp("spark", "jars"));
    const launcher = `#!/bin/sh
      export SPARK_HOME="$REAL_SPARK_HOME"
      exec unshare -rm sh -c 'mount -t tmpfs none "$HIDDEN" && exec "$@"' sh \\
        "$SPARK_HOME/bin/spark-submit" "$@"`;
    await writeFile(temp("spark", "bin", "spark-submit"), launcher, { mode: 0o755 });
    Object.assign(process.env, {
      SPARK_HOME: temp("spark"),
      REAL_SPARK_HOME: home,
      HIDDEN: temp("client"),
    });
    server = await launchServer({ master: "local[2]", driverMemory: "1g" });

    const columnData = [{ name: "a", data: [0.5, 1.5, 10.5, 11.5] }];
    await writeFile(temp("client", "a.parquet"), Buffer.from(parquetWriteBuffer({ columnData })));
    await writeFile(temp("client", "a.csv"), "a\n0.5\n1.5\n10.5\n11.5\n");
  });
  const spark = useSpark(() => server.remote);
  afterAll(() => server.stop());

  test.each(["a.csv", "a.parquet"])("still clusters the client's %s", async (name) => {
    const path = temp("client", name);
    await expect(spark().read.text(path).count()).rejects.toThrow("PATH_NOT_FOUND");
    const { model } = await cluster(path, { spark: spark(), k: 2 });
    expect(model.centres).toEqual(expect.arrayContaining([{ a: 1 }, { a: 11 }]));
  });
});
