import { beforeAll, describe, expect, test } from "@jest/globals";
import { F, T } from "sparkwright";
import { useSpark } from "../support/index.js";
import { onSpark, salesOf, sortedValuesOf } from "./fixtures.js";

const spark = useSpark();
const sales = () => salesOf(spark());
const regions = () =>
  spark().createDataFrame(
    [
      { region: "north", id: 3, towns: ["Tromso", "Bodo"] },
      { region: "west", id: 1, towns: [] },
    ],
    { region: T.string, id: T.int, towns: T.array(T.string) },
  );

beforeAll(async () => {
  await sales().createOrReplaceTempView("sales");
  await regions().createOrReplaceTempView("regions");
});

async function expectSameAsSql(frame: { collect(): Promise<object[]> }, sql: string) {
  const [ours, expected] = await Promise.all([frame, spark().sql(sql)].map(sortedValuesOf));
  expect(expected.length).toBeGreaterThan(0);
  expect(ours).toEqual(expected);
}

describe("a subquery", () => {
  test("gives a value", async () => {
    const mean = sales().agg((c) => ({ mean: F.avg(c.spend) }));
    await expectSameAsSql(
      sales().where((c) => c.spend.lt(mean.scalar())),
      "SELECT * FROM sales WHERE spend < (SELECT avg(spend) FROM sales)",
    );
  });

  test("reads an outer column whose name it has too, even in the same frame", async () => {
    const all = sales();
    const withTop = all.withColumn("top", (sale) =>
      all
        .where((c) => c.region.eq(sale.region.outer()))
        .agg((c) => ({ top: F.max(c.visits) }))
        .scalar(),
    );
    await expectSameAsSql(
      withTop,
      "SELECT *, (SELECT max(visits) FROM sales b WHERE b.region = a.region) FROM sales a",
    );
  });

  test("tests for rows, inside another subquery too", async () => {
    const busy = regions().where((region) =>
      sales()
        .where((c) => c.id.eq(region.id.outer()).and(c.visits.gt(3)))
        .exists(),
    );
    await expectSameAsSql(
      sales().where((sale) =>
        busy
          .where((c) => c.region.eq(sale.region.outer()))
          .exists()
          .not(),
      ),
      `SELECT * FROM sales a WHERE NOT EXISTS (SELECT * FROM regions r WHERE r.region = a.region
         AND EXISTS (SELECT * FROM sales b WHERE b.id = r.id AND b.visits > 3))`,
    );
  });

  test("takes PySpark's form, with aliases", async () => {
    const same = regions()
      .alias("r")
      .where(F.col("r.id").eq(F.col("s.id").outer()));
    await expectSameAsSql(
      sales().alias("s").where(same.exists()).select(F.col("s.spend")),
      "SELECT spend FROM sales WHERE id IN (1, 3)",
    );
  });

  test("holds the candidates of isin", () =>
    onSpark(spark(), "4.1", async () => {
      await expectSameAsSql(
        sales().select("id", (c) => ({
          one: c.id.isin(regions().select("id")),
          both: F.struct(c.id, c.visits).isin(regions().select("id", { visits: F.lit(4) })),
        })),
        "SELECT id, id IN (1, 3), id = 3 FROM sales",
      );
    }));

  test("says where outer() does not belong", async () => {
    const inner = regions().where((c) => c.id.eq(F.col("visits").outer()));
    await expect(inner.collect()).rejects.toThrow("runs only inside another");
    expect(() => sales().join(regions(), inner.exists())).toThrow("use where after the join");
  });
});

describe("a lateral join", () => {
  test("runs a frame for each row", async () => {
    const best = regions()
      .select("region")
      .lateralJoin(
        (outer) =>
          sales()
            .where((c) => c.region.eq(outer.region.outer()))
            .orderBy((c) => c.visits.desc())
            .limit(1)
            .select("id"),
        undefined,
        "left",
      );
    expect(await sortedValuesOf(best)).toEqual([
      ["north", 1],
      ["west", null],
    ]);
  });

  test("runs a table-valued function, under a condition", async () => {
    const towns = regions().lateralJoin(
      (c) => spark().tvf.posexplode(c.towns.outer()),
      (c) => c.pos.gt(0),
    );
    expect(await towns.drop("towns").collect()).toEqual([
      { region: "north", id: 3, pos: 1, col: "Bodo" },
    ]);
  });
});

test("grouping sets give the totals that are asked for", () =>
  expectSameAsSql(
    sales()
      .groupingSets([["region"], ["visits"], []], "region", "visits")
      .agg((c) => ({ total: F.sum(c.spend), level: F.grouping_id() })),
    `SELECT region, visits, sum(spend), grouping_id() FROM sales
     GROUP BY GROUPING SETS ((region), (visits), ())`,
  ));

test("table-valued functions give their rows", async () => {
  const { tvf } = spark();
  const frames = [
    tvf.explode(new Map([["a", 1]])),
    tvf.explode_outer(F.lit([], T.array(T.int))),
    tvf.inline([{ a: 1, b: "x" }]),
    tvf.json_tuple('{"a": 1}', "a", "b"),
    tvf.stack(2, "a", "b"),
    tvf.variant_explode(F.parse_json(F.lit('{"k": true}'))),
    tvf.sql_keywords().where("keyword = 'SELECT'").select("keyword"),
    tvf.collations().where("NAME = 'UTF8_LCASE'").select("CASE_SENSITIVITY"),
    tvf.call("range", 5, 7),
  ];
  expect(await Promise.all(frames.map(sortedValuesOf))).toEqual([
    [["a", 1]],
    [[null]],
    [[1, "x"]],
    [["1", null]],
    [["a"], ["b"]],
    [[0, "k", true]],
    [["SELECT"]],
    [["CASE_INSENSITIVE"]],
    [[5n], [6n]],
  ]);
});

test("nearestByJoin keeps the closest rows", () =>
  onSpark(spark(), "4.2", async () => {
    const targets = spark().createDataFrame([{ goal: 9 }, { goal: 26 }]);
    const nearest = targets.nearestByJoin(
      sales().select("id", "spend"),
      (target, sale) => F.abs(target.goal.minus(sale.spend)),
      1,
      "exact",
      "distance",
    );
    expect(await sortedValuesOf(nearest)).toEqual([
      [26, 3, 30],
      [9, 1, 10],
    ]);
  }));

test("zip sets two projections of one frame side by side", () =>
  onSpark(spark(), "4.3", async () => {
    const all = sales();
    await expectSameAsSql(all.select("id").zip(all.select("spend")), "SELECT id, spend FROM sales");
  }));
