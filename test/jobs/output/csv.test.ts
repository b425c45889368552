import { expect, test } from "@jest/globals";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { csvCell, csvHeader, isFormula, outputNames } from "../../../src/jobs/output/csv.js";
import { seeded } from "../../support/seeded.js";

function throughCsv(cells: string[]): string[] {
  return parse([...cells.map((cell) => csvCell(cell, isFormula(cell))), "2", "0.5"].join())[0];
}

test("text that is no formula comes back as it was", () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a,;"\n\r\t é=') }).map((text) => `x${text}`);
  fc.assert(
    fc.property(fc.array(cell), (cells) => {
      expect(throughCsv(cells)).toEqual([...cells, "2", "0.5"]);
    }),
    seeded(),
  );
});

test.each(["=1+1", "+SUM(A1)", "-2+3", "@name", " =A1", "\t=A1", "-1e1+A1", "＝A1", "-A1"])(
  "%j stays text in a spreadsheet",
  (text) => {
    expect(throughCsv([text])[0]).toBe(`'${text}`);
    expect(parse(csvHeader([text]))[0][0]).toBe(`'${text}`);
  },
);

test.each(["-5", "-1.5e-7", "+3", "-1.234,5", "-$1,200.50", "-12 %", "-", "a=b"])(
  "%j is left alone",
  (text) => expect(throughCsv([text])[0]).toBe(text),
);

test("the input's own cluster and distance columns get free names", () => {
  const { names, warnings } = outputNames(
    ["Cluster", "input_cluster", "distance", "x"],
    ["cluster", "distance"],
  );
  expect(names).toEqual([
    "input_input_Cluster",
    "input_cluster",
    "input_distance",
    "x",
    "cluster",
    "distance",
  ]);
  expect(warnings).toHaveLength(2);
});
