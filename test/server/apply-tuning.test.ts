import { expect, test } from "@jest/globals";
import { applyTuning } from "../../src/server/apply-tuning.js";
import { useSpark } from "../support/index.js";

const spark = useSpark();

test("sets what a session can, and gives the flags for the rest", async () => {
  const notices: string[] = [];
  const master = await spark().conf.get("spark.master", "");
  const result = await applyTuning(spark(), {
    conf: {
      "spark.master": master,
      "spark.sql.files.maxPartitionBytes": "3m",
      "spark.sparkwright.storageLevel": "DISK_ONLY",
      "spark.storage.memoryFraction": 0.1,
      "spark.no.such.key": "it's $HOME",
    },
    onNotice: (notice) => notices.push(notice),
  });

  expect(result.inEffect).toEqual([
    "spark.master",
    "spark.sql.files.maxPartitionBytes",
    "spark.sparkwright.storageLevel",
  ]);
  expect(result.restartFlags).toBe(
    "--conf spark.memory.fraction=0.3 --conf spark.memory.storageFraction=0.333 " +
      "--conf 'spark.no.such.key=it'\\''s $HOME'",
  );
  expect(notices).toEqual([
    expect.stringContaining("Spark ignores spark.storage.memoryFraction"),
    expect.stringContaining("storageFraction=0.333 --conf 'spark.no.such.key=[hidden]'"),
  ]);

  const settings = await spark().conf.getAll();
  expect(settings["spark.sql.files.maxPartitionBytes"]).toBe("3m");
  expect(settings["spark.sparkwright.storageLevel"]).toBe("DISK_ONLY");
  expect(Object.keys(settings)).not.toContain("spark.no.such.key");
  expect(Object.keys(settings)).not.toContain("spark.storage.memoryFraction");
});

test("a start-only size that the server has counts, however it is written", async () => {
  const memory = await spark().conf.get("spark.driver.memory", "");
  const [, amount, unit] = /^(\d+)([mg])/i.exec(memory) ?? [];
  const kibibytes = Number(amount) * (unit === "g" ? 2 ** 20 : 2 ** 10);
  const inEffect = async (size: number) =>
    (await applyTuning(spark(), { conf: { "spark.driver.memory": `${size}K` } })).inEffect;
  expect(await inEffect(kibibytes)).toEqual(["spark.driver.memory"]);
  expect(await inEffect(kibibytes + 1)).toEqual([]);
});

test("refuses a storage level that does not exist", async () => {
  const conf = { "spark.sparkwright.storageLevel": "RAM" };
  await expect(applyTuning(spark(), { conf })).rejects.toThrow(
    'such as MEMORY_AND_DISK, got "RAM"',
  );
});
