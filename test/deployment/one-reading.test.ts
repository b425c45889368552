import { gzipSync } from "node:zlib";
import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import iconv from "iconv-lite";
import { T } from "../../src/dataframe/index.js";
import { readInput, type InspectOptions } from "../../src/input/index.js";
import { parseNumber } from "../../src/input/cells/numbers.js";
import { sparkValue } from "../../src/input/frame/convert.js";
import { lines, oneOf, readLocal, write } from "../input/helpers.js";
import { readAsLarge } from "../input/in-spark.js";
import { useTempFolder } from "../support/index.js";
import { seeded } from "../support/seeded.js";
import { useStandalone } from "../support/use-standalone.js";

const { spark } = useStandalone();
const temp = useTempFolder();
let files = 0;
const file = (content: string | Uint8Array, extension = "csv") =>
  write(temp(`${++files}.${extension}`), content);

const outline = (columns: readonly { name: string; kind: string }[]) =>
  columns.map(({ name, kind }) => `${name}: ${kind}`);

async function onClient(path: string) {
  const { columns, values } = await readLocal(path);
  return { columns: outline(columns), values };
}

async function collected({ columns, data }) {
  return { columns: outline(columns), values: (await data.collect()).map(Object.values) };
}

const inSpark = (path: string, options?: InspectOptions) => readAsLarge(spark(), path, options);

test("Spark reads a written number as the client does", async () => {
  const piece = fc.constantFrom(
    ..."1250.,-+() $€%e'",
    "234",
    "1.234",
    "1,234",
    "１２",
    "．",
    "−",
    "\u3000",
    "USD",
    "kr.",
  );
  const texts = fc.sample(fc.string({ unit: piece, minLength: 1, maxLength: 5 }), seeded(4000));
  const frame = await spark().createDataFrame(
    texts.map((text) => ({ text })),
    { text: T.string },
  );
  const marks = ["point", "comma"] as const;
  const column = (mark) =>
    ({ profile: { type: "number" }, mark, missingValues: new Set() }) as never;
  const rows = await frame
    .select(
      "text",
      ...marks.map((mark) => sparkValue(frame.col("text"), T.string, column(mark)).alias(mark)),
    )
    .collect();
  const differing = rows.filter((row) =>
    marks.some((mark) => String(row[mark] ?? NaN) !== String(parseNumber(row.text, mark))),
  );
  expect(differing).toEqual([]);
  expect(rows.filter(({ point }) => point !== null).length).toBeGreaterThan(300);
});

