import { expect, test } from "@jest/globals";
import { NUMBER_BYTES, printNumber } from "../../../src/jobs/output/print-number.js";
import { hardNumbers } from "../../input/hard-numbers.js";

test("numbers are printed exactly as JavaScript prints them", () => {
  const bytes = Buffer.alloc(1 + NUMBER_BYTES);
  const view = new DataView(bytes.buffer);
  const print = (value: number) =>
    bytes.toString("latin1", 1, printNumber(Float64Array.of(value), 0, view, 1));
  expect(hardNumbers(6000).filter((value) => print(value) !== String(value))).toEqual([]);
});
