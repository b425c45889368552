import { expect, test } from "@jest/globals";
import { useSpark } from "../support/index.js";

const spark = useSpark();
const name = (view: string, rows: number) => spark().range(rows).createOrReplaceTempView(view);
const counts = (frames) => Promise.all(frames.map((frame) => frame.count()));

test("a frame keeps its view when the name goes to another, or is dropped", async () => {
  await name("part", 3);
  const frames = [
    spark().table("Part").where("part.id >= 0"),
    spark().sql("SELECT part.id FROM `part` WHERE id < ? ORDER BY id; -- all", [99]),
    spark().sql("WITH own AS (TABLE IDENTIFIER(:view)) FROM own", { view: "part" }),
    spark().sql`SELECT id FROM part JOIN ${spark().range(99)} USING (id)`,
    await spark().sql("SELECT id, 'update' FROM part"),
  ];
  expect(await frames[1].count()).toBe(3);
  await name("part", 10);
  const later = spark().table("part");
  expect(await counts([...frames, later])).toEqual([3, 3, 3, 3, 3, 10]);
  await spark().catalog.dropTempView("part");
  expect(await counts([frames[0], frames[1], later])).toEqual([3, 3, 10]);
  await expect(spark().table("part").count()).rejects.toThrow("cannot be found");
});

test("so a loop can build each view on the last, and tasks can share a name", async () => {
  await name("step", 1);
  const frames = [spark().table("step")];
  for (let turn = 0; turn < 3; turn++) {
    frames.push(await spark().sql("SELECT id FROM step UNION ALL SELECT id FROM step"));
    await frames.at(-1)?.createOrReplaceTempView("step");
  }
  expect(await counts(frames)).toEqual([1, 2, 4, 8]);

  const task = async (rows: number) => {
    await name("step", rows);
    return spark().sql("SELECT * FROM step").count();
  };
  expect(await Promise.all([3, 5, 7].map(task))).toEqual([3, 5, 7]);
});

test("views that SQL makes and drops are kept too, with the views that they read", async () => {
  await name("base", 3);
  await spark().sql("CREATE TEMP VIEW doubled (twice) AS SELECT id * 2 FROM base");
  const first = spark().sql("SELECT max(twice) top FROM doubled");
  await spark().sql("CREATE OR REPLACE TEMPORARY VIEW base AS SELECT 50L id");
  const second = spark().table("doubled");
  await spark().sql("DROP VIEW IF EXISTS doubled");
  expect([await first.collect(), await second.collect()]).toEqual([
    [{ top: 4n }],
    [{ twice: 100n }],
  ]);
});

test("a global view is kept", async () => {
  const view = `kept_${process.pid}`;
  await spark().range(3).createGlobalTempView(view);
  const frames = [
    spark().table(`global_temp.${view}`),
    spark().sql(`SELECT ${view}.id FROM global_temp.${view}`),
  ];
  await spark().catalog.dropGlobalTempView(view);
  expect(await counts(frames)).toEqual([3, 3]);
});

test("a statement that has not run yet is refused once its view is replaced", async () => {
  await name("staged", 3);
  const statement = spark().sql("CREATE TABLE never_made AS SELECT * FROM staged");
  await name("staged", 10);
  await expect(statement.collect()).rejects.toThrow("The view staged has been replaced");
});

test("a frame of a renamed view is refused once that is replaced", async () => {
  await name("before", 3);
  await spark().sql("ALTER VIEW before RENAME TO `after it`");
  const frame = spark().table("`after it`");
  expect(await frame.count()).toBe(3);
  await name("`after it`", 10);
  await expect(frame.count()).rejects.toThrow("has been replaced");
});

test("a key that Spark ignores is refused, with the keys in its place", async () => {
  await expect(spark().conf.set("spark.storage.memoryFraction", 0.3)).rejects.toThrow(
    "spark.memory.fraction=0.5 and spark.memory.storageFraction=0.6",
  );
  await expect(spark().conf.set({ "spark.shuffle.memoryFraction": 0.2, own: 1 })).rejects.toThrow(
    "ignores",
  );
  expect(await spark().conf.get("own")).toBeUndefined();
});
