import { expect, test } from "@jest/globals";
import { z } from "zod";
import { parseOptions, wholeNumber } from "../../src/common/options.js";

const circular: Record<string, unknown> = {};
circular.self = circular;

test.each<[string, unknown]>([
  ['"3"', "3"],
  ["3n", 3n],
  ["NaN", NaN],
  ['["a"]', ["a"]],
  ["Set(1) { 3 }", new Set([3])],
  ["<ref *1> { self: [Circular *1] }", circular],
])("a bad option is shown as %s", (shown, k) => {
  expect(() => parseOptions(z.object({ k: wholeNumber(1) }), { k })).toThrow(
    `k must be a whole number of 1 or more, got ${shown}`,
  );
});
