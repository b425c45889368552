import { describe, expect, test } from "@jest/globals";
import { InputError } from "../../../src/common/input-error.js";
import { F, T, Window, type Column } from "../../../src/dataframe/index.js";
import { useSpark } from "../../support/index.js";
import { isAtLeast } from "./inputs.js";

const spark = useSpark();

function oneRow() {
  const row = {
    xs: [3, 1, 2],
    ys: [10, 20],
    s: "xxabx",
    x: "column",
    "a.b": 4,
    m: new Map([
      ["k", 1],
      ["l", 2],
    ]),
  };
  const ints = T.array(T.int);
  return spark().createDataFrame([row], {
    xs: ints,
    ys: ints,
    s: T.string,
    x: T.string,
    "a.b": T.int,
    m: T.map(T.string, T.int),
  });
}

/** Evaluates every column in one query, and compares each with the value beside it. */
async function expectValues(
  cases: [column: Column, expected: unknown][],
  frame = oneRow().untyped(),
) {
  const row = await frame.select(...cases.map(([column], i) => column.alias(`c${i}`))).first();
  expect(row).toEqual(Object.fromEntries(cases.map(([, expected], i) => [`c${i}`, expected])));
}

describe("lambdas", () => {
  test("over arrays", () =>
    expectValues([
      [F.transform("xs", (x) => x.multiply(2)), [6, 2, 4]],
      [F.transform("xs", (x, i) => x.plus(i)), [3, 2, 4]],
      [F.transform("xs", () => "x"), ["x", "x", "x"]],
      [F.transform([1.26, 2.5], (x) => F.round(x)), [1, 3]],
      [F.transform([1, 4], F.log), [0, Math.log(4)]],
      [F.filter("xs", (x) => x.gt(1)), [3, 2]],
      [F.filter("xs", (_, i) => i.gt(0)), [1, 2]],
      [F.exists("xs", (x) => x.gt(2)), true],
      [F.forall("xs", (x) => x.gt(2)), false],
      [F.zip_with("xs", "ys", (x, y) => y.minus(x)), [7, 19, null]],
      [F.zip_with("xs", "ys", (x) => x), [3, 1, 2]],
      [F.array_sort("xs"), [1, 2, 3]],
      [F.array_sort("xs", (a, b) => b.minus(a)), [3, 2, 1]],
      [F.aggregate("xs", 0, (n, x) => n.multiply(10).plus(x)), 312],
      [F.aggregate("xs", "x", (text, x) => F.concat(text, x)), "x312"],
      [
        F.reduce(
          "xs",
          F.lit(0, T.double),
          (n, x) => n.plus(x),
          (n) => n.divide(4),
        ),
        1.5,
      ],
    ]));

  test("over maps", () =>
    expectValues([
      [
        F.transform_keys("m", (key) => F.upper(key)),
        new Map([
          ["K", 1],
          ["L", 2],
        ]),
      ],
      [
        F.transform_values("m", (key, n) => F.repeat(key, n)),
        new Map([
          ["k", "k"],
          ["l", "ll"],
        ]),
      ],
      [F.map_filter("m", (_, n) => n.gt(1)), new Map([["l", 2]])],
      [
        F.map_zip_with("m", new Map([["l", 10]]), (_, a, b) => b.minus(a)),
        new Map([
          ["k", null],
          ["l", 8],
        ]),
      ],
    ]));

  test("nested, each with its own variable", () =>
    expectValues([
      [
        F.transform("ys", (y) => F.transform("xs", (x) => y.minus(x))),
        [
          [7, 9, 8],
          [17, 19, 18],
        ],
      ],
      // Each element's rank is the number of smaller ones.
      [F.transform("xs", (x) => F.size(F.filter("xs", (other) => other.lt(x)))), [2, 0, 1]],
      // The sum over y, x and z of y * x * z is 30 * 6 * 6.
      [
        F.aggregate("ys", 0, (a, y) =>
          F.aggregate("xs", a, (b, x) =>
            F.aggregate("xs", b, (c, z) => c.plus(y.multiply(x).multiply(z))),
          ),
        ),
        1080,
      ],
      // A variable does not hide the column named x.
      [F.transform("ys", (x) => F.concat("x", x)), ["column10", "column20"]],
    ]));
});

