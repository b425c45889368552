import { gzipSync } from "node:zlib";
import { describe, expect, test } from "@jest/globals";
import iconv from "iconv-lite";
import type { InspectOptions } from "../../src/input/index.js";
import { useTempFolder } from "../support/index.js";
import { lines, oneOf, readLocal, write } from "./helpers.js";

const temp = useTempFolder();
const read = (content: string | Uint8Array, options?: InspectOptions) =>
  readLocal(write(temp("data.csv"), content), options);

const NAMES = ["city", "spend", "visits"];
const VALUES = [
  ["Zürich", 1234.5, 3],
  ["São Paulo", -88.25, 1200],
  ["Zürich", null, 7],
  ["Köln", 0.5, 40],
];
const CLEAN = "city,spend,visits\nZürich,1234.5,3\nSão Paulo,-88.25,1200\nZürich,,7\nKöln,0.5,40\n";
const separated = (delimiter: string) => CLEAN.replaceAll(",", delimiter);
const withSpend = (...spend: string[]) =>
  `city;spend;visits\n${VALUES.map(([city, , visits], row) => `${city};${spend[row]};${visits}`).join("\n")}`;

describe("a file gives the same result as its clean twin", () => {
  test.each<[string, string | Uint8Array]>([
    ["clean", CLEAN],
    ["gzip", gzipSync(CLEAN)],
    ["a byte-order mark", `\ufeff${CLEAN}`],
    ["UTF-16 with a mark", iconv.encode(separated("\t"), "utf-16le", { addBOM: true })],
    ["big-endian UTF-16 without a mark", iconv.encode(CLEAN, "utf-16be")],
    ["decomposed accents", CLEAN.normalize("NFD")],
    ["semicolons", separated(";")],
    ["tabs, with an empty cell", separated("\t")],
    ["bars", separated("|")],
    ["Excel's sep line", `sep=:\n${separated(":")}`],
    [
      "runs of spaces",
      'city  spend visits\n Zürich 1234.5   3\n"São Paulo" -88.25 1200 \nZürich NA 7\nKöln\t0.5 40',
    ],
    ["some doubled tabs", separated("\t").replace("Köln\t", "Köln\t\t")],
    ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
    ["CR", CLEAN.replaceAll("\n", "\r")],
    ["mixed line ends and none at the end", CLEAN.replace("\n", "\r\n").trimEnd()],
    ["quotes everywhere", CLEAN.replace(/[^,\n]+/g, '"$&"')],
    ["padding, also around quotes", CLEAN.replace(/[^,\n]+/g, ' " $& " ')],
    ["a separator at the end of each line", CLEAN.replaceAll("\n", ",\n")],
    ["a separator at the end of each row only", CLEAN.replace(/(\d)\n/g, "$1,\n")],
    ["empty rows at the end", `${CLEAN}\n  \n,,\n`],
    ["decimal commas", withSpend("1234,5", "-88,25", "", "0,5")],
    ["thousands commas", withSpend("1,234.50", "-88.25", "", ".5")],
    ["thousands points", withSpend("1.234,5", "-88,25", "", "0,5")],
    ["thousands spaces", withSpend("1\u00a0234,5", "−88,25", "", "0,5")],
    ["currency signs", withSpend("$1,234.50", "($88.25)", "", "0.50 USD")],
    ["percent signs", withSpend("1234.5%", "-88.25 %", "", "0.5%")],
    ["exponents and a trailing minus", withSpend("1.2345E+3", "88.25-", "", "5e-001")],
    ...["NA", "?", "null", "n/a", "NaN", "None", "-"].map((gap): [string, string] => [
      `${gap} for a missing number`,
      withSpend("1234.5", "-88.25", gap, "0.5"),
    ]),
  ])("%s", async (_, content) => {
    expect(await read(content)).toMatchObject({ names: NAMES, values: VALUES, warnings: [] });
  });

  test.each<[string, string | Uint8Array, RegExp]>([
    ["a Windows code page", iconv.encode(CLEAN, "cp1252"), /read as windows-1252\. --encoding/],
    ["an empty row", CLEAN.replace("Köln", "\n,,\nKöln"), /2 empty rows, first on line 5/],
    ["a title", `Sales, by city\n\n${CLEAN}`, /2 lines above the table in "[^"]*"\. --skip-lines/],
    ["padded titles", `Sales,,\nRows:,4,\n,,\n${CLEAN}`, /3 lines above/],
    ["a comment", `# made on 2024-01-02\n${CLEAN}`, /1 line above/],
    ["group names", `Where,Money,Money\n${CLEAN}`, /1 line above/],
    ["units", CLEAN.replace("\n", "\n,(EUR),(count)\n"), /line 2 .* as units/],
    ["totals", `${CLEAN}Total,1146.75,1250\n`, /1 row of totals on line 6/],
    ["a footnote", `${CLEAN}Source: the till\n`, /notes below/],
    ["a repeated header", CLEAN.replace("Köln", "city,spend,visits\nKöln"), /1 repeated header/],
  ])("%s, with a warning", async (_, content, warning) => {
    const warnings = [expect.stringMatching(warning)];
    expect(await read(content)).toMatchObject({ names: NAMES, values: VALUES, warnings });
  });
});

