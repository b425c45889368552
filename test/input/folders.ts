// Generates folders of data, and asks both readers for their rows.
import { gzipSync } from "node:zlib";
import { expect } from "@jest/globals";
import fc from "fast-check";
import { parquetWriteBuffer } from "hyparquet-writer";
import { InputError } from "../../src/common/input-error.js";
import type { SparkSession } from "../../src/dataframe/index.js";
import { readInput } from "../../src/input/index.js";
import { seeded } from "../support/seeded.js";
import { readLocal, write } from "./helpers.js";
import { readAsLarge } from "./in-spark.js";

const NAMES = ["town", "spend", "visits"];
/** More rows than the cluster's reader judges. */
const PAST_THE_SAMPLE = 10_050;

const file = fc.record({
  folder: fc.constantFrom(
    "",
    "old/",
    "a b/50%/",
    "_raw/",
    "zip=00501/",
    "zip=a%2Fb/day=1/",
    "x/zip=7/y/",
  ),
  prefix: fc.constantFrom("part", "part", "part", "_north", "[1]"),
  order: fc.shuffledSubarray([0, 1, 2], { minLength: 3 }),
  rows: fc.integer({ min: 12, max: 30 }),
  isPacked: fc.boolean(),
});

const folder = fc.record({
  format: fc.constantFrom("csv", "csv", "csv", "json", "parquet"),
  files: fc.array(file, { minLength: 1, maxLength: 4 }),
  delimiter: fc.constantFrom(",", ";", "\t"),
  isLong: fc.boolean(),
  beside: fc.subarray(["README.md", "_SUCCESS", "_temporary/0/part-0.csv", ".hidden"]),
  // It comes at the end of the last file.
  surprise: fc.constantFrom(
    ...(["none", "lineBreak", "quotes", "accent", "word", "comma"] as const),
    ...(["column", "lists", "note", "total", "uncommitted"] as const),
  ),
});
type Folder = typeof folder extends fc.Arbitrary<infer Drawn> ? Drawn : never;
type Cell = string | number;

function contentOf(
  { format, delimiter, isLong, surprise }: Folder,
  drawn: Folder["files"][0],
  at: number,
  isLast: boolean,
) {
  const count = isLong && isLast ? PAST_THE_SAMPLE : drawn.rows;
  const rows = Array.from({ length: count }, (_, row): Cell[] => [
    ["north", "south", "Köln"][(row + at) % 3],
    ((row * 37 + at * 11) % 400) + 100.25,
    10 + ((row * 7 + at) % 23),
  ]);
  const late = isLast ? surprise : "none";
  const town = { lineBreak: "two\nlines", quotes: 'the "old", mill', accent: "Ko\u0308ln" }[late];
  if (town) rows.push([town, 120.5, 12]);
  const spend = { word: "unknown", comma: "120,5" }[late];
  if (spend && format !== "parquet") rows.push(["north", spend, 12]);
  const names = [...drawn.order.map((from) => NAMES[from]), ...(late === "column" ? ["more"] : [])];
  const arrange = (cells: Cell[], row: number) =>
    [...drawn.order.map((from) => cells[from]), (row % 5) + 0.5].slice(0, names.length);
  const table = rows.map(arrange);

  if (format === "parquet") {
    const columnData = names.map((name, column) => ({
      name,
      data: table.map((cells) => cells[column]),
    }));
    return Buffer.from(parquetWriteBuffer({ columnData }));
  }
  if (format === "json") {
    const objects = table.map((cells) =>
      JSON.stringify(Object.fromEntries(names.map((name, column) => [name, cells[column]]))),
    );
    return late === "lists"
      ? `[${objects.slice(0, 5)}]\n[${objects.slice(5)}]\n`
      : objects.join("\n");
  }
  const sum = (column: number) => rows.reduce((total, cells) => total + Number(cells[column]), 0);
  if (late === "total") table.push(arrange(["Total", sum(1), sum(2)], 0));
  const quoted = (cell: Cell) =>
    /[",\n]/.test(`${cell}`) ? `"${`${cell}`.replaceAll('"', '""')}"` : cell;
  const lines = [names, ...table].map((cells) => cells.map(quoted).join(delimiter));
  return `${lines.join("\n")}\n${late === "note" ? "\nSource: the till\n" : ""}`;
}

function writeFolder(root: string, drawn: Folder): void {
  const paths = drawn.files.map((one, at) => {
    const content = contentOf(drawn, one, at, at === drawn.files.length - 1);
    const packs = one.isPacked && drawn.format !== "parquet";
    const path = `${root}/${one.folder}${one.prefix}-${at}.${drawn.format}${packs ? ".gz" : ""}`;
    return write(path, packs ? gzipSync(content) : content);
  });
  for (const name of drawn.beside) write(`${root}/${name}`, "1,2,3\n");
  if (drawn.surprise !== "uncommitted") return;
  const entries = paths.slice(0, Math.max(1, paths.length - 1)).map((path) =>
    JSON.stringify({
      path: encodeURI(`file://${path}`),
      size: 1,
      isDir: false,
      modificationTime: 0,
      blockReplication: 1,
      blockSize: 1,
      action: "add",
    }),
  );
  write(`${root}/_spark_metadata/0`, ["v1", ...entries].join("\n"));
}

/** Rows with their columns by name, in no order. Undefined for a refusal. */
async function rowsOrRefusal(read: () => Promise<object[]>) {
  try {
    return (await read()).map((row) => JSON.stringify(Object.entries(row).sort())).sort();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

/** Holds that the readers never give different rows, and that Spark's own gives rows for most folders. */
export async function compareReaders(
  spark: SparkSession,
  temp: (name: string) => string,
  runs: number,
) {
  let [count, read] = [0, 0];
  const property = fc.asyncProperty(folder, fc.boolean(), async (drawn, isAlsoFetched) => {
    const root = temp(`folder ${++count}`);
    writeFolder(root, drawn);
    const onClient = await rowsOrRefusal(async () => {
      const { names, values } = await readLocal(root);
      return values.map((row) => Object.fromEntries(names.map((name, at) => [name, row[at]])));
    });
    const inSpark = await rowsOrRefusal(async () =>
      (await readAsLarge(spark, root)).data.collect(),
    );
    if (inSpark) {
      read++;
      expect(inSpark).toEqual(onClient);
    }
    if (!isAlsoFetched || drawn.format === "parquet") return;
    const fetched = await rowsOrRefusal(async () => {
      const input = await readInput(spark, `file://${root}`);
      return input.data.collect().finally(() => input.close());
    });
    if (fetched || inSpark) expect(fetched).toEqual(onClient);
  });
  await fc.assert(property, { ...seeded(runs), endOnFailure: true });
  // Before 4.3, Spark cannot read a file such as `_north.csv`, which two in five folders have.
  expect(read / runs).toBeGreaterThanOrEqual(spark.runner.hasMinorVersion(3) ? 0.6 : 0.25);
}
