import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { T, type DataType } from "../../../src/dataframe/index.js";
import * as F from "../../../src/dataframe/functions/index.js";
import { Timestamp } from "../../../src/dataframe/values/index.js";
import { useSpark } from "../../support/index.js";
import { exactly, table } from "./arbitraries.js";
import { seeded } from "../../support/seeded.js";

const spark = useSpark();
const select = (list: string) => spark().sql(`select ${list}`).collect();

const NINES = "9".repeat(38);

/** A type, a value in Spark's SQL, and the same value in JavaScript. */
const CASES: [DataType, string, unknown][] = [
  [T.boolean, "true", true],
  [T.byte, "-128Y", -128],
  [T.short, "32767S", 32767],
  [T.array(T.int), "array(1, null, 3)", [1, null, 3]],
  [T.long, "9007199254740993L", 2n ** 53n + 1n],
  [T.float, "0.1F", Math.fround(0.1)],
  [T.array(T.double), "array(double('nan'), double('-inf'), 0.1D)", [NaN, -Infinity, 0.1]],
  [T.decimal(12, 3), "cast(519.5 as decimal(12,3))", "519.500"],
  [T.decimal(12, 3), "cast(-0.005 as decimal(12,3))", "-0.005"],
  [T.decimal(38), `-${NINES}BD`, `-${NINES}`],
  [T.string, "'é😀'", "é😀"],
  [T.binary, "X'00ff'", Uint8Array.of(0, 255)],
  [T.date, "date'1582-10-10'", "1582-10-10"],
  [T.date, "date'-0044-03-15'", "-000044-03-15"],
  [T.date, "date'+1000000-02-29'", "+1000000-02-29"],
  [T.timestamp, "timestamp'1970-01-01 00:59:59.999999+01:00'", new Timestamp(-1n)],
  [T.timestampNtz, "timestamp_ntz'2024-03-10 02:30:00.000001'", "2024-03-10T02:30:00.000001"],
  [T.yearMonthInterval, "interval '-1-2' year to month", -14],
  [T.dayTimeInterval, "interval '1 00:00:00.000001' day to second", 86_400_000_001n],
  [
    T.struct({ list: T.array(T.string), none: T.struct({ a: T.int }) }),
    "named_struct('list', array('x'), 'none', cast(null as struct<a:int>))",
    { list: ["x"], none: null },
  ],
];

describe("against Spark's own SQL", () => {
  const schema = T.struct(CASES.map(([type], i) => ({ name: `c${i}`, type })));
  const row = Object.fromEntries(CASES.map(([, , value], i) => [`c${i}`, value]));

  test("values are read exactly, whatever the session's time zone", async () => {
    await spark().conf.set("spark.sql.session.timeZone", "America/New_York");
    const rows = await select(CASES.map(([, sql], i) => `${sql} as c${i}`).join());
    expect(exactly(rows)).toEqual(exactly([row]));
  });

  test("values are sent exactly", async () => {
    const checks = CASES.map(([, sql], i) => `c${i} <=> ${sql} as c${i}`);
    const [same] = await spark()
      .createDataFrame([row], schema)
      .selectExpr(...checks)
      .collect();
    expect(CASES.filter((_, i) => same[`c${i}`] !== true)).toEqual([]);
  });

  test("maps, calendar intervals and void", async () => {
    const rows = await select(
      "map(1L, array(2)) m, make_interval(1, 2, 0, 4, 0, 0, 7.5) i, null n",
    );
    const i = { months: 14, days: 4, microseconds: 7_500_000n };
    expect(rows).toEqual([{ m: new Map([[1n, [2]]]), i, n: null }]);
  });

  test("variants are read as JSON, without losing digits", async () => {
    const json = `{"a":[1,300,70000,9007199254740993,1.5,1e300,null,true],"__proto__":"${"x".repeat(70)}","d":0.12345678901234567890123}`;
    const [{ v, typed }] = await select(
      `parse_json('${json}') v, to_variant_object(array(timestamp'1970-01-01 00:00:00.000001Z')) typed`,
    );
    const expected = JSON.parse(json);
    expected.a[3] = 2n ** 53n + 1n;
    expected.d = "0.12345678901234567890123";
    expect(exactly([v, typed])).toEqual(exactly([expected, [new Timestamp(1n)]]));
  });

  test("Spark can look inside the variants that we send", async () => {
    const wide = Object.fromEntries(Array.from({ length: 300 }, (_, i) => [`k${i}`, i]));
    const rows = await spark()
      .createDataFrame([{ v: { wide, b: [1.5, "é", null, 2n ** 70n] } }], { v: T.variant })
      .selectExpr("variant_get(v, '$.wide.k271', 'int') n", "variant_get(v, '$.b', 'string') b")
      .collect();
    expect(rows).toEqual([{ n: 271, b: `[1.5,"é",null,${2n ** 70n}]` }]);
  });

  test("times, where the server has them", async () => {
    if (spark().version().startsWith("4.0")) return;
    await spark().conf.set("spark.sql.timeType.enabled", "true");
    const rows = await spark()
      .createDataFrame([{ t: "13:45:00.000001" }], { t: T.time })
      .selectExpr("cast(t as string) sent", "time'23:59:59.5' read")
      .collect();
    expect(rows).toEqual([{ sent: "13:45:00.000001", read: "23:59:59.500000" }]);
  });
});

describe("odd shapes", () => {
  test("no rows, and rows with no columns", async () => {
    expect(await spark().createDataFrame([], { a: T.int }).collect()).toEqual([]);
    expect(await spark().createDataFrame([{}, {}, {}], {}).collect()).toEqual([{}, {}, {}]);
  });

  test("repeated names lose no value, in rows or in a table", async () => {
    const frame = spark().sql("select 1 a, 'x' a, named_struct('b', 2, 'b', 'y') s");
    const expected = [{ a: 1, a_1: "x", s: { b: 2, b_1: "y" } }];
    expect(await frame.collect()).toEqual(expected);
    const arrowTable = await frame.toArrow();
    expect([arrowTable.getChild("a")?.get(0), arrowTable.getChild("a_1")?.get(0)]).toEqual([
      1,
      "x",
    ]);
  });

  test("64-bit offsets", async () => {
    const key = "spark.sql.execution.arrow.useLargeVarTypes";
    await spark().conf.set(key, "true");
    const rows = await select("array('a', null, 'é') s, X'01' b");
    await spark().conf.unset(key);
    expect(rows).toEqual([{ s: ["a", null, "é"], b: Uint8Array.of(1) }]);
  });

  test("an ML vector is read as the struct that stores it", async () => {
    const rows = await spark()
      .range(1)
      .select(F.call("array_to_vector", F.expr("array(1.5D, 2D)")).alias("v"))
      .collect();
    expect(rows).toEqual([{ v: { type: 1, size: null, indices: null, values: [1.5, 2] } }]);
  });
});

test("random schemas survive a trip through the executors, as rows and as Arrow", async () => {
  const property = fc.asyncProperty(table, async ({ schema, rows }) => {
    const frame = spark().createDataFrame(rows, schema);
    expect(exactly(await frame.coalesce(1).collect())).toEqual(exactly(rows));
    const again = spark().createDataFrame(await frame.toArrow());
    expect(exactly(await again.collect())).toEqual(exactly(rows));
  });
  const numRuns = Number(process.env.SPARKWRIGHT_TEST_RUNS ?? 10);
  await fc.assert(property, { ...seeded(numRuns), endOnFailure: true });
});
