import { expect, test } from "@jest/globals";
import { useSpark } from "../support/index.js";

const spark = useSpark();
const COLUMNS = [
  "id",
  "if(id % 3 = 0, null, repeat('é', id % 50)) text",
  "xxhash64(id) noise",
  "array(id / 7, null) list",
  "cast(null as int) nothing",
];

// Spark 4.0 has no such codec, and stores the key without effect.
test.each([
  ["compression.codec", "zstd"],
  ["compression.codec", "lz4"],
  ["useLargeVarTypes", "true"],
])("results are the same with Arrow's %s set to %s", async (name, value) => {
  const frame = spark()
    .range(0, 300, 1, 2)
    .selectExpr(...COLUMNS);
  const plain = await frame.collect();
  const key = `spark.sql.execution.arrow.${name}`;
  await spark().conf.set(key, value);
  try {
    expect(await frame.collect()).toEqual(plain);
    expect((await frame.toArrow()).getChild("noise")?.get(299)).toBe(plain[299].noise);
    expect(await frame.limit(0).collect()).toEqual([]);
    expect(await spark().sql(`SET ${key}`).collect()).toEqual([{ key, value }]);
  } finally {
    await spark().conf.unset(key);
  }
});