describe("encodings", () => {
  test.each([
    ["cp1254", ["İstanbul", "Muğla", "Eskişehir"]],
    ["gbk", ["北京", "上海", "广州"]],
    ["cp949", ["서울", "부산", "대구"]],
    ["cp1252", ["Ærø", "Ação", "Œuvre €"]],
  ])("%s is detected", async (encoding, cities) => {
    const text = `city,x\n${lines(30, (row) => `${oneOf(row, ...cities)},${row % 7}`)}`;
    const { values } = await read(iconv.encode(text, encoding));
    expect(values.slice(0, 3).map(([city]) => city)).toEqual(cities);
  });

  test.each(["é", "Müller", "£5", "12 €", "20 °C", "O’Brien", "Málaga"])(
    "one %s in Windows-1252 or UTF-8",
    async (word) => {
      const prose = lines(200, (row) => `It is the best that they have in the shop,${row % 7}`);
      for (const text of [`note,x\n${word},1\nb,2\n`, `note,x\n${word},1\n${prose}`]) {
        for (const encoding of ["cp1252", "utf-8"]) {
          expect((await read(iconv.encode(text, encoding))).cells[0]).toEqual([word, "1"]);
        }
      }
    },
  );

  test("a change of encoding far into a file is refused, and a written replacement sign is not", async () => {
    const text = `city,x\nKöln,1\n${lines(30_000, (row) => `Paris,${row % 7}`)}`;
    const mixed = Buffer.concat([Buffer.from(text), iconv.encode("Köln,2\n", "cp1252")]);
    await expect(read(mixed)).rejects.toThrow(/bytes that are not utf-8.*--encoding/);
    expect((await read(`${text}K\ufffdln,2\n`)).values.at(-1)).toEqual(["K\ufffdln", 2]);
  });

  test.each([
    ["cp1251", ["Москва", "Казань", "Омск", "Самара"]],
    ["cp1253", ["Αθήνα", "Πάτρα", "Ηράκλειο", "Λάρισα"]],
    ["cp932", ["東京", "さいたま", "名古屋", "大阪"]],
  ])("a table of numbers with a few words in %s", async (codePage, cities) => {
    const text = `id,city,spend\n${lines(200, (row) => `${row},${cities[row % 4]},${row / 8}`)}`;
    const { values } = await read(iconv.encode(text, codePage));
    expect(values.slice(0, 4).map(([, city]) => city)).toEqual(cities);
  });

  test("a code page is noticed far into a file, and can be named", async () => {
    const text = `city,x\n${lines(20_000, (row) => `Paris,${row % 7}`)}`;
    const late = await read(iconv.encode(`${text}Köln,1\n`, "cp1252"));
    expect(late.values.at(-1)).toEqual(["Köln", 1]);
    const named = await read(iconv.encode("city,x\nŁódź,1", "cp1250"), { encoding: "cp1250" });
    expect(named).toMatchObject({ values: [["Łódź", 1]], warnings: [] });
  });
});

test("each file of a folder has its own decimal mark, also where a column leaves it open", async () => {
  write(temp("shops/a.csv"), "price,weight\n1.5,1.250\n2.25,3.500\n7.5,2.125\n");
  write(temp("shops/b.csv"), "price;weight\n3,5;1.250\n4,75;3,500\n9,5;2,125\n17,75;1.255,625\n");
  write(temp("shops/c.csv"), "price;weight\n0,5;2.500\n8;4,125\n");
  const { values, warnings } = await readLocal(temp("shops"));
  expect(values.join(" ")).toBe(
    "1.5,1.25 2.25,3.5 7.5,2.125 3.5,1250 4.75,3.5 9.5,2.125 0.5,2500 8,4.125",
  );
  expect(warnings).toEqual([expect.stringMatching(/1 row of totals.*b\.csv/)]);
});

