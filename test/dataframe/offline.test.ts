import { describe, expect, jest, test } from "@jest/globals";
import fc from "fast-check";
import { F, schemaToSource, T, type DataType, type StructType } from "sparkwright";
import { checkCount } from "../../src/dataframe/checks.js";
import { compileType, parseType } from "../../src/dataframe/compiler/data-type.js";
import { mergeOptions, resolvePath, resolvePattern } from "../../src/dataframe/io/options.js";
import { qualified } from "../../src/dataframe/io/server-paths.js";
import { deferredPlan, settle } from "../../src/dataframe/plan/deferred.js";
import { createPlan } from "../../src/dataframe/plan/plan.js";
import { PieceEncoder } from "../../src/dataframe/session/upload/pieces.js";
import { isCertainlyQuery } from "../../src/dataframe/session/sql-text.js";
import { toStruct } from "../../src/dataframe/types/index.js";
import { schemaFromSource } from "../../src/dataframe/types/read-source.js";
import { decodeRows } from "../../src/dataframe/values/index.js";
import { seeded } from "../support/seeded.js";

const names = fc.oneof(
  fc.string({ unit: "binary" }),
  fc.constantFrom("a", "2024", "__proto__", "kind"),
);
const { struct: structs } = fc.letrec<{ type: DataType; struct: StructType }>((tie) => ({
  type: fc
    .tuple(
      fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom<DataType>(T.int, T.timestampNtz, T.variant, T.decimal(12, 3), T.null),
        tie("type").map(T.array),
        tie("type").map((value) => T.map(T.string, value)),
        tie("struct"),
      ),
      fc.boolean(),
    )
    .map(([type, nullable]) => (nullable ? type : T.notNull(type))),
  struct: fc
    .array(fc.record({ name: names, type: tie("type") }), { maxLength: 3 })
    .map((fields) => T.struct(fields)),
}));

describe("any schema", () => {
  const check = (roundTrip: (schema: StructType) => unknown) =>
    fc.assert(
      fc.property(structs, (schema) => expect(roundTrip(schema)).toEqual(schema)),
      seeded(),
    );

  test("survives protobuf", () => check((schema) => parseType(compileType(schema))));

  test("prints as source that builds it again", () =>
    check((schema) => {
      const source = schemaToSource(schema).replace(/^.*?export const schema =/s, "return");
      return toStruct(new Function("T", source)(T));
    }));

  test("is read back from that source", () =>
    check((schema) =>
      schema.fields.length > 0 ? schemaFromSource(schemaToSource(schema)) : schema,
    ));
});

test("a schema prints readably", () => {
  const schema = T.struct({ id: T.notNull(T.long), "home town": T.struct({ zip: T.int }) });
  expect(schemaToSource(schema)).toBe(`import { T } from "sparkwright";

export const schema = {
  id: T.notNull(T.long),
  "home town": T.struct({
    zip: T.int,
  }),
};
`);
});

test("impossible types are refused", () => {
  expect(() => T.decimal(39)).toThrow("precision must be a whole number from 1 to 38, got 39");
  expect(() => T.decimal(3, 4)).toThrow("scale must be a whole number from 0 to 3, got 4");
  expect(() => T.struct({ a: "int" } as never)).toThrow('The type of "a" must come from T');
  expect(() => T.array(T.decimal as never)).toThrow("an array's elements must come from T");
  expect(() => T.map("string" as never, T.int)).toThrow("a map's keys must come from T");
  for (const notSchema of [T.int, "id int", null]) {
    expect(() => toStruct(notSchema as never)).toThrow("A schema must name its columns");
  }
});

test("a count given as text is shown as text, and a seed stands in for no other argument", () => {
  expect(() => checkCount("count", "5" as never)).toThrow("got '5'");
  expect(() => F.uniform(1, undefined as never)).toThrow("Argument 2 of uniform is undefined");
  expect(() => Reflect.apply(F.randstr, undefined, [])).toThrow("Argument 1 of randstr");
});

