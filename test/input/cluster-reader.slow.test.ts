import { fileURLToPath } from "node:url";
import { inspect } from "node:util";
import { expect, test } from "@jest/globals";
import iconv from "iconv-lite";
import { readInput } from "../../src/input/index.js";
import { describeWithSharedDisk, useSpark, useTempFolder } from "../support/index.js";
import { compareReaders } from "./folders.js";
import { lines, oneOf, write } from "./helpers.js";
import { readAsLarge } from "./in-spark.js";

const spark = useSpark();
const temp = useTempFolder();

const rowsOf = async ({ data }) => (await data.collect()).map(Object.values).sort();
const read = (name: string, options = {}) => readAsLarge(spark(), temp(name), options);

describeWithSharedDisk("the cluster's reader", () => {
  test("gives the client's rows for generated folders, or refuses", () =>
    compareReaders(spark(), temp, 3));

  test("reads every data file, by name, with cells and partitions as written", async () => {
    write(temp("lake/loose.csv"), "x,tag\n1.5, a \n");
    write(temp("lake/zip=00501/a.csv"), "TAG,x\nKo\u0308ln,2.5\n");
    write(temp("lake/old/_raw/a.csv"), "x,tag\n3.5,a\n");
    write(temp("lake/README.txt"), "1,2\n");
    write(temp("lake/out/.sparkwright-result"), "{}");
    write(temp("lake/out/part-0.csv"), "x,tag\n9,a\n");
    write(temp("lake/_sparkwright-staging/a.csv"), "x,tag\n9,a\n");
    const loaded = await read("lake", { select: () => ["x", "tag"], storedPrefix: "_" });
    expect(await rowsOf(loaded)).toEqual([
      [1.5, "a", "1.5", " a ", null],
      [2.5, "Köln", "2.5", "Ko\u0308ln", "00501"],
      [3.5, "a", "3.5", "a", null],
    ]);
    expect(loaded.warnings).toEqual([
      expect.stringContaining('"out"'),
      expect.stringContaining("README.txt"),
    ]);
  });

  test("reads a file that starts with an underscore, or says that this Spark cannot", async () => {
    write(temp("towns/_north.csv"), "x\n1\n");
    write(temp("towns/south.csv"), "x\n2\n");
    const reading = readInput(spark(), `file://${temp("towns")}`);
    if (!spark().runner.hasMinorVersion(3)) return expect(reading).rejects.toThrow(/underscore/);
    const input = await reading;
    expect(await rowsOf(input)).toEqual([[1], [2]]);
    expect(input.uris).toEqual([
      expect.stringMatching(/_north.csv$/),
      expect.stringMatching(/south.csv$/),
    ]);
    await input.close();
  });

  test("misses no subfolder in which every name starts with an underscore", async () => {
    write(temp("deep/a.csv"), "x\n1\n");
    write(temp("deep/old/2023/_raw/b.csv"), "x\n2\n");
    expect(await rowsOf(await read("deep"))).toEqual([[1], [2]]);
    write(temp("deep/new/2024/_north.csv"), "x\n3\n");
    const reading = read("deep");
    if (!spark().runner.hasMinorVersion(3)) return expect(reading).rejects.toThrow(/underscore/);
    expect(await rowsOf(await reading)).toEqual([[1], [2], [3]]);
  });

  test("refuses malformed JSON without quoting it", async () => {
    write(temp("broken.json"), '{"x":1}\n{"x":2,"ssn":secret}\n');
    const error = await read("broken.json").catch((thrown: Error) => thrown);
    expect(error).toMatchObject({ message: expect.stringMatching(/a row that is malformed/) });
    expect(inspect(error)).not.toContain("secret");
  });

  test("refuses a total that comes after the sample", async () => {
    const body = lines(10_100, (row) => `a,${(row % 4) + 0.5},${(row % 5) + 1}`);
    write(temp("total.csv"), `tag,x,y\n${body},20200,30300\n`);
    await expect(read("total.csv")).rejects.toThrow(/cannot tell the totals.*--keep-totals/);
  });

  test.each([
    ["Delta", "_delta_log/0.json"],
    ["Hudi", ".hoodie/hoodie.properties"],
    ["Iceberg", "metadata/v1.metadata.json"],
  ])("refuses a %s table on a server without that format", async (format, marker) => {
    write(temp(`${format}/${marker}`), "{}");
    write(temp(`${format}/data/a.parquet`), "PAR1");
    for (const input of [temp(format), `file://${temp(format)}`]) {
      await expect(readInput(spark(), input)).rejects.toThrow(`it lacks ${format}'s jars`);
    }
    await expect(read(`${format}/data/*.parquet`)).rejects.toThrow(`files of the ${format} table`);
  });

  test("reads a JSON list on each line, and refuses values that Spark would drop", async () => {
    write(
      temp("lists.json"),
      lines(3, (row) => `[{"x":${row}.5,"t":"}{"},{"x":7}]`),
    );
    expect(await rowsOf(await read("lists.json", { select: () => ["x"] }))).toEqual([
      [0.5],
      [1.5],
      [2.5],
      [7],
      [7],
      [7],
    ]);
    write(temp("spread.json"), '[\n{"x":1}\n]\n[\n{"x":2}\n]\n');
    await expect(read("spread.json")).rejects.toThrow(/do not each have a line of their own/);
  });

  test("refuses decimal commas that begin after the sample, with the line", async () => {
    write(
      temp("late.csv"),
      `x;tag\n${lines(10_100, (row) => `${row % 90};${oneOf(row, "a", "b")}`)}1,250;b\n`,
    );
    await expect(read("late.csv")).rejects.toThrow(
      /"1,250" on line 10102 of .*late.csv.*--decimal/,
    );
  });

  test("reads a code page whose first accent comes late", async () => {
    const text = `x,town\n${lines(400, (row) => `${row % 9},Oslo`)}1,Köln\n2,München\n`;
    write(temp("western.csv"), iconv.encode(text, "cp1252"));
    expect(await rowsOf(await read("western.csv"))).toContainEqual([1, "Köln"]);
  });

  test("reads Parquet types that Spark lacks, and a column that only a later file has", async () => {
    const path = fileURLToPath(new URL("../fixtures/parquet-types/table", import.meta.url));
    const { data, columns } = await readAsLarge(spark(), path, {
      select: () => ["half", "vector"],
      storedPrefix: "_",
    });
    const rows = await data
      .withColumn("_money", data.col("_money").cast("string"))
      .orderBy("half")
      .collect();
    const valuesOf = (name: string) => rows.map((row) => row[name]);
    expect(valuesOf("half")).toEqual([-1638 / 2 ** 14, 2 ** -24, 1.5, 3, 65_504]);
    expect(valuesOf("_later")).toEqual([null, null, null, "new", null]);
    expect(valuesOf("_small")).toEqual([2, 200, 1, null, 255]);
    expect(valuesOf("_local").slice(0, 2)).toEqual([
      "1969-12-31T23:59:59.999999999",
      "1970-01-01T00:00:00.000000000",
    ]);
    expect(rows[2]).toMatchObject({
      vector: [1.5, 1.5],
      _instant: "2024-01-01T12:30:00.123456789Z",
      _clock: "12:30:00.000000000",
      _money: "12345678901234567890123.45",
      _record: { a: 0n, b: "x" },
    });
    const dates = columns.filter(({ kind }) => kind === "date").map(({ name }) => name);
    expect(dates).toEqual(["local", "instant", "micros", "clock", "day"]);
  });
});
