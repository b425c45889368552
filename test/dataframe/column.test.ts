import { describe, expect, test } from "@jest/globals";
import { F, InputError, T, Timestamp, Window } from "sparkwright";
import { useSpark } from "../support/index.js";
import { salesOf, valuesOf } from "./fixtures.js";

const spark = useSpark();

describe("literals", () => {
  test("come back as they were sent", async () => {
    const values = {
      nothing: null,
      flag: true,
      int: -(2 ** 31),
      large: 2 ** 31,
      fraction: 0.1,
      negativeZero: -0,
      notANumber: NaN,
      long: 2n ** 53n + 1n,
      text: "it's \\ \u{1F600}",
      bytes: new Uint8Array([0, 255]),
      moment: new Timestamp(1_700_000_000_123_456n),
      numbers: [1, 2.5],
      nested: [["a", null], []],
      map: new Map([["k", { "a.b": 1n }]]),
    };
    const columns = Object.entries(values).map(([name, value]) => F.lit(value).alias(name));
    const row = await spark().range(1).select(columns).first();
    expect(row).toEqual(values);
    expect(JSON.stringify(row?.moment)).toBe('"2023-11-14T22:13:20.123456Z"');
  });

  test("take a type from the value or from the caller", async () => {
    const frame = spark()
      .range(1)
      .select({
        ints: F.lit([1, 2]),
        doubles: F.lit(new Float64Array([1, 2])),
        double: F.lit(3, T.double),
        price: F.lit("519.5", T.decimal(12, 3)),
        day: F.lit("2024-02-29", T.date),
        missing: F.lit(null, T.long),
        months: F.lit(14, T.yearMonthInterval),
        micros: F.lit(5n, T.dayTimeInterval),
      });
    expect((await frame.dtypes()).map(([, type]) => type)).toEqual([
      ...["array<int>", "array<double>", "double", "decimal(12,3)", "date", "bigint"],
      ...["interval year to month", "interval day to second"],
    ]);
    expect(await valuesOf(frame)).toEqual([
      [[1, 2], [1, 2], 3, "519.500", "2024-02-29", null, 14, 5n],
    ]);
  });

  test("match a struct's fields by name, at any depth", async () => {
    const point = T.struct({ x: T.int, y: T.long, z: T.date });
    const points = F.lit(new Map([["k", [{ y: 2, x: 1 }]]]), T.map(T.string, T.array(point)));
    expect(await spark().range(1).select({ points }).first()).toEqual({
      points: new Map([["k", [{ x: 1, y: 2n, z: null }]]]),
    });
  });

  test("hold megabytes, as they were when the column was made", async () => {
    const bytes = Buffer.alloc(5 << 20, 7);
    const column = F.lit(bytes);
    bytes.fill(0);
    const frame = spark().range(1).select(F.length(column), column.substr(9, 1));
    expect(await valuesOf(frame)).toEqual([[5 << 20, new Uint8Array([7])]]);
  });

  test("refuse what Spark cannot hold", () => {
    for (const value of [undefined, new Date(NaN), new Set(), 2n ** 63n, Symbol()]) {
      expect(() => F.lit(value as never)).toThrow(InputError);
    }
    expect(() => (F.col("a") as never) > 1).toThrow("JavaScript operators");
  });
});

