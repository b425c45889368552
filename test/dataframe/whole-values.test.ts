import { expect, test } from "@jest/globals";
import { T, Timestamp } from "sparkwright";
import { describeWithSharedDisk, useSpark, useTempFolder } from "../support/index.js";

const spark = useSpark();

test("fill and replace refuse a value that a column would round", async () => {
  const schema = { id: T.notNull(T.int), count: T.int, price: T.decimal(5, 1), share: T.double };
  const rows = spark().createDataFrame([{ id: 1 }], schema);
  await expect(rows.na.fill(0.5).collect()).rejects.toThrow('int column "count" would round 0.5');
  await expect(rows.na.fill({ price: "0.55" }).collect()).rejects.toThrow('"price" would round');
  await expect(rows.na.replace(1, 2.5).collect()).rejects.toThrow('"id" would round 2.5');
  const filled = rows
    .drop("count")
    .na.fill({ price: "0.50" })
    .na.fill(0.5)
    .na.replace(0.5, 0.25, ["id", "share"]);
  expect(await filled.collect()).toEqual([{ id: 1, price: "0.5", share: 0.25 }]);
});

describeWithSharedDisk("a write", () => {
  const temp = useTempFolder();
  const schema = { text: T.string, at: T.timestamp, local: T.timestampNtz };
  const row = {
    text: " x ",
    at: new Timestamp("2024-02-29T13:45:00.123456Z"),
    local: "2024-02-29T13:45:00.654321",
  };

  test.each(["csv", "json"])(
    "of %s keeps microseconds and the spaces around text",
    async (format) => {
      await spark().createDataFrame([row], schema).write.format(format).save(temp(format));
      const [read] = await spark().read.schema(schema).format(format).load(temp(format)).collect();
      expect(JSON.stringify(read)).toBe(JSON.stringify(row));
    },
  );

  test("does not overwrite what its frame reads through a view, but may overwrite a neighbour", async () => {
    await spark().range(3).write.parquet(temp("own data", "inner"));
    await spark().sql(
      `CREATE TEMP VIEW own AS SELECT * FROM parquet.\`${temp("own data", "inner")}\``,
    );
    const writer = spark().table("own").write.mode("overwrite");
    await expect(writer.parquet(temp("own data"))).rejects.toThrow("would delete");
    await writer.parquet(temp("own"));
    expect(await spark().read.parquet(temp("own")).count()).toBe(3);
  });
});
