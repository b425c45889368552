import { fileURLToPath } from "node:url";
import { describe, expect, test } from "@jest/globals";
import { inspectInput } from "../../src/input/index.js";
import { useTempFolder } from "../support/index.js";
import { readLocal, write } from "./helpers.js";

const temp = useTempFolder();

/** Each file has one row, whose `x` is the file's place in the list. */
function folderOf(name: string, files: readonly string[]): string {
  files.forEach((file, at) => write(temp(`${name}/${file}`), `x,y\n${at},0.5\n`));
  return temp(name);
}
const xsOf = async (input: string) => (await readLocal(input)).values.map(([x]) => x).sort();

test("every data file is read, whatever its name or folder, and notes are named", async () => {
  const files = ["_north.csv", "loose.csv", "old/_raw/a.csv", "zip=00501/part-0", "licenses.csv"];
  const clutter = [
    "_SUCCESS",
    "_temporary/0/a.csv",
    "_checkpoint/entries/a.txt",
    "b.csv._COPYING_",
  ];
  const ours = ["_sparkwright.json", ".sparkwright-1/a.csv", "old/_sparkwright-staging/a.csv"];
  const folder = folderOf("mixed", [...files, ...clutter, ...ours, "README.txt", "logo.png"]);
  const { cells, warnings } = await readLocal(folder);
  expect(cells.map(([x]) => x).sort()).toEqual(["0", "1", "2", "3", "4"]);
  expect(cells).toContainEqual(["3", "0.5", "00501"]);
  expect(warnings).toEqual([expect.stringMatching(/^Ignored "logo.png"(,| and) "README.txt" in /)]);
});

test("a glob takes the folders that it matches, and only those below give columns", async () => {
  const folder = folderOf("globbed", ["y=1/m=7/a.csv", "y=2/m=8/a.csv", "y=3/m=9/a.csv"]);
  expect((await readLocal(`${folder}/y=[12]`)).values).toEqual([
    [0, 0.5, 7],
    [1, 0.5, 8],
  ]);
  expect((await readLocal(`${folder}/**/*.csv`)).names).toEqual(["x", "y"]);
});

describe("a stream's output", () => {
  const entries = (...names: string[]) =>
    ["v1", ...names.map((name) => JSON.stringify({ path: `hdfs://moved/${name}` }))].join("\n");

  test("is what its log names since the last compaction, from above and from inside", async () => {
    const files = ["d=1/a%20b.csv", "d=1/b.csv", "d=2/c.csv", "d=1/failed.csv", "d=2/expired.csv"];
    const folder = folderOf("streams/out", files);
    write(`${folder}/_spark_metadata/8`, entries("d=2/expired.csv"));
    write(`${folder}/_spark_metadata/9.compact`, entries("d=1/a%2520b.csv", "d=1/b.csv"));
    write(`${folder}/_spark_metadata/10`, entries("d=2/c.csv"));
    write(`${folder}/_spark_metadata/.11.tmp`, entries("d=1/failed.csv"));
    for (const input of [folder, temp("streams"), `${folder}/*/*.csv`]) {
      expect(await xsOf(input)).toEqual([0, 1, 2]);
    }
    expect(await xsOf(`${folder}/d=1`)).toEqual([0, 1]);
    expect((await readLocal(folder)).warnings).toEqual([
      expect.stringMatching(/failed.*committed/),
    ]);
  });

  test("is refused if its log is damaged", async () => {
    write(`${folderOf("damaged", ["a.csv"])}/_spark_metadata/0`, 'v1\n{"pa');
    await expect(inspectInput(temp("damaged"))).rejects.toThrow(/Cannot read the stream's log/);
  });
});

test.each([
  ["Delta", "_delta_log/00000000000000000000.json"],
  ["Hudi", ".hoodie/hoodie.properties"],
  ["Iceberg", "metadata/00001-5e1f.metadata.json"],
])("files of a %s table are never read as files", async (format, marker) => {
  const table = folderOf(`${format}/table`, [marker, "data/a.parquet", "export/a.csv"]);
  for (const input of [temp(format), `${table}/data`, `${table}/data/a.parquet`, `${table}/*/*`]) {
    await expect(inspectInput(input)).rejects.toThrow(`files of the ${format} table "${table}"`);
  }
  expect(await xsOf(`${table}/export`)).toEqual([2]);
});

test("a transactional Hive table is refused", async () => {
  const table = folderOf("acid", ["base_0000002/000000_0", "delta_0000001_0000001_0000/000000_0"]);
  await expect(inspectInput(table)).rejects.toThrow(/table's name in the catalog/);
});

test("the output of predict --follow is read, also once it has gained a column", async () => {
  const stored = await readLocal(
    fileURLToPath(new URL("../fixtures/follow/66b52db/out", import.meta.url)),
  );
  expect(stored).toMatchObject({ warnings: [], names: expect.arrayContaining(["cluster"]) });
  expect(new Set(stored.values.map((row) => row.at(-1)))).toEqual(new Set(["a.csv", "b.csv"]));

  write(temp("followed/source_file=a/part-0.csv"), "x,cluster\n1.5,0\n");
  write(temp("followed/source_file=b/part-0.csv"), "x,cluster,y\n2.5,1,7\n");
  expect((await readLocal(temp("followed"))).values).toEqual([
    [1.5, 0, null, "a"],
    [2.5, 1, 7, "b"],
  ]);
});
