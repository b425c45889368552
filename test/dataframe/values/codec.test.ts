import { describe, expect, test } from "@jest/globals";
import * as arrow from "apache-arrow";
import fc from "fast-check";
import { InputError } from "../../../src/common/input-error.js";
import { T, toDdl, type DataType } from "../../../src/dataframe/index.js";
import { formatDate } from "../../../src/dataframe/values/calendar.js";
import {
  decodeRows,
  encodeRows,
  fromArrowTable,
  inferSchema,
  Timestamp,
  toEpochDays,
  uniqueNames,
} from "../../../src/dataframe/values/index.js";
import { exactly, table } from "./arbitraries.js";
import { seeded } from "../../support/seeded.js";

function roundTrip(type: DataType, value: unknown) {
  const schema = T.struct({ v: type });
  return decodeRows(encodeRows([{ v: value }], schema), schema)[0].v;
}

describe("encoding", () => {
  test("random rows come back as they were, also from unaligned memory", () => {
    const property = fc.property(table, fc.nat(7), ({ schema, rows }, shift) => {
      const ipc = Buffer.concat([Buffer.alloc(shift), encodeRows(rows, schema)]).subarray(shift);
      expect(exactly(decodeRows(ipc, schema))).toEqual(exactly(rows));
    });
    fc.assert(property, seeded());
  });

  test.each<[DataType, unknown, unknown]>([
    [T.long, 3, 3n],
    [T.int, 3n, 3],
    [T.int, undefined, null],
    [T.decimal(12, 3), 519.5, "519.500"],
    [T.decimal(12, 3), "-5e-3", "-0.005"],
    [T.decimal(3, 3), "0.1230000", "0.123"],
    [T.decimal(38), 1e21, `1${"0".repeat(21)}`],
    [T.string, "\uFEFFa", "\uFEFFa"],
    [T.timestampNtz, "2024-02-29 13:45", "2024-02-29T13:45:00.000000"],
    [T.time, "23:59:59.5", "23:59:59.500000"],
    [T.array(T.double), Float64Array.of(1, 2), [1, 2]],
    [T.map(T.string, T.int), { a: 1 }, new Map([["a", 1]])],
    [T.struct({ toString: T.int }), {}, { toString: null }],
    [T.variant, { big: 2n ** 70n, gone: undefined }, { big: 2n ** 70n }],
  ])("case %#: a looser form is accepted", (type, input, output) => {
    expect(exactly(roundTrip(type, input))).toEqual(exactly(output));
  });

  const cyclic: unknown[] = [];
  cyclic.push(cyclic);

  test.each<[DataType, unknown, string]>([
    [T.byte, 128, "a whole number from -128 to 127, got 128"],
    [T.int, 2.5, "a whole number"],
    [T.int, "3", "got '3'"],
    [T.long, 2 ** 53, "below 2^53"],
    [T.long, 2n ** 63n, "64 bits"],
    [T.float, 1e39, "range of a float"],
    [T.double, "1", "a number"],
    [T.decimal(4, 2), "1.005", "2 digits before the point and 2 after"],
    [T.decimal(4, 2), "1e999999999", "2 digits before the point"],
    [T.decimal(4, 2), NaN, "a decimal number"],
    [T.string, "\uD800", "well-formed Unicode"],
    [T.date, "2023-02-29", "a date such as"],
    [T.timestamp, new Date(NaN), "a valid Date"],
    [T.timestampNtz, "2024-01-01T00:00:00Z", "no zone"],
    [T.time, "00:00:00.0000001", "a time such as"],
    [T.notNull(T.int), null, "non-null"],
    [T.struct({}), [], "an object"],
    [T.variant, cyclic, "levels deep"],
  ])("case %#: a value that would be changed is refused", (type, value, rule) => {
    expect(() => roundTrip(type, value)).toThrow(InputError);
    expect(() => roundTrip(type, value)).toThrow(/^Column "v" in row 1 must be .*$/);
    expect(() => roundTrip(type, value)).toThrow(rule);
  });

  test("an error inside a nested value names its path and row", () => {
    const schema = T.struct({ a: T.array(T.struct({ m: T.map(T.string, T.int) })) });
    const rows = [{ a: [{}, {}] }, { a: [] }, {}, { a: [null, { m: { k: "x" } }] }, {}];
    expect(() => encodeRows(rows, schema, 100)).toThrow('Column "a[].m.value" in row 104 must');
    expect(() => encodeRows([{}, 7], schema)).toThrow("Row 2 must be an object, got 7");
  });

  test("repeated names get keys that clash with no other", () => {
    const fields = ["a", "a", "a_1", "a"].map((name) => ({ name }));
    expect(uniqueNames(fields)).toEqual(["a", "a_2", "a_1", "a_3"]);
  });
});