test.each([
  ["-- note\n (SELECT 1)", true],
  ["with t AS (VALUES 1) FROM t", true],
  ["WITH t AS (SELECT 1) INSERT INTO u SELECT * FROM t", false],
  ["FROM t INSERT INTO u SELECT *", false],
  ["/* /* nested */ select */ DROP TABLE t", false],
  ["CREATE TABLE t AS SELECT 1", false],
])("%j is certainly a query: %s", (text, expected) => {
  expect(isCertainlyQuery(text)).toBe(expected);
});

test("a later option replaces an earlier one of any case, and only local paths are resolved", () => {
  expect(mergeOptions({ Header: "false" }, { header: true, sep: undefined })).toEqual({
    header: "true",
  });
  const paths = ["a/*.csv", "/a", "hdfs:///a", "file:/a"].map((path) => resolvePath(path, "/home"));
  expect(paths).toEqual(["file:/home/a/*.csv", "/a", "hdfs:///a", "file:/a"]);
});

test("a path to read is a glob, but the folder that it is relative to is not", () => {
  expect(resolvePattern("../[ab].csv", "/run [1]/{x}")).toBe("file:/run \\[1\\]/[ab].csv");
});

test("a path with a host is spelt one way, and keeps its container", async () => {
  const spelt = await qualified(undefined as never, "abfss://raw@shop//in/./day=*/x.json", {});
  expect(spelt).toBe("abfss://raw@shop/in");
});

describe("a deferred plan", () => {
  const built = createPlan({ kind: "checkpoint", id: "built" });
  const failingOnce = () =>
    jest.fn(() => Promise.resolve(built)).mockRejectedValueOnce(new Error("aborted"));

  test("is built again by an action that was waiting on a failed one, and then kept", async () => {
    const build = failingOnce();
    const plan = deferredPlan(build);
    const outcomes = await Promise.allSettled([1, 2, 3].map(() => settle(plan, {})));
    expect(outcomes.map(({ status }) => status)).toEqual(["rejected", "fulfilled", "fulfilled"]);
    expect(build).toHaveBeenCalledTimes(2);
  });

  test("is never built again when it may have had effects", async () => {
    const build = failingOnce();
    const plan = deferredPlan(build, { once: true });
    await expect(settle(plan, {})).rejects.toThrow("aborted");
    await expect(settle(plan, {})).rejects.toThrow("aborted");
    expect(build).toHaveBeenCalledTimes(1);
  });

  test("lets a waiting action be aborted", async () => {
    const plan = deferredPlan(() => new Promise(() => undefined));
    void settle(plan, {});
    const controller = new AbortController();
    const waiting = settle(plan, { signal: controller.signal });
    controller.abort(new Error("enough"));
    await expect(waiting).rejects.toThrow("enough");
  });
});

test("the rows after one that fills a piece go in large pieces again", () => {
  const schema = T.struct({ text: T.string });
  const narrow = Array.from({ length: 1000 }, (_, i) => ({ text: `row ${i}` }));
  const [, ...pieces] = new PieceEncoder(schema).encode([
    { text: "x".repeat(17 << 20) },
    ...narrow,
  ]);
  expect(pieces.length).toBeLessThanOrEqual(10);
  expect(pieces.flatMap(({ arrow }) => decodeRows(arrow, schema))).toEqual(narrow);
});

test("a typed literal is never rounded", () => {
  expect(() => F.lit(1.5, T.int)).toThrow("must be a whole number, got 1.5");
  expect(() => F.lit([1, 2.5], T.array(T.long))).toThrow("must be a whole number, got 2.5");
  expect(() => F.lit({ a: "1.005" }, T.struct({ a: T.decimal(5, 2) }))).toThrow("and 2 after");
  expect(() => [F.lit("1.500", T.decimal(5, 2)), F.lit(null, T.decimal(5, 2))]).not.toThrow();
});
