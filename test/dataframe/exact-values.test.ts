import { describe, expect, test } from "@jest/globals";
import { F, InputError, T, Timestamp, toJson, Window } from "sparkwright";
import { useSpark } from "../support/index.js";
import { valuesOf } from "./fixtures.js";

const spark = useSpark();
const NANOS = 1700000000123456789n;

describe("a decimal", () => {
  const prices = () =>
    spark().createDataFrame(
      [
        { id: 1, price: "12345678901234567.01" },
        { id: 2, price: "12345678901234567.02" },
        { id: 3, price: null },
      ],
      { id: T.int, price: T.decimal(20, 2) },
    );

  test("is compared with a string to the last digit", async () => {
    const text = "12345678901234567.01";
    const tests = prices().select((c) => [
      c.price.eq(text),
      c.price.gt(text),
      c.price.eqNullSafe(text),
      c.price.isin(new Set([text, "7"])),
      c.price.between("12345678901234567.011", "1e30"),
      c.price.lt(10n ** 20n),
    ]);
    expect(await valuesOf(tests)).toEqual([
      [true, false, true, true, false, true],
      [false, true, false, false, true, true],
      [null, null, false, null, null, null],
    ]);
  });

  test("takes strings in arithmetic", async () => {
    const sums = prices()
      .limit(1)
      .select((c) => [c.price.plus("0.01"), c.price.multiply("2"), c.price.mod("0.10")]);
    expect(await valuesOf(sums)).toEqual([
      ["12345678901234567.02", "24691357802469134.02", "0.01"],
    ]);
    expect(() => F.col("price").plus("1".repeat(39))).toThrow("at most 38 digits");
  });

  test("is compared exactly in an aggregate, a window and a lambda", async () => {
    const text = "12345678901234567.01";
    const top = prices().agg((c) => [
      F.max(c.price).gt(text),
      F.size(F.filter(F.collect_list(c.price), (price) => price.eq(text))),
    ]);
    expect(await valuesOf(top)).toEqual([[true, 1]]);
    const running = prices().select((c) => F.max(c.price).over(Window.orderBy(c.id)).eq(text));
    expect(await valuesOf(running)).toEqual([[true], [false], [false]]);
  });

  test("of 38 whole digits is not compared with a rounded fraction", async () => {
    const one = F.lit("1", T.decimal(38, 0));
    const tests = spark().range(1).select(one.gt("0.5"), one.isin("0.5"), one.eq("1.000"));
    expect(await valuesOf(tests)).toEqual([[true, false, true]]);
  });

  test("is compared with a plain literal once the plan is optimized", async () => {
    const plan = await spark()
      .range(9)
      .select((c) => ({ price: c.id.cast(T.decimal(20, 2)) }))
      .where((c) => c.price.eq("7.25"))
      .explainString();
    expect(plan).toContain("= 7.25");
    expect(plan).not.toMatch(/variant|typeof/i);
  });
});

test.each([true, false])("digits stay text beside other columns, with ANSI %s", async (ansi) => {
  await spark().conf.set("spark.sql.ansi.enabled", ansi);
  const frame = spark().sql(`
    SELECT '007' AS code, DATE'2024-01-01' AS day, X'3132' AS bytes, NULL AS nothing,
      '12' COLLATE UTF8_LCASE AS collated, TIMESTAMP'2024-06-01' AS at, 7 AS n, true AS flag`);
  const tests = frame.select((c) => [
    ...[c.code.eq("007"), c.code.eq("7"), c.code.isin("7", "8"), c.code.lt("1")],
    ...[c.day.eq("2024"), c.day.isin("2024"), c.bytes.eq("12"), c.nothing.eq("1")],
    ...[c.collated.eq("12"), c.at.gt("2024"), c.n.eq("7"), c.flag.eq("1")],
  ]);
  // Without ANSI mode, Spark's IN compares a date as text.
  expect(await valuesOf(tests)).toEqual([
    [true, false, false, true, true, ansi, true, null, true, true, true, true],
  ]);
  expect((await tests.schema()).fields[0].type.nullable).toBe(false);
  await spark().conf.unset("spark.sql.ansi.enabled");
});

