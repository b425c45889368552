import { readFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { parquetWriteBuffer } from "hyparquet-writer";
import { inspectInput } from "../../src/input/index.js";
import { useTempFolder } from "../support/index.js";
import { readLocal, write } from "./helpers.js";
import { fixture, SHOPS } from "./shops.js";

const temp = useTempFolder();
const bytesOf = (name: string) => readFileSync(fixture(`columnar/${name}`));
/** With no extension, so that the content must tell the format. */
const read = (content: Uint8Array) => readLocal(write(temp("export"), content));

test.each([
  ["lz4.feather", "arrow"],
  ["zstd.feather", "arrow"],
  ["stream.arrow", "arrow"],
  ["delta.parquet", "parquet"],
])("%s", async (name, format) => {
  expect(await read(bytesOf(name))).toMatchObject({ ...SHOPS, format, warnings: [] });
});

test("LZ4 blocks that refer to earlier ones", async () => {
  const { values } = await read(bytesOf("long.feather"));
  expect(values).toEqual(Array.from({ length: 20_000 }, (_, row) => [(row % 7) / 2]));
});

test.each(["types.feather", "types.parquet"])("the types of %s", async (name) => {
  const { names, cells } = await read(bytesOf(name));
  expect(
    Object.fromEntries(names.map((column, at) => [column, cells.map((row) => row[at])])),
  ).toEqual({
    small: ["-3", "", "7"],
    huge: ["9223372036854777856", "1", "2"],
    half: ["0.5", "1.5", "-2"],
    money: ["0.3", "-12.05", ""],
    open: ["true", "", "false"],
    plan: ["gold", "", "basic"],
    town: ["Zürich", "a name of over twelve bytes", ""],
    day: ["2024-01-31", "1969-12-31", ""],
    at: ["2024-02-01T18:30:00", "", "1960-01-01T00:00:00"],
    clock: ["09:05:00", "23:59:01", ""],
    vector: ["[1,2]", "[3,4]", "[5,6.5]"],
    tags: ['["a"]', "", "[]"],
    place: ['{"x":1}', "", '{"x":2}'],
    nothing: ["", "", ""],
  });
});

test("long page headers, and pandas' repeating index and numbered categories", async () => {
  const kinds = { note: "category", __index_level_0__: "id" };
  expect(await read(bytesOf("joined.parquet"))).toMatchObject({ rowCount: 4, kinds });
  expect((await read(bytesOf("joined.feather"))).kinds).toEqual({ ...kinds, grade: "category" });
});

test("a valid file that is not read is refused for its true reason", async () => {
  await expect(read(bytesOf("twins.parquet"))).rejects.toThrow(/two of its columns have one name/);
  await expect(read(bytesOf("zlib.orc"))).rejects.toThrow(/only Spark reads. Use readInput/);
});

test.each(["lz4.feather", "stream.arrow", "delta.parquet"])(
  "%s cut short says so",
  async (name) => {
    await expect(read(bytesOf(name).subarray(0, -30))).rejects.toThrow(/cut short/);
  },
);

test("a column that cannot be read stops only a reading that needs it", async () => {
  const columnData = [
    { name: "x", data: [1.5, 2.5, 4] },
    { name: "odd", data: [1, 5, 2], codec: "LZO" as const },
  ];
  const bytes = parquetWriteBuffer({ columnData, compressors: { LZO: (page) => page } });
  const input = await inspectInput(write(temp("lzo.parquet"), Buffer.from(bytes)));
  expect(input.local.columns.map(({ leftOut }) => leftOut)).toEqual([
    undefined,
    "it is packed with LZO",
  ]);
  const first = (needed: number[]) => input.local.batches(needed)[Symbol.asyncIterator]().next();
  expect([...(await first([0])).value.values(0)]).toEqual([1.5, 2.5, 4]);
  await expect(first([0, 1])).rejects.toThrow(/Cannot read column "odd" .* packed with LZO/);
  await input.close();
});
