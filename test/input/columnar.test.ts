import { readFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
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
  ...["first-version", "zlib", "snappy", "lz4", "zstd"].map((name) => [`${name}.orc`, "orc"]),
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
    at: ["2024-02-01T18:30:00Z", "", "1960-01-01T00:00:00Z"],
    clock: ["09:05:00", "23:59:01", ""],
    vector: ["[1,2]", "[3,4]", "[5,6.5]"],
    tags: ['["a"]', "", "[]"],
    place: ['{"x":1}', "", '{"x":2}'],
    nothing: ["", "", ""],
  });
});

test("ORC's second decimal encoding, and unions", async () => {
  expect((await read(bytesOf("second-version.orc"))).values).toEqual([
    [0.3, 0.3, 4],
    [-12.05, -12.05, 1.5],
    [1999.99, 1999.99, 6],
  ]);
});

test("ORC whose postscript has neither a version nor the mark, as its first writers left it", async () => {
  const bytes = bytesOf("first-version.orc");
  const start = bytes.length - 1 - bytes[bytes.length - 1];
  // The fields before the version, which is field 4 and has two bytes.
  const kept = bytes.indexOf("\x22\x02", start, "latin1") - start;
  expect(kept).toBeGreaterThan(0);
  expect(
    await read(Buffer.concat([bytes.subarray(0, start + kept), Buffer.of(kept)])),
  ).toMatchObject(SHOPS);
});

test("long page headers, and pandas' repeating index and numbered categories", async () => {
  const kinds = { note: "category", __index_level_0__: "id" };
  expect(await read(bytesOf("joined.parquet"))).toMatchObject({ rowCount: 4, kinds });
  expect((await read(bytesOf("joined.feather"))).kinds).toEqual({ ...kinds, grade: "category" });
});

test("a valid file that is not read is refused for its true reason", async () => {
  await expect(read(bytesOf("twins.parquet"))).rejects.toThrow(/two of its columns have one name/);
  await expect(read(bytesOf("lzo.orc"))).rejects.toThrow(/packed with LZO. Save it with zlib/);
});

test.each(["lz4.feather", "stream.arrow", "zlib.orc", "delta.parquet"])(
  "%s cut short says so",
  async (name) => {
    await expect(read(bytesOf(name).subarray(0, -30))).rejects.toThrow(/cut short/);
  },
);
