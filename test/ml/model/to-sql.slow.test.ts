import { expect, test } from "@jest/globals";
import { loadModel, T, type Model, type SqlDialect } from "../../../src/index.js";
import { digestOf } from "../../../src/ml/features/digest.js";
import { range } from "../../../src/ml/numeric/arrays.js";
import { Random } from "../../../src/ml/numeric/random.js";
import { cli } from "../../cli/run-cli.js";
import { MODELS } from "../../promises/releases.js";
import { hasPostgresql, useDatabases, type Table } from "../../support/databases.js";
import { describeIf, useSpark } from "../../support/index.js";
import { writtenModel } from "./written-model.js";

const spark = useSpark();
const databases = useDatabases(spark);

const number = (name: string, more = {}) => ({ kind: "number", name, ...more });

/** Cluster 0 takes what is unseen, and each category has a cluster of its own after it. */
function byCategory(name, values, match = {}, more = {}): Model {
  const feature = { kind: "category", name, values: ["filler", ...values], ...more };
  const features = [{ ...feature, match: { type: "text", fractions: "float", ...match } }];
  return writtenModel({ features, centres: feature.values.map((_, code) => [code]) });
}

const HOSTILE = [
  "o'clock",
  "'); DROP TABLE given; --",
  'a"b`c',
  "back\\slash\\",
  "${system:user.name}",
  "{{ this }} {% x %}",
  ":place ? $1 $$ /* %",
  "two\nlines",
  "v_1",
  "a.b",
  "😀 é",
];

