import { expect, test } from "@jest/globals";
import { readInput } from "../../src/input/index.js";
import { lines, write } from "../input/helpers.js";
import { compareReaders } from "../input/folders.js";
import { readAsLarge } from "../input/in-spark.js";
import { useSpark, useTempFolder } from "../support/index.js";
import { useServer } from "./use-server.js";

const spark = useSpark(useServer());
const temp = useTempFolder();

test("many folders give equal rows on the client and on the cluster, or a refusal", () =>
  compareReaders(spark(), temp, 80));

test.each([120, 1100])("%i files are matched by name", async (count) => {
  for (let file = 0; file < count; file++) {
    // Past a thousand files Spark is given the folder, if all can be read in one way.
    const isSwapped = count < 1000 && file % 3 === 1;
    const text = isSwapped
      ? `y,x\n${lines(3, (row) => `${row + 100},${row}.5`)}`
      : `x,y\n${lines(3, (row) => `${row}.5,${row + 100}`)}`;
    write(temp(`${count}/zip=00${file % 2}/${file}.csv`), text);
  }
  const { data } = await readInput(spark(), `file://${temp(`${count}`)}`, {
    keepTotals: true,
    storedPrefix: "_",
  });
  const sums = await data.selectExpr("sum(x) AS x", "sum(y) AS y", "max(_zip) AS zip").collect();
  expect(sums).toEqual([{ x: 4.5 * count, y: 303 * count, zip: "001" }]);
});

test("refuses a column that turns into words, and files that each end in a total", async () => {
  write(
    temp("words.csv"),
    `x\n${lines(12_000, (row) => (row < 10_000 ? `${row % 90}` : `k${row}`))}`,
  );
  await expect(readAsLarge(spark(), temp("words.csv"))).rejects.toThrow(
    /2,000 cells without a number.*--categorical/,
  );
  const body = lines(10_100, (row) => `a,${(row % 4) + 0.5},${(row % 5) + 1}`);
  for (const name of ["a", "b", "c"])
    write(temp(`totals/${name}.csv`), `tag,x,y\n${body},20200,30300\n`);
  await expect(readAsLarge(spark(), temp("totals"))).rejects.toThrow(/cannot tell the totals/);
});
