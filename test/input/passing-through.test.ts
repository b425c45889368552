import { readdirSync, readFileSync } from "node:fs";
import { afterEach, beforeAll, expect, jest, test } from "@jest/globals";
import { parse } from "csv-parse/sync";
import { cluster, predict } from "../../src/jobs/index.js";
import type { Model } from "../../src/ml/index.js";
import { describeWithSharedDisk, useSpark, useTempFolder } from "../support/index.js";
import { readLocal } from "./helpers.js";
import { fixture } from "./shops.js";

const spark = useSpark();
const temp = useTempFolder();
afterEach(() => void jest.restoreAllMocks());

/** The values that make.py wrote. */
const EXACT = {
  wide: ["12345678901234567890123.456789012345678", "-0.5", ""],
  long: ["9007199254740993", "-9223372036854775808", "7"],
  micros: ["2024-02-01T12:30:00.123456", "1970-01-01T00:00:01.000001", ""],
  bytes: ["/wCA", "", ""],
  longs: ["[9007199254740993]", "[]", ""],
};
const FINER = {
  ...EXACT,
  nanos: ["2024-02-01T12:30:00.123456789Z", "1969-12-31T23:59:59.999999999Z", ""],
  half: ["0.5", "1.5", "60"],
  records: ['[{"price":123456789012345678.91,"at":"1970-01-01T00:00:00.000000001Z"}]', "[]", ""],
};

function columnsOf([names, ...rows]: readonly (readonly string[])[]) {
  rows.sort((a, b) => Number(a[0]) - Number(b[0]));
  return Object.fromEntries(names.map((name, at) => [name, rows.map((row) => row[at])]));
}

function hideDisk() {
  const get = spark().conf.get.bind(spark().conf);
  const asYarn = async (key: string) => (key === "spark.master" ? "yarn" : get(key));
  jest.spyOn(spark().conf, "get").mockImplementation(asYarn as never);
}

describeWithSharedDisk("columns beside the features keep their values", () => {
  let model: Model;
  beforeAll(async () => {
    const options = { spark: spark(), method: "kmeans", k: 2, columns: ["x", "y"] } as const;
    ({ model } = await cluster(fixture("columnar/exact.orc"), { ...options, out: temp("fit") }));
  });

  test("in the assignments.csv of a fit on ORC", () => {
    expect(columnsOf(parse(readFileSync(temp("fit/assignments.csv"))))).toMatchObject(EXACT);
  });

  test.each(["finer.parquet", "finer.feather"])("in the assignments.csv of %s", async (name) => {
    let text = "";
    await predict(model, fixture(`columnar/${name}`), { onCsv: (piece) => void (text += piece) });
    expect(columnsOf(parse(text))).toMatchObject(FINER);
  });

  test.each([
    ["finer.parquet", "sees", FINER],
    ["exact.orc", "does not see", EXACT],
  ])("in --assignments of %s, on a server that %s the disk", async (name, sight, expected) => {
    if (sight !== "sees") hideDisk();
    const assignments = temp(`labelled-${name}-rows`);
    await predict(model, fixture(`columnar/${name}`), { spark: spark(), assignments });
    const { names, cells } = await readLocal(assignments);
    expect(columnsOf([names, ...cells])).toMatchObject(expected);
    const { fields } = await spark().read.parquet(assignments).schema();
    expect(fields.slice(2, 7).map(({ type }) => type.kind)).toEqual([
      "decimal",
      "long",
      "timestampNtz",
      "binary",
      "array",
    ]);
    expect(await spark().sql("SHOW TABLES LIKE 'sparkwright_upload*'").collect()).toEqual([]);
  });

  test("in --assignments as CSV", async () => {
    const assignments = temp("labelled.csv");
    await predict(model, fixture("columnar/exact.parquet"), { spark: spark(), assignments });
    const part = readdirSync(assignments).find((name) => name.startsWith("part-"));
    const wide = EXACT.wide.with(1, "-0.500000000000000");
    expect(columnsOf(parse(readFileSync(`${assignments}/${part}`)))).toMatchObject({
      ...EXACT,
      wide,
    });
  });

  test("an ORC timestamp is what the writer's clock showed", async () => {
    const { cells } = await readLocal(fixture("columnar/zoned.orc"), {
      session: async () => spark(),
    });
    expect(cells).toEqual([["2024-07-01T12:30:00.123456"]]);
  });
});