for (const dialect of ["spark", "postgresql", "duckdb"] satisfies SqlDialect[]) {
  const labels = (table: Table, ...models: Model[]) =>
    databases[dialect](
      table,
      models.map((model) => model.toSql({ dialect })),
    );

  describeIf(dialect !== "postgresql" || hasPostgresql, "PostgreSQL")(dialect, () => {
    test("the models of a release, of every method, label rows as that release did", async () => {
      const recorded = MODELS.filter(({ release }) => release === "66b52db");
      const schema = {
        ...{ age: T.double, spend: T.double, visits: T.int, plan: T.string, member: T.boolean },
        ...{ taste: T.array(T.double), note: T.string, group: T.string },
      };
      const models = await Promise.all(recorded.map(({ file }) => loadModel(file)));
      expect(await labels({ schema, rows: recorded[0].rows }, ...models)).toEqual(
        recorded.map((it) => it.labels.map((label) => label?.[0] ?? null)),
      );
    });

    test("names of columns, categories and clusters stay text", async () => {
      const schema = Object.fromEntries(HOSTILE.map((name) => [name, T.string]));
      const rows = [...HOSTILE, "other"].map((value) =>
        Object.fromEntries(HOSTILE.map((name) => [name, value])),
      );
      const match = { type: "text", fractions: "float" };
      const model = writtenModel({
        features: HOSTILE.map((name) => ({ kind: "category", name, values: HOSTILE, match })),
        centres: HOSTILE.map((_, code) => HOSTILE.map(() => code)),
        missing: "fail",
      }).withNames(HOSTILE.map((name) => name.replace("\n", " ")));
      const expressions = (["cluster", "name"] as const).map((output) =>
        model.toSql({ dialect, output }),
      );
      const [ids, names] = await databases[dialect]({ schema, rows }, expressions);
      expect(ids).toEqual([...range(HOSTILE.length), 0]);
      expect(names).toEqual(ids.map((id) => model.summary.clusters[id as number].name));
    });

    test("text is refused where a comma was the decimal mark, as 1.250 has two readings", async () => {
      const features = [number("spend", { decimal: "comma" })];
      const model = writtenModel({ features, centres: [[0], [1200]] });
      const numbers = { schema: { spend: T.double }, rows: [{ spend: 1250 }, { spend: 1.25 }] };
      expect(await labels(numbers, model)).toEqual([[1, 0]]);
      const texts = { schema: { spend: T.string }, rows: [{ spend: "1.250" }] };
      await expect(labels(texts, model)).rejects.toThrow("must hold numbers");
      expect(() => model.predict(texts.rows[0])).toThrow("two readings");
    });

    test("an empty cell can be an answer, and a text a list of labels", async () => {
      const terms = ["hip hop", "x", "(blank)"];
      const list = {
        kind: "text",
        name: "styles",
        terms,
        idf: [1, 1, 1],
        separator: ";",
        tidied: true,
        blank: true,
      };
      const centres = [
        [0, 0, 0],
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
        [0.7, 0.7, 0],
      ];
      const rows = [
        ["Bus", "Hip Hop ;hop"],
        [null, "['X']"],
        [" ", null],
        ["NA", "x; hip hop"],
        ["Tram", "hip"],
      ].map(([bus, styles]) => ({ bus, styles }));
      const found = await labels(
        { schema: { bus: T.string, styles: T.string }, rows },
        byCategory("bus", ["Bus", "(blank)"], {}, { blank: true, missingValues: ["NA"] }),
        writtenModel({ features: [list], centres }),
      );
      expect(found).toEqual([
        [1, 2, 2, 2, 0],
        [1, 2, 3, 4, 0],
      ]);
    });

    test("a category is found in each of its spellings and types", async () => {
      const cases = [
        // plain   accented          double  float  decimal  flag
        ["\u212a ", "cafe\u0301", 2, 0.1, "0.10", "TRUE"],
        ["\u00a0a\u202fb", "서울".normalize("NFD"), 1e7, 2, "2.00", " 0"],
        ["n/a", "e\u0302\u0301", NaN, 123456792, "-999.00", "maybe"],
        ["2.0", "\u212b", 1e300, Infinity, null, "1"],
        ["1e+999", " ", 1e-5, 3, "7.00", null],
      ];
      const schema = {
        ...{ plain: T.string, accented: T.string, double: T.double, float: T.float },
        ...{ decimal: T.decimal(6, 2), flag: T.string },
      };
      const rows = cases.map((row) =>
        Object.fromEntries(Object.keys(schema).map((name, at) => [name, row[at]])),
      );
      const asNumber = { type: "number" };
      const found = await labels(
        { schema, rows },
        byCategory("plain", ["K", "a b", "2", "0.5"], {}, { missingValues: ["n/a"] }),
        byCategory("accented", ["café", "서울", digestOf("ế"), "Å"]),
        byCategory("double", ["2", digestOf("10000000"), "0.00001"]),
        byCategory("float", [0.1, 2, 123456792], asNumber),
        byCategory("decimal", [0.1, 2], asNumber, { missingValues: ["-999"] }),
        byCategory("flag", [true, false], { type: "boolean" }),
      );
      expect(found).toEqual([
        [1, 2, null, 3, 0],
        [1, 2, 3, 4, null],
        [1, 2, null, 0, 3],
        [1, 2, 3, null, 0],
        [1, 2, null, null, 0],
        [1, 2, null, 1, null],
      ]);
    });

    test("free text is split into the same terms", async () => {
      const terms = ["café", "οδος", "i̇zmir", "東", digestOf("rare")];
      const model = writtenModel({
        features: [{ kind: "text", name: "note", terms, idf: [1, 1, 1, 1, 2.5], tidied: true }],
        centres: terms.map((_, at) => terms.map((_, other) => Number(at === other))),
        scaling: { unitLength: true },
        zerosAreMissing: true,
      });
      const notes = [
        "CAFE\u0301!",
        "«ΟΔΟΣ»",
        "İZMIR",
        "東京",
        "rare café café",
        "rare €東東東東東",
        "none",
        " ",
        null,
      ];
      const table = { schema: { note: T.string }, rows: notes.map((note) => ({ note })) };
      expect(await labels(table, model)).toEqual([[0, 1, 2, 3, 4, 3, null, null, null]]);
    });

    test("random models give what predict gives, ties and gaps included", async () => {
      const random = new Random(7);
      const pick = <Item>(...items: Item[]): Item => items[random.below(items.length)];
      const small = (): number => random.below(5) - 2;
      const value = () => (random.below(30) ? small() : pick(null, NaN, -Infinity, -999, 1e-200));
      const schema = {
        x: T.double,
        n: T.int,
        on: T.boolean,
        few: T.array(T.double),
        many: T.array(T.double),
      };
      const rows = range(120).map(() => ({
        ...{ x: value(), n: small(), on: pick(true, false), few: range(2).map(value) },
        many: random.below(20) ? range(40).map(small) : null,
      }));
      const models = range(12).map((at) => {
        const vector = at % 3 ? { name: "few", length: 2 } : { name: "many", length: 40 };
        const each = (make: () => number): number[] => range(3 + vector.length).map(make);
        const isCosine = at % 4 === 3;
        return writtenModel({
          features: [
            number("x", { missingValues: ["-999"] }),
            { kind: "vector", ...vector },
            number("n"),
            number("on"),
          ],
          centres: range(5).map(() => each(() => (at < 6 ? small() : 2 * random.uniform() - 1))),
          scaling: {
            ...{ fills: each(small), offsets: each(small), factors: each(() => pick(1, 0.5)) },
            ...(at >= 6 && { knees: each(() => pick(0, 3)) }),
            unitLength: isCosine && at >= 6,
          },
          metric: { exponent: [2, 1, 3, 2][at % 4] },
          missing: pick("skip", "fill"),
          zerosAreMissing: isCosine,
        });
      });
      expect(await labels({ schema, rows }, ...models)).toEqual(
        models.map((model) => rows.map((row) => model.predict(row))),
      );
    });

    test("a gap under the policy fail, or an array of another length, fails the query", async () => {
      const features = [number("x"), { kind: "vector", name: "v", length: 2 }];
      const model = writtenModel({ features, centres: [[0, 0, 0]], missing: "fail" });
      const table = (v) => ({ schema: { x: T.double, v: T.array(T.double) }, rows: [{ x: 1, v }] });
      await expect(labels(table([1, null]), model)).rejects.toThrow('value in column "v" is null');
      await expect(labels(table([1]), model)).rejects.toThrow("must hold arrays of 2 numbers");
    });
  });
}

test("a model too large for an expression is refused, and so are bad options", () => {
  const features = [{ kind: "vector", name: "v", length: 1001 }];
  const large = writtenModel({ features, centres: range(100).map(() => Array(1001).fill(0)) });
  expect(() => large.toSql()).toThrow("too large for SQL: it has 100 centres of 1,001 numbers");
  const small = writtenModel({ features: [number("x")], centres: [[0]] });
  expect(() => small.toSql({ dialect: "mysql" } as never)).toThrow(
    "one of spark, postgresql, duckdb",
  );
  expect(() => small.toSql({ output: "name" })).toThrow("have no names");
});

test("the command prints the expression", async () => {
  const { file } = MODELS[0];
  const { code, stdout } = await cli("to-sql", file, "--dialect", "duckdb", "--missing", "fill");
  const model = (await loadModel(file)).withMissing("fill");
  expect([code, stdout]).toEqual([0, `${model.toSql({ dialect: "duckdb" })}\n`]);
});
