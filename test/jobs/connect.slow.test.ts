import { existsSync } from "node:fs";
import { mkdir, readdir, writeFile } from "node:fs/promises";
import { describe, expect, test } from "@jest/globals";
import { connect } from "../../src/jobs/connect.js";
import {
  processes,
  runProgram,
  sourceUrl,
  testRemote,
  useTempFolder,
  waitFor,
} from "../support/index.js";

const temp = useTempFolder();

describe("connect", () => {
  test("uses SPARK_REMOTE, and tunes only its own session", async () => {
    const key = "spark.sql.inMemoryColumnarStorage.batchSize";
    const [plain, tuned] = [await connect(), await connect({ conf: { [key]: 77 } })];
    expect(testRemote()).toContain(plain.address);
    expect([await plain.conf.get(key), await tuned.conf.get(key)]).toEqual(["10000", "77"]);
    await Promise.all([plain.close(), tuned.close()]);
  });

  test("refuses an unknown preset", async () => {
    await expect(connect(testRemote(), { preset: "fast" })).rejects.toThrow("preset must be");
  });

  test("starts a server that litters nowhere, and that ends when its process is killed", async () => {
    const [work, tmp] = [temp("my work"), temp("my tmp")];
    await Promise.all([mkdir(work), mkdir(tmp)]);
    await writeFile(temp("my work", "two.txt"), "a\nb\n");

    const { child, line } = await runProgram(
      `import { connect } from ${sourceUrl("jobs/connect.ts")};
       const spark = await connect();
       await spark.sql("CREATE DATABASE scratch");
       console.log(Number(await spark.read.text("two.txt").count()));
       setTimeout(() => {}, 60_000);`,
      { cwd: work, env: { SPARK_REMOTE: "", TMPDIR: tmp } },
    );
    const ours = () => processes().filter(({ command }) => command.includes(tmp));
    const [scratch] = (await readdir(tmp)).filter((name) => name.startsWith("sparkwright-"));
    expect(line).toBe("2");
    expect(ours().some(({ command }) => command.includes("SparkConnectServer"))).toBe(true);

    child.kill("SIGKILL");
    await waitFor("the server to end", () => ours().length === 0, 10);
    expect(existsSync(temp("my tmp", scratch))).toBe(false);
    expect(await readdir(work)).toEqual(["two.txt"]);
  }, 300_000);
});
