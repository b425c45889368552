import { expect, test } from "@jest/globals";
import { useTempFolder } from "../support/index.js";
import { readLocal, write } from "./helpers.js";

const temp = useTempFolder();
const read = (content: string) => readLocal(write(temp("rows"), content));

const HEADER = String.raw`% Made up, with a comma
@RELATION 'the shops'

@attribute 'yearly spend' REAL [0, 9000]
@Attribute	grade{3, 1,
  2} % a code
@attribute plan {gold,'Bob\'s, plus', "50%"}
@attribute opened date "yyyyMMdd"
@DATA
`;

test("names, types, quotes, gaps, comments and sparse rows", async () => {
  const table = await read(String.raw`${HEADER}1.250, 1, 'Bob\'s, plus', 20240131
% a comment
?,2,"50%",20240201 % another

7	3	gold	?
{0 2.5, 3 20240202}
{1 2,2 '50%'}`);
  expect(table).toMatchObject({
    format: "arff",
    names: ["yearly spend", "grade", "plan", "opened"],
    kinds: { "yearly spend": "numeric", grade: "category" },
    cells: [
      ["1.25", "1", "Bob's, plus", "20240131"],
      ["", "2", "50%", "20240201"],
      ["7", "3", "gold", ""],
      ["2.5", "3", "gold", "20240202"],
      ["0", "2", "50%", ""],
    ],
  });
  expect(table.columns[3].leftOut).toMatch(/dates/);
});

test("the caller's choice of a kind comes before the declaration", async () => {
  const path = write(temp("codes.arff"), `${HEADER}1,1,gold,?\n2,3,gold,?`);
  expect((await readLocal(path, { numeric: ["grade"] })).kinds.grade).toBe("numeric");
});

test("weights of rows get a warning", async () => {
  const { values, warnings } = await read(
    "@relation r\n@attribute x real\n@data\n1, {5}\n{0 2}, {3}\n{}\n",
  );
  expect(values).toEqual([[1], [2], [0]]);
  expect(warnings).toEqual([expect.stringContaining("weights")]);
});

test.each([
  [`${HEADER}1,1,gold`, /Line 10 .* does not fit the 4 attributes/],
  [`${HEADER}{9 1}`, /Line 10 .* does not fit/],
  [HEADER.replace("@DATA", "1,1,gold,?"), /Line 9 .* before @data/],
  [HEADER.replace("date", "relational"), /"opened" the type "relational"/],
  [HEADER, /has no rows/],
])("fault %#", async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});