describe("a file reads the same on the client and through the cluster", () => {
  const row = fc.tuple(
    fc.constantFrom(
      "north",
      "south",
      "Köln",
      'the "old" mill',
      "a, b; c",
      "two\nlines",
      "two\r\nlines",
      " padded ",
      "NA",
    ),
    fc.option(
      fc.integer({ min: -99_999, max: 999_999 }).map((cents) => cents / 100),
      { freq: 10 },
    ),
    fc.integer({ min: 10, max: 900 }),
  );
  const table = fc.record({
    rows: fc.array(row, { minLength: 12, maxLength: 30 }),
    // With these the rows that are drawn come after all that is sniffed.
    plainRows: fc.constantFrom(0, 320),
    delimiter: fc.constantFrom(",", ";", "\t", "|"),
    lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
    escape: fc.constantFrom('""', '\\"'),
    money: fc.constantFrom(
      (value: number) => value.toFixed(2),
      (value: number) => value.toFixed(2).replace(".", ","),
      (value: number) => value.toLocaleString("en-US", { style: "currency", currency: "USD" }),
      (value: number) => value.toFixed(2).replace(/\d/g, (digit) => "０１２３４５６７８９"[digit]),
    ),
    encoding: fc.constantFrom("utf-8", "utf-8", "cp1252"),
    above: fc.constantFrom([], ["Sales by town", ""]),
    below: fc.constantFrom("nothing", "nothing", "nothing", "total", "note"),
  });

  test("in any dialect", async () => {
    await fc.assert(
      fc.asyncProperty(table, async (drawn) => {
        const { delimiter, lineEnd, money, below } = drawn;
        const plain = Array.from({ length: drawn.plainRows }, (_, at) => [
          oneOf(at, "north", "south"),
          at / 4,
          10 + (at % 7),
        ]);
        const rows = [...plain, ...drawn.rows];
        const sum = (at: number) => rows.reduce((total, cells) => total + Number(cells[at]), 0);
        const quoted = (cell: string) =>
          /[",;\r\n]/.test(cell) ? `"${cell.replaceAll('"', drawn.escape)}"` : cell;
        const line = ([town, spend, visits]) =>
          [town, spend === null ? "" : money(spend), `${visits}`].map(quoted).join(delimiter);
        const last = {
          nothing: [],
          total: [line(["", sum(1), sum(2)])],
          note: ["", "Source: the till"],
        };
        const header = ["town", "spend", "visits"].join(delimiter);
        const text = [...drawn.above, header, ...rows.map(line), ...last[below], ""].join(lineEnd);
        const path = file(iconv.encode(text, /０/.test(text) ? "utf-8" : drawn.encoding));

        const local = await onClient(path);
        expect(local.values).toHaveLength(rows.length);
        if (below === "nothing") expect(await collected(await inSpark(path))).toEqual(local);
        else await expect(inSpark(path)).rejects.toThrow(below === "note" ? /notes/ : /totals/);
      }),
      { ...seeded(20), endOnFailure: true },
    );
  });

  const SUBTOTALS = `shop,sales,visits\n${lines(3, (group) => `a,10${group},11\nb,250,1${group}\nSubtotal,35${group},2${group + 1}`)}`;
  const PANDAS = '{"b":{"0":1.5,"1":2,"2":7},"a":{"0":4,"1":9,"2":5}}';

  test.each([
    ["subtotals", SUBTOTALS, "csv", /cannot tell the totals in it/],
    ["a note below", "x,y\n1,2\n3,5\n\nSource: the till\n", "csv", /notes below its table/],
    ["UTF-16", iconv.encode("x,y\n1,2\n3,5\n", "utf-16"), "csv", /utf-16.*Save it as UTF-8/],
    ["a frame of pandas", PANDAS, "json", /a whole table inside one object/],
    ["lists of lists", gzipSync("[[1.5,2],[3,4],[7,1]]"), "json.gz", /rows are no objects/],
  ])(
    "a file with %s is read if it is small, and else refused",
    async (_, content, extension, refusal) => {
      const path = file(content, extension);
      const small = await readInput(spark(), `file://${path}`);
      expect(await collected(small)).toEqual(await onClient(path));
      await small.close();
      await expect(inSpark(path)).rejects.toThrow(refusal);
    },
  );

  test("a file with two encodings is refused at any size", async () => {
    const start = Buffer.from(`a,b\n${lines(400, (at) => `é,${at % 4}`)}`);
    const path = file(Buffer.concat([start, Buffer.from("é,2", "latin1")]));
    await expect(readInput(spark(), `file://${path}`)).rejects.toThrow(/--encoding/);
    await expect(inSpark(path)).rejects.toThrow(/not all in the encoding.*--encoding/);
  });

  test.each([
    ["doubled tabs", "1.5\t2\t3\n4\t\t5\t6\n7\t8\t9\n", "txt"],
    ["runs of spaces", '"x" "y"\n"1"  1.5 "a b"\n"2" 2e3 "c"\n"3" 4 "c"\n', "txt"],
    ["a long row and a note", 'note,x\na,1\nc, "2"\nc,3,4\nc,5,check\na,7\n', "csv"],
    ["JSON Lines", '{"z":{"y":1,"b":2},"v":[1,2]}\n{"z":{"y":2.5,"b":3},"v":[3,4]}\n', "json"],
    ["a list of objects", '[\n{"b":1,"a":5},\n{"b":2,"a":7}\n]', "json"],
  ])("%s, when Spark reads them", async (_, content, extension) => {
    const path = file(content, extension);
    expect(await collected(await inSpark(path))).toEqual(await onClient(path));
  });

  test("a folder's names give the same columns", async () => {
    for (const year of [2023, 2024])
      write(temp(`my years/year=${year}/part.csv`), `x,y\n${year % 7}.5,2\n3,9\n`);
    const small = await readInput(spark(), `file://${temp("my years")}`);
    const local = await onClient(temp("my years"));
    expect(await collected(small)).toEqual(local);
    await small.close();
    const large = await collected(await inSpark(temp("my years")));
    expect({ ...large, values: large.values.sort() }).toEqual({
      ...local,
      values: local.values.sort(),
    });
  });

  test("strays and currencies beyond the sample are reported, and every file's header is dropped", async () => {
    write(temp("parts/a.csv"), `x,y\n${lines(11_000, (row) => `${row / 2},$${row % 5}`)}ten,€1\n`);
    write(temp("parts/b.csv"), "x,y\n1,2\n");
    const { data, warnings } = await inSpark(temp("parts"));
    expect(Number(await data.count())).toBe(11_002);
    expect(warnings).toEqual([
      expect.stringMatching(/"x" has 1 cell without a number.*"ten"/),
      expect.stringMatching(/"y" mixes units/),
    ]);
  });
});