test("operators compute what SQL's do", async () => {
  const data = spark().createDataFrame(
    [{ n: 7, s: "Spark", none: null, list: [5, 6], map: new Map([["k", 1]]), point: { "x.y": 1 } }],
    {
      n: T.int,
      s: T.string,
      none: T.int,
      list: T.array(T.int),
      map: T.map(T.string, T.int),
      point: T.struct({ "x.y": T.int }),
    },
  );
  const row = await data
    .select((c) => ({
      arithmetic: F.array(c.n.plus(1), c.n.minus(1), c.n.multiply(2), c.n.negate().mod(4)),
      quotient: c.n.divide(2),
      bits: F.array(c.n.bitwiseAND(12), c.n.bitwiseOR(12), c.n.bitwiseXOR(12)),
      order: F.array(c.n.eq(7), c.n.neq(7), c.n.gt(7), c.n.gte(7), c.n.lt(7), c.n.lte(7)),
      sets: F.array(
        c.n.between(7, 8),
        c.n.between(8, 9),
        c.n.isin(1, 7),
        c.n.isin([1]),
        c.n.isin(),
      ),
      nulls: F.array(c.none.eq(null), c.none.eqNullSafe(null), c.none.isNull(), c.none.isNotNull()),
      logic: F.array(c.n.gt(1).and(false), c.n.gt(9).or(true), c.n.gt(1).not(), c.n.isNaN()),
      text: F.array(c.s.contains("ar"), c.s.startswith("k"), c.s.endswith("k")),
      patterns: F.array(c.s.like("s%"), c.s.ilike("s%"), c.s.rlike("p.r")),
      items: F.array(c.list.getItem(1), c.map.getItem("k"), c.point.getField("x.y")),
      edited: c.point.withField("a.b", 2).dropFields("x.y"),
      casts: F.array(c.n.cast("string"), c.s.try_cast(T.int).cast(T.string)),
      cases: F.array(F.when(c.n.lt(0), 1), F.when(c.n.lt(0), 1).when(c.n.lt(9), 2).otherwise(3)),
      lambdas: F.transform(c.list, (x) => F.transform(c.list, (y) => x.minus(y))),
    }))
    .first();
  expect(row).toEqual({
    arithmetic: [8, 6, 14, -3],
    quotient: 3.5,
    bits: [4, 15, 11],
    order: [true, false, false, true, false, true],
    sets: [true, false, true, false, false],
    nulls: [null, true, true, false],
    logic: [false, true, false, false],
    text: [true, false, true],
    patterns: [false, true, true],
    items: [6, 1, 1],
    edited: { "a.b": 2 },
    casts: ["7", null],
    cases: [null, 2],
    lambdas: [
      [0, -1],
      [1, 0],
    ],
  });
});

test("arithmetic widens as the type tests say", async () => {
  const { byte, int, long, float, date, timestamp, dayTimeInterval } = T;
  const schema = { byte, int, long, float, date, timestamp, dayTimeInterval };
  const frame = spark()
    .createDataFrame([], { ...schema, decimal: T.decimal(5, 2) })
    .select((c) => [
      ...[c.byte.plus(1), c.int.plus(c.long), c.int.plus(c.float), c.float.multiply(c.float)],
      ...[c.float.divide(c.float), c.long.divide(2), c.decimal.plus(c.int), c.decimal.plus(0.5)],
      ...[c.date.plus(1), c.date.minus(c.date), c.timestamp.minus(c.dayTimeInterval)],
    ]);
  expect((await frame.schema()).fields.map(({ type }) => type.kind)).toEqual([
    ...["int", "long", "double", "float", "double", "double", "decimal", "double"],
    ...["date", "dayTimeInterval", "timestamp"],
  ]);
});

test("windows follow their partitions, orders and frames", async () => {
  const byId = Window.orderBy("id");
  const frame = salesOf(spark())
    .select("id", (c) => [
      F.row_number().over(Window.partitionBy("region").orderBy(c.visits)),
      F.sum(c.visits).over(byId.rowsBetween(Window.unboundedPreceding, Window.currentRow)),
      F.sum(c.visits).over(byId.rowsBetween(-1, 1)),
      F.count().over(Window.orderBy("visits").rangeBetween(1, Window.unboundedFollowing)),
      F.max(c.visits).over(),
      ...[c.spend.asc(), c.spend.asc_nulls_last(), c.spend.desc(), c.spend.desc_nulls_first()].map(
        (key) => F.rank().over(Window.orderBy(key)),
      ),
    ])
    .orderBy("id");
  expect(await valuesOf(frame)).toEqual([
    [1, 2, 3n, 4n, 1n, 4, 3, 2, 2, 3],
    [2, 1, 4n, 8n, 2n, 4, 1, 4, 4, 1],
    [3, 1, 8n, 6n, 0n, 4, 4, 3, 1, 2],
    [4, 1, 9n, 5n, 2n, 4, 2, 1, 3, 4],
  ]);
  expect(() => byId.rowsBetween(1, -1)).toThrow("must run forwards");
});