describe("dates and timestamps", () => {
  test("dates agree with JavaScript's own calendar", () => {
    const property = fc.property(fc.integer({ min: -1e8, max: 1e8 }), (days) => {
      const iso = new Date(days * 86_400_000).toISOString().split("T")[0];
      expect([formatDate(days), toEpochDays(iso)]).toEqual([iso, days]);
    });
    fc.assert(property, seeded(300));
  });

  test("a Timestamp is a Date that keeps its microseconds", () => {
    const before1970 = new Timestamp(-1n);
    expect(before1970).toBeInstanceOf(Date);
    expect(before1970.getTime()).toBe(-1);
    expect(JSON.stringify(before1970)).toBe('"1969-12-31T23:59:59.999999Z"');
    expect(new Timestamp(before1970).epochMicroseconds).toBe(-1n);
    expect(new Timestamp("1970-01-01T05:30:00.000007+05:30").epochMicroseconds).toBe(7n);
    expect(() => new Timestamp("1970-01-01T05:30:00")).toThrow(InputError);
    before1970.setUTCFullYear(2000);
    expect(before1970.toISOString()).toBe("2000-12-31T23:59:59.999999Z");
  });
});

describe("inference", () => {
  test("looks at every row, and never at a value's size", () => {
    const schema = inferSchema([
      { n: 1, tags: [], s: { a: null } },
      { tags: ["x"], s: { a: 1n, b: new Date(0) }, m: new Map([["k", Uint8Array.of(1)]]) },
      { none: null },
    ]);
    expect(toDdl(schema).replaceAll("`", "")).toBe(
      "struct<n:double,tags:array<string>,s:struct<a:bigint,b:timestamp>,m:map<string,binary>,none:void>",
    );
  });

  test("refuses what it cannot type", () => {
    const cyclic: Record<string, unknown> = {};
    cyclic.self = cyclic;
    expect(() => inferSchema([{ a: [1] }, { a: ["x"] }])).toThrow(/"a\[\]" in row 2 .* double/);
    expect(() => inferSchema([{ a: new Set() }])).toThrow("no Spark type");
    expect(() => inferSchema([cyclic])).toThrow("levels deep");
    expect(() => inferSchema([])).toThrow("a schema must be given");
  });
});

describe("Arrow tables", () => {
  const item = new arrow.Field("item", new arrow.Int16(), true);
  const long = "more than twelve bytes";

  test("types that Spark lacks are widened, in slices too", () => {
    const column = (type: arrow.DataType, last: unknown) =>
      arrow.vectorFromArray([last, null, last], type);
    const source = new arrow.Table({
      u8: column(new arrow.Uint8(), 255),
      u32: column(new arrow.Uint32(), 2 ** 32 - 1),
      u64: column(new arrow.Uint64(), 2n ** 64n - 1n),
      half: column(new arrow.Float16(), 1.5),
      flag: column(new arrow.Bool(), true),
      coded: column(new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32()), "a"),
      large: column(new arrow.LargeUtf8(), "é"),
      view: column(new arrow.Utf8View(), long),
      pair: column(new arrow.FixedSizeList(2, item), [1, 2]),
      id: column(new arrow.FixedSizeBinary(2), Uint8Array.of(1, 2)),
      day: column(new arrow.DateMillisecond(), new Date(86_400_000)),
      at: column(new arrow.TimestampSecond("UTC"), 2000),
      clock: column(new arrow.TimeMillisecond(), 1500),
    });
    const { schema, rows } = fromArrowTable(source.slice(1));
    expect(schema.fields.slice(0, 4).map(({ type }) => toDdl(type))).toEqual([
      ...["smallint", "bigint", "decimal(20,0)", "float"],
    ]);
    expect(new Set(Object.values(rows[0]))).toEqual(new Set([null]));
    expect(exactly(rows[1])).toEqual(
      exactly({
        ...{ u8: 255, u32: 4294967295n, u64: "18446744073709551615", half: 1.5, flag: true },
        ...{ coded: "a", large: "é", view: long, pair: [1, 2], id: Uint8Array.of(1, 2) },
        ...{ day: "1970-01-02", at: new Timestamp(2_000_000n), clock: "00:00:01.500000" },
      }),
    );
  });

  test("nanoseconds are not dropped silently", () => {
    const data = arrow.makeData({
      type: new arrow.TimestampNanosecond(),
      data: BigInt64Array.of(1000n, 1001n),
    });
    const source = new arrow.Table({ at: arrow.makeVector(data) });
    expect(() => fromArrowTable(source)).toThrow(/"at" in row 2 must be in whole microseconds/);
  });
});
