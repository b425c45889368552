import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { commonWords } from "../../../src/ml/features/common-words.js";
import { range } from "../../../src/ml/numeric/arrays.js";
import { Random } from "../../../src/ml/numeric/random.js";
import { seeded } from "../../support/seeded.js";

const FILLERS = ["der", "и", "の", "und", "le"];

test("words that go with any topic are common, and a topic's word is not, however frequent", () => {
  const property = fc.property(fc.nat(), fc.integer({ min: 2, max: 8 }), (seed, topics) => {
    const random = new Random(seed);
    const texts = range(1000).map(() => {
      // The first topic has half of the texts, and so is more frequent than most fillers.
      const topic = random.below(2) * (1 + random.below(topics - 1));
      const fillers = FILLERS.filter((_, rank) => random.uniform() < 1 / (rank + 1));
      return [
        ...new Set([`topic${topic}`, ...fillers, ...range(4).map(() => `w${random.below(900)}`)]),
      ];
    });
    expect([...commonWords(texts)].sort()).toEqual(FILLERS.toSorted());
  });
  fc.assert(property, seeded(15));
});

test("a few texts prove nothing", () => {
  expect(
    commonWords([
      ["the", "cat"],
      ["the", "dog"],
    ]).size,
  ).toBe(0);
  expect(commonWords([]).size).toBe(0);
});