describe("headers", () => {
  const measurements = lines(6, (row) => `${row}.5,${row * 3}.25,7.${row}`);

  test.each<[string, string, string[], number]>([
    ["none", measurements, ["c1", "c2", "c3"], 6],
    [
      "none, above whole numbers that begin 1, 2, 3",
      "1,2,3\n4,9,6\n7,8,2\n",
      ["c1", "c2", "c3"],
      3,
    ],
    ["none, with a gap in the first row", `,,1.5\n${measurements}`, ["c1", "c2", "c3"], 7],
    ["none, in a table of text", "a,x\nb,y\na,y\nb,x\n", ["c1", "c2"], 4],
    ["one in a table of text", "p,q\na,x\nb,y\na,y\nb,x\n", ["p", "q"], 4],
    ["years", `1990,2000,2010\n${measurements}`, ["1990", "2000", "2010"], 6],
    ["a name and years", "land,2019,2020\nFR,5,6\nDE,7,9\n", ["land", "2019", "2020"], 2],
    ["pandas' numbers", `0,1,2\n${measurements}`, ["0", "1", "2"], 6],
    ["the same above whole numbers", "0,1,2\n410,95,300\n77,512,64\n", ["0", "1", "2"], 2],
    ["NumPy's comment", "# x y\n1.5 2\n3 4\n", ["x", "y"], 2],
    ["repeated and blank names", `x,X, \n${measurements}`, ["x", "X_2", "c3"], 6],
    ["odd names", `a.b,"c\n d",\`__proto__\`\n${measurements}`, ["a.b", "c d", "`__proto__`"], 6],
    ["one column", "weight\n1.5\n2\n", ["weight"], 2],
    ["one column of text with spaces", "city\nNew York\nSan Jose\nNew York\n", ["city"], 3],
    ["one column with decimal commas", "weight\n1,5\n2,25\n7,5\n", ["weight"], 3],
    ["one row of numbers", "1,2\n", ["c1", "c2"], 1],
  ])("%s", async (_, content, names, rowCount) => {
    expect(await read(content)).toMatchObject({ names, rowCount });
  });

  test.each([
    ["R's table", '"x" "y"\n"1" 1.5 2\n"2" 3.5 9\n"3" 2.5 4\n'],
    ["pandas' index", ",x,y\n0,1.5,2\n1,3.5,9\n2,2.5,4\n"],
    ["words", "x,y\nFiat 128,1.5,2\nValiant,3.5,9\nVolvo,2.5,4\n"],
  ])("row names without a header cell are left out: %s", async (_, content) => {
    const { kinds, values } = await read(content);
    expect(kinds).toEqual({ c1: "id", x: "numeric", y: "numeric" });
    expect(values[1].slice(1)).toEqual([3.5, 9]);
  });

  test("a doubt names the flag, and options settle it", async () => {
    const years = `1990,2000,2010\n${measurements}`;
    expect((await read(years)).warnings).toEqual([expect.stringContaining("--no-header")]);
    expect(await read(years, { header: false })).toMatchObject({ rowCount: 7, warnings: [] });
    expect((await read("5,6\n7,8\n", { header: true })).names).toEqual(["5", "6"]);
    const titled = await read('an "odd\n1,2\na:b\n1:2\n', { skipLines: 2, delimiter: ":" });
    expect(titled).toMatchObject({ names: ["a", "b"], values: [[1, 2]], warnings: [] });
  });
});

describe("rows that do not fit", () => {
  const rows = lines(10, (row) => `${row}.5,${row % 3}`);

  test("they stay, and their lines are named", async () => {
    const { values, cells, warnings } = await read(`x,y\n${rows}1,2,3\n4\n${rows}`);
    expect(values.slice(10, 12)).toEqual([
      [null, null],
      [4, null],
    ]);
    expect(cells[10]).toEqual(["1", "2,3"]);
    expect(warnings).toEqual([
      expect.stringMatching(/1 row whose cells do not fit the 2 columns, on line 12/),
      expect.stringMatching(/1 row with too few cells, on line 13/),
    ]);
  });

  test("quotes may hold separators, quotes and line ends, and lines still count", async () => {
    const text = `note,x\n"a, ""b""\nc",1\n"say \\"hi\\", ok",2\n5" pipe,3\n"Big" Jim,oops\n`;
    const { cells, warnings } = await read(text);
    expect(cells.map(([note]) => note)).toEqual([
      'a, "b"\nc',
      'say "hi", ok',
      '5" pipe',
      '"Big" Jim',
    ]);
    expect(warnings).toEqual([expect.stringContaining('"oops" on line 6')]);
  });

  test("a quote that never closes is an error", async () => {
    await expect(read(`x,y\n${rows}"7,1\n${rows}`)).rejects.toThrow(/quote that opens on line 12/);
  });
});

test("text whose cells are mostly padding of zeros is still text", async () => {
  const padded = (text: string) => text.padEnd(30, "\0");
  const text = `name,size\n${padded("ash")},1\n${padded("elm")},2\n${padded("oak")},4\n`;
  const { values } = await readLocal(write(temp("zeros.csv"), text));
  expect(values).toEqual([
    ["ash", 1],
    ["elm", 2],
    ["oak", 4],
  ]);
});
