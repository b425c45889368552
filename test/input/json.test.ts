import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "@jest/globals";
import iconv from "iconv-lite";
import { useTempFolder } from "../support/index.js";
import { readLocal, write } from "./helpers.js";
import { fixture, SHOPS } from "./shops.js";

const temp = useTempFolder();
const read = (content: string | Uint8Array) => readLocal(write(temp("export"), content));

const ROWS = [
  { x: 1.5, tag: "é" },
  { x: null, tag: "b" },
  { x: 3, tag: "é" },
];
const LINES = ROWS.map((row) => JSON.stringify(row)).join("\n");

test.each<[string, string | Uint8Array]>([
  ["a list", JSON.stringify(ROWS, null, 2)],
  ["JSON Lines", LINES],
  ["gzip", gzipSync(LINES)],
  ["UTF-16", iconv.encode(LINES, "utf-16")],
  [
    "indented objects one after another",
    ROWS.map((row) => JSON.stringify(row, null, 2)).join("\n"),
  ],
  ["a list inside an object", JSON.stringify({ count: 3, result: { items: ROWS } })],
  ["lists under a row of names", '[["x","tag"],[1.5,"é"],[null,"b"],[3,"é"]]'],
  ["a list for each column", '{"x":[1.5,null,3],"tag":["é","b","é"]}'],
  ["pandas' default", '{"x":{"0":1.5,"1":null,"2":3},"tag":{"0":"é","1":"b","2":"é"}}'],
  [
    "pandas' split",
    '{"columns":["x","tag"],"index":[0,1,2],"data":[[1.5,"é"],[null,"b"],[3,"é"]]}',
  ],
  [
    "the same with its keys shuffled",
    '{"x":{"2":3,"0":1.5,"1":null},"tag":{"1":"b","0":"é","2":"é"}}',
  ],
  ["pandas' index", JSON.stringify({ ...ROWS })],
  [
    "NaN, a comment and trailing commas",
    `// rows\n[{"x":1.5,"tag":"é",},{"x":NaN,"tag":"b"},{"tag":"é","x":"3"},]`,
  ],
])("%s", async (_, content) => {
  expect(await read(content)).toMatchObject({
    format: "json",
    names: ["x", "tag"],
    values: ROWS.map(Object.values),
    warnings: [],
  });
});

test("nested keys, late keys, lists and 64-bit ids", async () => {
  const { kinds, values, cells } = await read(
    '{"id":9007199254740993,"at":{"lat":1},"v":[1,2],"tags":["a"]}\n' +
      '{"id":9007199254740995,"at":{"lat":2},"v":[3,4],"late":true}\n{"id":1,"late":false}',
  );
  expect(kinds).toEqual({
    id: "id",
    "at.lat": "numeric",
    v: "array",
    tags: "other",
    late: "boolean",
  });
  expect(cells[0]).toEqual(["9007199254740993", "1", "[1,2]", '["a"]', ""]);
  expect(values[1].slice(1)).toEqual([2, [3, 4], null, true]);
});

test("no number loses a digit, and a long one is still a number", async () => {
  const rows = [
    ["12345678901234567890.123456789", "[9007199254740993,0.10000000000000001]"],
    ["-1234567890123456.7", "[1,2.5]"],
  ];
  const { cells, values } = await read(rows.map(([x, v]) => `{"x":${x},"v":${v}}`).join("\n"));
  expect(cells).toEqual(rows);
  expect(values).toEqual(rows.map((row) => row.map((text) => JSON.parse(text))));
});

test.each([
  ['[{"v":[1,2,3]}]', ["v"], [[[1, 2, 3]]]],
  ['[{"from":{"x":1},"to":{"x":2}}]', ["from.x", "to.x"], [[1, 2]]],
  ["[[1.5,2,3]]", ["c1", "c2", "c3"], [[1.5, 2, 3]]],
  ["[1.5,2,3]", ["c1"], [[1.5], [2], [3]]],
])("each item of the list %s is a row", async (content, names, values) => {
  expect(await read(content)).toMatchObject({ names, values });
});

test("faults name their line", async () => {
  await expect(read(`${LINES}\n{"x": oops}`)).rejects.toThrow(/Line 4 .* not JSON/);
  await expect(read(`${LINES}\n{"x": 1`)).rejects.toThrow(/line 4 .* cut short/);
  await expect(read(`{"x":${"[".repeat(1001)}`)).rejects.toThrow(/deeper than the limit of 1000/);
  await expect(read("[]")).rejects.toThrow(/has no rows/);
  const { warnings } = await read(`${LINES}\n\n{"x":"ten"}`);
  expect(warnings).toEqual([expect.stringContaining('"ten" on line 5')]);
});

describe("what pandas writes", () => {
  const written: Record<string, string> = JSON.parse(
    readFileSync(fixture("texts/pandas.json"), "utf8"),
  );

  test.each(Object.keys(written))("%s", async (shape) => {
    const [data, orient] = shape.split(" ");
    const from = { frame: 0, series: 2 }[data] ?? 1;
    const { columns, values, warnings } = await read(written[shape]);
    const features = [...columns.keys()].filter((at) => columns[at].leftOut === undefined);
    expect(values.map((row) => features.map((at) => row[at]))).toEqual(
      SHOPS.values.map((row) => row.slice(from)),
    );
    if (data !== "series" && data !== "array" && orient !== "values") {
      expect(features.map((at) => columns[at].name)).toEqual(SHOPS.names.slice(from));
    }
    expect(warnings).toEqual([]);
  });

  test("an index that does more than count is kept, and is no feature", async () => {
    expect((await read(written["shuffled columns"])).cells[0]).toEqual(["7", "20", "100.25"]);
    const { columns } = await read(
      '{"columns":["x","x"],"index":[0,1,0],"data":[[1,2],[3,4],[5,7]]}',
    );
    expect(columns.map(({ name, leftOut }) => [name, leftOut])).toEqual([
      ["index", "it is the index that pandas wrote"],
      ["x", undefined],
      ["x_2", undefined],
    ]);
  });

  test("a nearly square table with words on both sides gets a warning", async () => {
    const { names, warnings } = await read('{"x":{"a":1,"b":2,"c":4},"y":{"a":3,"b":5,"c":6}}');
    expect(names).toEqual(["index", "x", "y"]);
    expect(warnings).toEqual([expect.stringContaining("read as 3 rows of 2 columns")]);
  });
});
