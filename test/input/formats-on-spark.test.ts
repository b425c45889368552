import { copyFileSync } from "node:fs";
import { basename } from "node:path";
import { expect, test } from "@jest/globals";
import { readInput } from "../../src/input/index.js";
import { readSchema } from "../../src/jobs/schema.js";
import { describeWithSharedDisk, useSpark, useTempFolder } from "../support/index.js";
import { write } from "./helpers.js";
import { readAsLarge } from "./in-spark.js";
import { fixture, SHOPS } from "./shops.js";

const spark = useSpark();
const temp = useTempFolder();

async function valuesOf(path: string) {
  const input = await readInput(spark(), path);
  const rows = await input.data.collect().finally(() => input.close());
  return rows.map((row) => Object.values(row));
}

function uriOf(name: string, copy = basename(name)): string {
  copyFileSync(fixture(name), temp(copy));
  return `file://${temp(copy)}`;
}

test("an Arrow file reaches Spark, and has a schema", async () => {
  const path = fixture("columnar/lz4.feather");
  expect(await valuesOf(path)).toEqual(SHOPS.values);
  const { schema } = await readSchema(path, { spark: spark() });
  expect(schema.fields.map(({ name }) => name)).toEqual(SHOPS.names);
});

describeWithSharedDisk("a path that the cluster reads", () => {
  test.each(["packed/shops.csv.zip", "workbooks/openpyxl.xlsx", "columnar/lz4.feather"])(
    "a small %s gives the same rows as here, under any name",
    async (name) => expect(await valuesOf(uriOf(name, "export"))).toEqual(SHOPS.values),
  );

  test.each(["shops.csv.bz2", "shops.csv.zst"])(
    "%s gives the same rows at any size",
    async (name) => {
      expect(await valuesOf(uriOf(`packed/${name}`))).toEqual(SHOPS.values);
      // Spark 4.0 unpacks Zstandard only with Hadoop's native library, which is not here.
      if (name.endsWith(".zst") && spark().version().startsWith("4.0")) return;
      const { data } = await readAsLarge(spark(), temp(name));
      expect((await data.collect()).map(Object.values)).toEqual(SHOPS.values);
    },
  );

  test.each([
    ["packed/shops.csv.zip", /zip archive.*copy it to this machine/],
    ["packed/shops.csv.bz2", /packed with bzip2. Unpack it/],
    ["workbooks/openpyxl.xlsx", /workbook.*copy it to this machine/],
    ["columnar/lz4.feather", /Arrow.*copy it to this machine/],
    ["columnar/stream.arrow", /Arrow.*copy it to this machine/],
    ["texts/scikit-learn.txt", /libsvm.*copy it to this machine/],
    ["foreign/shops.npy", /NumPy/],
  ])("a large %s under another name is refused by its format", async (name, message) => {
    copyFileSync(fixture(name), temp("export"));
    await expect(readAsLarge(spark(), temp("export"))).rejects.toThrow(message);
  });

  test("a large ARFF file is refused by its format", async () => {
    const path = write(temp("rows.csv"), "@relation r\n@attribute x real\n@data\n1\n2\n");
    await expect(readAsLarge(spark(), path)).rejects.toThrow(/ARFF.*copy it to this machine/);
  });
});
