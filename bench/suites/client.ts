import type { Bench } from "../support/bench.js";
import { compare, target } from "../support/compare.js";

const MANY_ROWS = "SELECT id, id * 0.5D AS half, concat('row ', id) AS name FROM range(2000000)";

export async function client({ spark, python }: Bench): Promise<void> {
  const race = async (title: string, query: string, times: number): Promise<number> => {
    const results = await compare(title, {
      Sparkwright: async () => {
        for (let time = 0; time < times; time++) await spark.sql(query).collect();
        return undefined;
      },
      PySpark: () => python.call("spark.collect", { query, times }),
    });
    return results.PySpark.seconds / results.Sparkwright.seconds;
  };
  target(
    "speed-up",
    await race("Collect 2M rows of (long, double, string)", MANY_ROWS, 1),
    ">=",
    3,
  );
  target("speed-up", await race("`select 1`, 50 times", "SELECT 1", 50), ">=", 1);
}