test("a string names a column in data, and is text in a pattern or value", () =>
  expectValues([
    [F.upper("x"), "COLUMN"],
    [F.sqrt("a.b"), 2],
    [F.coalesce(null, "x"), "column"],
    [F.concat_ws("x", "x", "s"), "columnxxxabx"],
    [F.startswith("s", "x"), false],
    [F.replace("s", "x", "s"), "ssabs"],
    [F.split("s", "x"), ["", "", "ab", ""]],
    [F.regexp_extract_all("s", "x", 0), ["x", "x", "x"]],
    [F.locate("x", "s", 3), 5],
    [F.element_at("m", "l"), 2],
    [F.array_contains(["x"], "x"), true],
    [F.when(F.lit(true), "x"), "x"],
    [F.call("length", "x"), 6],
    [F.format_string("%s'", "x"), "column'"],
  ]));

test("arguments that are reordered, converted or filled in", async () => {
  const noon = F.to_timestamp_ntz(F.lit("2024-06-01 12:00:00"));
  const key = new Uint8Array(16);
  await spark().conf.set("spark.sql.session.timeZone", "UTC");
  await expectValues([
    [F.trim("s", "x"), "ab"],
    [F.ltrim("s", "x"), "abx"],
    [F.rtrim("s", "x"), "xxab"],
    [F.trim(F.lit(" a ")), "a"],
    [F.trim("s", F.lit("bx")), "a"],
    [F.log(2, 8), 3],
    [F.pow(2, "a.b"), 16],
    [F.bitwise_not(0), -1],
    [F.mask(F.lit("Ab1-"), undefined, null, undefined, "*"), "Xbn*"],
    [
      F.str_to_map(F.lit("a=1,b=2"), undefined, "="),
      new Map([
        ["a", "1"],
        ["b", "2"],
      ]),
    ],
    [F.sentences(F.lit("Go on. Stop."), undefined, "US"), [["Go", "on"], ["Stop"]]],
    [F.make_ym_interval(undefined, 3), 3],
    [F.make_dt_interval(undefined, 1), 3_600_000_000n],
    [F.make_interval(undefined, 1, undefined, 2).cast("string"), "1 months 2 days"],
    [F.convert_timezone(null, "Asia/Tokyo", noon).cast("string"), "2024-06-01 21:00:00"],
    [F.convert_timezone("Asia/Tokyo", "UTC", noon).cast("string"), "2024-06-01 03:00:00"],
    [F.timestamp_diff("hour", noon, F.timestamp_add("day", 2, noon)), 48n],
    [F.unix_seconds(F.make_timestamp(1970, 1, 2, 9, 0, 0, "Asia/Tokyo")), 86_400n],
    [
      F.aes_decrypt(
        F.aes_encrypt("s", key, undefined, undefined, undefined, "x"),
        key,
        undefined,
        undefined,
        "x",
      ).cast("string"),
      "xxabx",
    ],
    [
      F.struct(F.col("`a.b`").cast("string"), F.col("x").cast("string")),
      { "a.b": "4", x: "column" },
    ],
    [F.struct("s", "a.b"), { s: "xxabx", "a.b": 4 }],
    [F.arrays_zip(F.col("ys").cast("array<string>")), [{ ys: "10" }, { ys: "20" }]],
    [F.struct({ name: "x", one: 1 }), { name: "column", one: 1 }],
    [F.named_struct("x", "s", "s", "x"), { x: "xxabx", s: "column" }],
    [F.create_map(F.lit("k"), "x"), new Map([["k", "column"]])],
    [F.from_json(F.lit('{"a b":[1]}'), { "a b": T.array(T.long) }), { "a b": [1n] }],
    [F.from_json(F.lit("{a:1}"), "a int", { allowUnquotedFieldNames: true }), { a: 1 }],
    [F.from_csv(F.lit("1;x"), { n: T.int, s: T.string }, { sep: ";" }), { n: 1, s: "x" }],
    [F.from_xml(F.lit("<r><n>1</n></r>"), { n: T.int }, {}), { n: 1 }],
    [F.to_json(F.struct({ n: null }), { ignoreNullFields: false }), '{"n":null}'],
    [F.to_csv(F.struct("s", "x"), { sep: "|", quote: undefined }), "xxabx|column"],
    [F.schema_of_csv("1;a", { sep: ";" }), "STRUCT<_c0: INT, _c1: STRING>"],
    [F.variant_get(F.parse_json(F.lit('{"a":[7]}')), "$.a", T.array(T.int)), [7]],
    [F.typeof(1n), "bigint"],
  ]);
});

