import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { KMeans, predict, type Model, type SparkSession } from "sparkwright";

/** What `--assignments-table` promises, in a namespace that these tests make and drop. */
export function useLabelledTable(spark: () => SparkSession, namespace: string) {
  const table = `${namespace}.labels`;
  let model: Model;
  const label = (input: string, more = {}) =>
    predict(model, input, { spark: spark(), assignmentsTable: table, overwrite: true, ...more });
  const tables = async () =>
    (await spark().sql(`SHOW TABLES IN ${namespace}`).collect())
      .filter(({ isTemporary }) => !isTemporary)
      .map(({ tableName }) => String(tableName));
  const expectOnly = async (rows: number) => {
    expect(await tables()).toEqual(["labels"]);
    expect(await spark().table(table).count()).toBe(rows);
  };

  beforeAll(async () => {
    await spark().sql(`CREATE NAMESPACE ${namespace}`);
    await spark().range(0, 10, 1, 1).createOrReplaceTempView("ten");
    await spark().range(0, 20, 1, 1).createOrReplaceTempView("twenty");
    const fitted = await new KMeans({ k: 2, features: ["id"] }).fit(spark().table("ten"));
    model = fitted.withNames(["it's", "other"]);
    await label("ten");
  });
  afterAll(async () => {
    for (const name of await tables()) await spark().sql(`DROP TABLE ${namespace}.${name}`);
    await spark().sql(`DROP NAMESPACE ${namespace}`);
  });

  test("our table is replaced only when asked, and then as a whole", async () => {
    await expect(label("twenty", { overwrite: false })).rejects.toThrow("--overwrite replaces it");
    await label("twenty");
    await expectOnly(20);
    const columns = await spark().table(table).columns();
    expect(columns).toEqual(["id", "cluster", "distance", "cluster_name"]);
  });

  test("the input is never replaced, as a table or through a view", async () => {
    await spark().sql(`CREATE OR REPLACE TEMP VIEW through AS SELECT id FROM ${table}`);
    for (const input of [table, "through"]) {
      await expect(label(input)).rejects.toThrow("holds the input");
    }
  });

  test("a stranger's table is not replaced", async () => {
    const theirs = `${namespace}.theirs`;
    await spark().sql(`CREATE TABLE ${theirs} (id INT)`);
    await expect(label("ten", { assignmentsTable: theirs })).rejects.toThrow("not marked");
    await spark().sql(`DROP TABLE ${theirs}`);
  });

  return { table, label, tables, expectOnly };
}

/** The same under faults, which take longer. It leaves the table changed, so it comes last. */
export function testTableFaults(
  spark: () => SparkSession,
  { table, label, expectOnly }: ReturnType<typeof useLabelledTable>,
): void {
  test("a job that fails while it writes leaves the earlier table", async () => {
    const note = "if(id = 4999, raise_error('broken row'), 'fine') AS note";
    await spark().sql(
      `CREATE OR REPLACE TEMP VIEW broken AS SELECT id, ${note} FROM range(0, 5000, 1, 2)`,
    );
    await expect(label("broken")).rejects.toThrow("broken row");
    await expectOnly(20);
  });

  test("of two jobs at once, the table has the rows of one", async () => {
    const [ten, twenty] = await Promise.allSettled([label("ten"), label("twenty")]);
    await spark().catalog.refreshTable(table);
    const winners = [ten, twenty].flatMap((it) => (it.status === "fulfilled" ? it.value : []));
    const rows = await spark().table(table).count();
    expect(winners.map(({ summary }) => summary.rows)).toContain(rows);
    await expectOnly(rows);
  });

  test("our table with a stranger's rows is not replaced", async () => {
    await spark().sql(`INSERT INTO ${table} VALUES (99, 0, 0, 'mine')`);
    await expect(label("ten")).rejects.toThrow(/has \d1 rows and Sparkwright wrote \d0 rows/);
  });
}
