import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { bestMatching, type Link } from "../../../src/ml/numeric/matching.js";
import { seeded } from "../../support/seeded.js";

function bestByTrial([first, ...rest]: readonly Link[]): number {
  if (!first) return 0;
  const compatible = rest.filter(({ from, to }) => from !== first.from && to !== first.to);
  return Math.max(bestByTrial(rest), first.weight + bestByTrial(compatible));
}

test("no other choice of links weighs more", () => {
  const link = fc.record({
    from: fc.nat(5),
    to: fc.nat(5),
    weight: fc.integer({ min: 1, max: 9 }),
  });
  const links = fc.uniqueArray(link, { selector: (it) => `${it.from} ${it.to}`, maxLength: 14 });
  fc.assert(
    fc.property(links, (given) => {
      const matched = bestMatching(given);
      expect(new Set(matched.map(({ from }) => from)).size).toBe(matched.length);
      expect(new Set(matched.map(({ to }) => to)).size).toBe(matched.length);
      expect(matched.reduce((sum, { weight }) => sum + weight, 0)).toBe(bestByTrial(given));
    }),
    seeded(300),
  );
});

test("a chain of 50,000 clusters needs no table of all their pairs", () => {
  const links = Array.from({ length: 50_000 }, (_, from) => [
    { from, to: from, weight: 10 },
    { from, to: from + 1, weight: 4 },
  ]).flat();
  expect(bestMatching(links).filter(({ from, to }) => from === to)).toHaveLength(50_000);
});