test("adapted arguments of functions from Spark 4.3", async () => {
  if (!isAtLeast(spark().version(), "4.3")) {
    await expect(oneRow().select(F.hmac("s", "x")).collect()).rejects.toThrow("needs Spark 4.3");
    return;
  }
  await spark().conf.set("spark.sql.timeType.enabled", "true");
  const [day, nine] = [F.make_date(1970, 1, 2), F.make_time(9, 0, 0)];
  await expectValues([
    [F.vector_l2_distance([0, 0], new Float64Array([3, 4])), 5],
    [F.vector_norm([3, -4], 1), 7],
    [F.vector_norm([3, -4], Infinity), 4],
    [F.instr("s", "x", undefined, 3), 5],
    [F.unix_seconds(F.make_timestamp(day, nine, "Asia/Tokyo")), 86_400n],
    [
      F.to_json(F.variant_delete(F.parse_json(F.lit('{"a":1,"b":2,"c":3}')), "$.a", "$.c")),
      '{"b":2}',
    ],
  ]);
});

describe("over several rows", () => {
  const numbers = () =>
    spark().createDataFrame(
      [2, 2, 3, null].map((n, id) => ({ id, n })),
      { id: T.int, n: T.int },
    );

  test("counts, and the distinct forms", () =>
    expectValues(
      [
        [F.count(), 4n],
        [F.count("*"), 4n],
        [F.count("n"), 3n],
        [F.count_distinct("n"), 2n],
        [F.sum("n"), 7n],
        [F.sum_distinct("n"), 5n],
        [F.product("n"), 12],
        [F.length(F.listagg_distinct("n", "--")), 4],
        [F.length(F.string_agg_distinct("n")), 2],
      ],
      numbers().untyped(),
    ));

  test("lag and lead fall back on a value", async () => {
    const byId = Window.orderBy("id");
    const rows = await numbers()
      .orderBy("id")
      .select(
        F.lag("n", undefined, -1).over(byId).alias("lag"),
        F.lead("n", 2).over(byId).alias("lead"),
      )
      .collect();
    expect(rows.map(({ lag }) => lag)).toEqual([-1, 2, 2, 3]);
    expect(rows.map(({ lead }) => lead)).toEqual([3, null, null, null]);
  });

  test("sort keys place nulls", async () => {
    const orders = [
      "asc",
      "asc_nulls_first",
      "asc_nulls_last",
      "desc",
      "desc_nulls_first",
      "desc_nulls_last",
    ] as const;
    const firsts = await Promise.all(
      orders.map((order) => numbers().orderBy(F[order]("n")).first()),
    );
    expect(firsts.map((row) => row?.n)).toEqual([null, null, 2, 3, null, 3]);
  });

  test("broadcast hints a join", async () => {
    const joined = numbers().join(F.broadcast(spark().range(3)), "id");
    expect(await joined.explainString("extended")).toContain("strategy=broadcast");
  });

  test("a random column keeps its values between actions, and differs from another", async () => {
    const draw = () =>
      F.struct({
        rand: F.rand(),
        randn: F.randn(),
        uniform: F.uniform(0, 0.5),
        text: F.randstr(12),
        order: F.shuffle(F.sequence(1, 20)),
      });
    const frame = spark().range(0, 1, 1, 1).select(draw().alias("a"), draw().alias("b"));
    const [[first], [second]] = [await frame.collect(), await frame.collect()];
    expect(second).toEqual(first);
    expect(first.a.rand).not.toBe(first.b.rand);
  });
});

test("json_tuple takes keys, and window an offset without a slide", async () => {
  const tuple = oneRow().select(F.json_tuple(F.lit('{"x":1,"s":2}'), "s", "x"));
  expect(await tuple.collect()).toEqual([{ c0: "2", c1: "1" }]);
  const span = F.window(new Date("2024-01-01T10:05:00Z"), "1 hour", undefined, "15 minutes");
  const rows = await oneRow().groupBy(span).count().collect();
  expect(rows.map(({ window }) => window.start?.getTime())).toEqual([
    Date.parse("2024-01-01T09:15:00Z"),
  ]);
});

describe("failures", () => {
  test("raise_error and assert_true carry their message", async () => {
    await expect(oneRow().select(F.raise_error("no good")).collect()).rejects.toThrow("no good");
    await expect(oneRow().select(F.assert_true(false, "not so")).collect()).rejects.toThrow(
      "not so",
    );
  });

  test("Spark knows the partition transforms, and refuses them in a select", async () => {
    const { bucket, ...byTime } = F.partitioning;
    for (const transform of [bucket(4, "s"), ...Object.values(byTime).map((by) => by("s"))]) {
      await expect(oneRow().select(transform).collect()).rejects.toThrow("PARTITION_TRANSFORM");
    }
  });

  test("bad arguments from plain JavaScript are named", () => {
    expect(() => F.pow(undefined as never, 2)).toThrow(
      new InputError("Argument 1 of power is undefined"),
    );
    expect(() => F.transform("xs", "x + 1" as never)).toThrow("Expected a function");
  });
});