describe("a whole number past the range of an int", () => {
  const row = () =>
    spark().createDataFrame([{ at: NANOS, n: 3, gap: null }], {
      at: T.long,
      n: T.int,
      gap: T.long,
    });

  test("keeps a long exact", async () => {
    const results = row().select((c) => [
      c.at.mod(10_000_000_000),
      c.at.minus(1_700_000_000_123_000_000),
      c.at.bitwiseAND(0xffffffff),
      F.pmod(c.at, 1e10),
      F.coalesce(c.gap, c.at, 1e10),
      F.when(c.n.gt(0), c.at).otherwise(1e10),
      c.at.gt(1_700_000_000_123_456_800),
      c.at.isin(0.5, NANOS + 1n, 1_700_000_000_123_456_800),
    ]);
    expect(await valuesOf(results)).toEqual([
      [123456789n, 456789n, NANOS & 0xffffffffn, 123456789n, NANOS, NANOS, false, false],
    ]);
  });

  test("gives a number beside an int", async () => {
    expect(await valuesOf(row().select((c) => c.n.multiply(1e10)))).toEqual([[3e10]]);
  });

  test("can be added many times over", async () => {
    let total = F.col("at").cast("bigint");
    for (let step = 0; step < 30; step++) total = total.plus(1e10).cast("bigint");
    expect(await row().select({ total }).first()).toEqual({ total: NANOS + 300_000_000_000n });
  });
});

describe("a dotted field name", () => {
  const edits = <S extends object>(s: S) => spark().createDataFrame([{ s, list: [s] }]);

  test("is a path", async () => {
    const row = await edits({ e: { f: 1, g: 2 } })
      .select((c) => ({
        dropped: c.s.dropFields("e.g"),
        set: c.s.withField("e.f", 9).withField("e.h", { i: 1 }).withField("e.h.i", 2),
        made: c.s.withField("`e.f`", 9),
        each: F.transform(c.list, (item) => item.dropFields("e.f")),
      }))
      .first();
    expect(row).toEqual({
      dropped: { e: { f: 1 } },
      set: { e: { f: 9, g: 2, h: { i: 2 } } },
      made: { e: { f: 1, g: 2 }, "e.f": 9 },
      each: [{ e: { g: 2 } }],
    });
  });

  test("is the field of exactly that name, where there is one", async () => {
    const row = await edits({ e: { f: 1 }, "e.f": 2 })
      .select((c) => ({
        dropped: c.s.dropFields("e.f"),
        inner: c.s.withField("`e`.f", 9),
        each: F.transform(c.list, (item) => item.withField("e.f", 9)),
      }))
      .first();
    expect(row).toEqual({
      dropped: { e: { f: 1 } },
      inner: { e: { f: 9 }, "e.f": 2 },
      each: [{ e: { f: 1 }, "e.f": 9 }],
    });
  });
});

test("fill types a column of nulls that it names, and refuses to guess otherwise", async () => {
  const frame = spark().createDataFrame<{ v: number | null; w: string | null }>([
    { v: null, w: null },
  ]);
  expect(await frame.na.fill(0, "v").na.fill({ w: "-" }).collect()).toEqual([{ v: 0, w: "-" }]);
  await expect(frame.na.fill(0).collect()).rejects.toThrow('"v" holds only nulls');
});

test("fill gives a decimal its string exactly", async () => {
  const frame = spark().createDataFrame([{ price: null }], { price: T.decimal(20, 2) });
  const price = "12345678901234567.01";
  expect(await frame.na.fill({ price }).collect()).toEqual([{ price }]);
});

test("a column refuses to become part of a string", () => {
  const column = F.col("a");
  for (const build of [() => `${column}`, () => "x" + column, () => [column].join()]) {
    expect(build).toThrow(InputError);
    expect(build).toThrow("F.concat");
  }
});

test("toJson keeps what JSON.stringify loses", () => {
  const row = {
    longs: [7n, NANOS],
    map: new Map([[1n, NaN]]),
    pairs: new Map([[{ a: 1 }, Buffer.from("hi")]]),
    at: new Timestamp(1n),
  };
  expect(JSON.parse(toJson([row]))).toEqual([
    {
      longs: [7, "1700000000123456789"],
      map: { 1: "NaN" },
      pairs: [[{ a: 1 }, "aGk="]],
      at: "1970-01-01T00:00:00.000001Z",
    },
  ]);
});
