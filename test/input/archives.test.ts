import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "@jest/globals";
import { useTempFolder } from "../support/index.js";
import { readLocal, write } from "./helpers.js";
import { fixture, SHOPS, SHOPS_CSV } from "./shops.js";
import { zip } from "./workbook.js";

const temp = useTempFolder();
const bytesOf = (name: string) => readFileSync(fixture(name));
const read = (content: Uint8Array) => readLocal(write(temp("export"), content));
const PACKED = ["shops.csv.zip", "shops.csv.bz2", "shops.csv.zst", "checked.csv.zst"];

test.each(PACKED)("%s", async (name) => {
  expect(await read(bytesOf(`packed/${name}`))).toMatchObject({
    ...SHOPS,
    format: "csv",
    warnings: [],
  });
});

test.each(PACKED)("%s cut short is refused", async (name) => {
  await expect(read(bytesOf(`packed/${name}`).subarray(0, -3))).rejects.toThrow(
    /Cannot read .* cut short/,
  );
});

test.each(["shops.csv.zip", "shops.csv.bz2", "checked.csv.zst"])(
  "no changed byte in %s gives other rows",
  async (name) => {
    const bytes = bytesOf(`packed/${name}`);
    for (let at = 50; at < 120; at += 3) {
      const changed = bytes.map((byte, index) => (index === at ? byte ^ 4 : byte));
      const outcome = await read(changed).then(
        ({ values }) => values,
        (error) => error.name,
      );
      expect(["InputError", SHOPS.values]).toContainEqual(outcome);
    }
  },
);

test.each(["bz2", "zst"])("streams of %s one after another are all read", async (suffix) => {
  const bytes = bytesOf(`packed/shops.csv.${suffix}`);
  expect((await read(Buffer.concat([bytes, bytes]))).values).toEqual([
    ...SHOPS.values,
    ...SHOPS.values,
  ]);
});

describe("a zip archive", () => {
  test.each([
    "workbooks/openpyxl.xlsx",
    "columnar/lz4.feather",
    "columnar/delta.parquet",
    "packed/shops.csv.bz2",
  ])("may hold %s", async (name) => {
    expect(await read(zip({ [name]: bytesOf(name) }))).toMatchObject(SHOPS);
  });

  test("is read as a folder is", async () => {
    const archive = zip({
      "sales/": "",
      "sales/year=2024/part-10.csv.gz": gzipSync("x\n3\n"),
      "sales/year=2024/part-2.csv": "x\n1\n",
      "sales/README.txt": "About",
      "sales/.DS_Store": "\0\0\0\x01",
      "__MACOSX/sales/part-2.csv": "\0\x05\x16\x07",
    });
    expect(await read(archive)).toMatchObject({
      names: ["x", "year"],
      values: [
        [1, 2024],
        [3, 2024],
      ],
      warnings: [expect.stringContaining("README.txt"), expect.stringContaining("Read 2 files")],
    });
  });

  test("of different tables says how to choose one", async () => {
    const path = write(
      temp("all.zip"),
      zip({ "data/läden.csv": SHOPS_CSV, "towns.csv": "town,size\nA,1\n" }),
    );
    await expect(readLocal(path)).rejects.toThrow(
      /"towns.csv" in .*archive.zip\/sales.csv chooses/,
    );
    expect(await readLocal(`${path}/data/läden.csv`)).toMatchObject({ ...SHOPS, files: [path] });
    expect(await readLocal(`${path}/data`)).toMatchObject(SHOPS);
    await expect(readLocal(`${path}/shops.csv`)).rejects.toThrow(
      'It has "data/läden.csv", "towns.csv"',
    );
  });

  test.each([
    [8, 1, /has a password/],
    [10, 14, /otherwise than by Deflate. Unpack it/],
  ])(
    "that cannot be unpacked says why (byte %i of its listing is %i)",
    async (offset, value, message) => {
      const archive = zip({ "shops.csv": SHOPS_CSV });
      archive[archive.indexOf("PK\x01\x02") + offset] = value;
      await expect(read(archive)).rejects.toThrow(message);
    },
  );
});

test("packing has a limit on its layers", async () => {
  const thrice = gzipSync(gzipSync(gzipSync(SHOPS_CSV)));
  expect(await read(thrice)).toMatchObject(SHOPS);
  await expect(read(gzipSync(thrice))).rejects.toThrow(/limit of 3 times over/);
});
