import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, jest, test } from "@jest/globals";
import { InputError } from "../../src/common/input-error.js";
import { Scratch } from "../../src/input/files/scratch.js";
import { inspectInput, type InspectOptions } from "../../src/input/index.js";
import { describeWithSharedData, sharedData, useTempFolder } from "../support/index.js";
import { readLocal, write } from "./helpers.js";

const temp = useTempFolder();

describe("several files", () => {
  test("a folder is read in natural order, with columns matched by name", async () => {
    write(temp("parts/part-10.csv"), "Y;x\n6;5\n");
    write(temp("parts/part-2.csv.gz"), gzipSync("x,y\n3,4\n"));
    write(temp("parts/part-1.csv"), "x,y\n1,2\n");
    write(temp("parts/part-11.csv"), "7,8\n");
    for (const name of ["part-3.csv", "_SUCCESS", ".part-1.csv.crc"])
      write(temp(`parts/${name}`), "");
    const expected = {
      names: ["x", "y"],
      values: [
        [1, 2],
        [3, 4],
        [5, 6],
        [7, 8],
      ],
      warnings: [],
    };
    expect(await readLocal(temp("parts"))).toMatchObject(expected);
    expect((await readLocal(temp("parts/part-1?.csv"))).values).toEqual([
      [6, 5],
      [7, 8],
    ]);
  });

  test("partition folders become columns, and notes are ignored aloud", async () => {
    write(temp("lake/city=New%20York/a.json"), '{"x":1}');
    write(temp("lake/city=Oslo/a.json"), '{"y":3,"x":2}');
    write(temp("lake/README.txt"), "About");
    expect(await readLocal(temp("lake"))).toMatchObject({
      names: ["city", "x", "y"],
      values: [
        ["New York", 1, null],
        ["Oslo", 2, 3],
      ],
      warnings: [expect.stringContaining("README.txt")],
    });
  });

  test("files with other columns are refused by name", async () => {
    write(temp("odd/a.csv"), "x,y\n1,2\n");
    write(temp("odd/b.csv"), "x,z\n1,2\n");
    await expect(readLocal(temp("odd"))).rejects.toThrow(/Only one of .*a\.csv.*b\.csv.* "y"/);
  });

  test("a name that looks like a glob is a file first", async () => {
    write(temp("a1.csv"), "x\n1\n");
    expect((await readLocal(write(temp("a[1].csv"), "x\n2\n"))).values).toEqual([[2]]);
  });
});

test("standard input can be read again", async () => {
  const stream = Readable.from([gzipSync("x,y\n1,2\n")]) as typeof process.stdin;
  const stdin = jest.spyOn(process, "stdin", "get").mockReturnValue(stream);
  const result = await readLocal("-").finally(() => stdin.mockRestore());
  expect(result).toMatchObject({ files: [], values: [[1, 2]] });
});

test("closing removes temporary files", () => {
  const scratch = new Scratch();
  const path = write(scratch.file("csv"), "x");
  scratch.close();
  expect(existsSync(path)).toBe(false);
});

test("paths of the cluster and table names are left to the server", async () => {
  for (const input of ["hdfs:///data/sales.csv", "shop.sales"]) {
    expect((await inspectInput(input)).local).toBeUndefined();
  }
});

describe("faults that need no server", () => {
  test.each<[string, string | Uint8Array, RegExp, InspectOptions?]>([
    ["an empty file", "", /has no rows/],
    ["blank lines", "\n \n", /has no rows/],
    ["only a header", "x,y\n", /has no rows/],
    ["too many columns", `${"1,".repeat(20_000)}1\n`, /limit of 20,000 columns/],
    ["too long a line", gzipSync(`x\n${"a".repeat(17 * 2 ** 20)}`), /Line 2 .* limit of 16 MiB/],
    ["gzip cut short", gzipSync("x,y\n1,2\n").subarray(0, -6), /Cannot read .*unexpected end/],
    [
      "binary",
      Buffer.from(Array.from({ length: 999 }, (_, at) => at % 9)),
      /binary file of no known format/,
    ],
    ["an old workbook", Buffer.from("d0cf11e0a1b11ae1", "hex"), /Save it as xlsx/],
    ["a web page", "<!DOCTYPE html><p>Sign in", /HTML or XML/],
    ["Parquet cut short", "PAR1\x15\x04\x15", /Cannot read/],
    ["xlsx cut short", "PK\x03\x04\0\0", /Cannot read/],
    ["an unknown encoding", "x\n1", /Unknown encoding "klingon"/, { encoding: "klingon" }],
    ["a long delimiter", "x\n1", /delimiter must be one character/, { delimiter: "ab" }],
    ["a bad option", "x\n1", /skipLines must be a whole number/, { skipLines: -1 }],
  ])("%s", async (...[, content, message, options]) => {
    const failure = inspectInput(write(temp("bad"), content), options);
    await expect(failure).rejects.toThrow(InputError);
    await expect(failure).rejects.toThrow(message);
  });

  test("nothing there", async () => {
    await expect(inspectInput("absent.csv")).rejects.toThrow(
      'There is no file or folder "absent.csv"',
    );
    await expect(inspectInput(temp("absent-*"))).rejects.toThrow(/No file matches/);
  });

  test("a file that changes between two readings", async () => {
    const { local } = await inspectInput(write(temp("live.csv"), "x\n1\n"));
    appendFileSync(temp("live.csv"), "2\n");
    await expect(local?.batches()[Symbol.asyncIterator]().next()).rejects.toThrow(/changed/);
  });

  test("an abort", async () => {
    const signal = AbortSignal.abort(new Error("stop"));
    await expect(inspectInput(write(temp("a.csv"), "x\n1\n"), { signal })).rejects.toThrow("stop");
  });
});

describeWithSharedData("public data sets are read with no option", () => {
  test.each([
    ["Wholesale customers data.csv", 440, 8, 8],
    ["seeds_dataset.txt", 210, 8, 8],
    ["user_knowledge.csv", 403, 6, 5],
    ["turkiye-student-evaluation_generic.csv", 5820, 33, 33],
    ["perfume_long.csv", 560, 2, 1],
    ["poker-hand-training-true.data.gz", 25_010, 11, 11],
    ["adult.data.gz", 32_561, 15, 6],
    ["bank.csv", 4521, 17, 7],
    ["penguins.csv", 344, 8, 5],
    ["shapes/s1.data.gz", 5000, 2, 2],
    ["shapes/chainlink.data.gz", 1000, 3, 3],
  ])("%s", async (name, rows, columns, numeric) => {
    const { local } = await inspectInput(sharedData(name));
    const numbers = local?.columns.filter(({ kind }) => kind === "numeric");
    expect([local?.rowCount, local?.columns.length, numbers?.length]).toEqual([
      rows,
      columns,
      numeric,
    ]);
    expect(local?.warnings.filter((warning) => !warning.includes("two categories"))).toEqual([]);
  });

  test("the start of the KDD file", async () => {
    const text = gunzipSync(readFileSync(sharedData("kddcup.data_10_percent.gz")));
    const { kinds } = await readLocal(
      write(temp("kdd"), text.subarray(0, text.indexOf("\n", 1e6))),
    );
    expect(kinds).toMatchObject({
      c1: "numeric",
      c3: "category",
      c20: "constant",
      c42: "category",
    });
  });
});
