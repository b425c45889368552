import { expect, test } from "@jest/globals";
import type { InspectOptions } from "../../src/input/index.js";
import { useTempFolder } from "../support/index.js";
import { lines, readLocal, write } from "./helpers.js";
import { fixture, SHOPS } from "./shops.js";

const temp = useTempFolder();
const read = (content: string, options?: InspectOptions) =>
  readLocal(write(temp("rows.txt"), content), options);

test("what scikit-learn writes: comments, indices from 0, and no zeros", async () => {
  const table = await readLocal(fixture("texts/scikit-learn.txt"));
  expect(table).toMatchObject({
    format: "libsvm",
    names: ["label", "f0", "f1", "f2"],
    values: SHOPS.values.map(([, ...numbers], row) => [
      Math.floor(row / 4),
      ...numbers,
      Number(row === 5),
    ]),
    warnings: [],
  });
  expect(table.columns[0].leftOut).toContain("--label");
});

test("signs, queries, comments, a row of zeros and a late feature", async () => {
  const { names, values } = await read(
    `+1 qid:3 1:-1e-2\t2:1.250 # a note\r\n-1\n${"1 qid:4 1:1\n".repeat(9000)}1 qid:4 4:7\n`,
  );
  expect(names).toEqual(["label", "qid", "f1", "f2", "f3", "f4"]);
  expect([values[0], values[1], values.at(-1)]).toEqual([
    [1, 3, -0.01, 1.25, 0, 0],
    [-1, null, 0, 0, 0, 0],
    [1, 4, 0, 0, 0, 7],
  ]);
});

test("a feature is zero in a file that never mentions it", async () => {
  write(temp("parts/part-0.libsvm"), "1 1:5\n");
  write(temp("parts/part-1.libsvm"), "0 2:6\n");
  expect((await readLocal(temp("parts"))).values).toEqual([
    [1, 5, 0],
    [0, 0, 6],
  ]);
  expect((await read("1 1:5\n", { numeric: ["f1", "f3"] })).values).toEqual([[1, 5, 0, 0]]);
});

test.each([
  ["times of day", lines(9, (row) => `${row} ${row + 8}:15 17:3${row}`)],
  ["scores under a header", `match result\n${lines(9, (row) => `${row} 2:${row}`)}`],
])("%s are not libsvm", async (_, content) => {
  expect((await read(content)).format).toBe("csv");
});

test("faults name their line, and the limit holds", async () => {
  await expect(read("1 1:2\n1 1:3\n0 1:4 oops\n")).rejects.toThrow(
    /Line 3 of "[^"]*" has a word that is no index:value/,
  );
  await expect(read("1 1:2 4000000000:1\n")).rejects.toThrow(/limit of 20,000 columns/);
});
