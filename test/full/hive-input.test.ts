import { expect, test } from "@jest/globals";
import { cluster, connect } from "sparkwright";
import { useTempFolder } from "../support/index.js";

const temp = useTempFolder();

test("a result that a Hive table reads is not replaced by that table's labels", async () => {
  // A local server has a Hive catalog, in its state folder.
  process.env.SPARKWRIGHT_STATE_DIR = temp("state");
  const spark = await connect("local[2]");
  const options = { spark, k: 2, columns: ["x"], assignments: temp("labels"), overwrite: true };
  await spark.sql("CREATE TEMP VIEW made AS SELECT id % 2 * 100 + id / 10d AS x FROM range(20)");
  await cluster("made", options);
  await spark.sql("SET spark.sql.hive.convertMetastoreParquet = false");
  await spark.sql(
    `CREATE EXTERNAL TABLE labelled (x double) STORED AS PARQUET LOCATION '${temp("labels")}'`,
  );
  await spark.sql("CACHE TABLE labelled");
  await expect(cluster("labelled", options).finally(() => spark.close())).rejects.toThrow(
    "holds the input",
  );
});
