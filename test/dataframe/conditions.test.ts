import { expect, test } from "@jest/globals";
import { F } from "sparkwright";
import { useSpark } from "../support/index.js";

const spark = useSpark();
const ids = () => spark().range(6).untyped();

const isLarge = (c) => c.id.gt(1);
const isSmall = (c) => c.id.lt(4);
const isInside = (id) => id.gt(1) && id.lt(4);
const flagOf = (id): unknown => F.when(id.gt(1) && id.lt(4), 1 as const);
const rules = (c) => ({ large: c.id.gt(1), small: c.id.lt(4) });
const pick = (flag, first, second) => (flag ? first : second);
const either = (c, flag) => {
  const [large, small] = [isLarge(c), isSmall(c)];
  return flag ? large : small;
};

test.each<[string, (frame) => unknown]>([
  ["&&", (frame) => frame.where((c) => c.id.gt(1) && c.id.lt(4))],
  ["||", (frame) => frame.where((c) => c.id.lt(1) || c.id.gt(4))],
  ["!", (frame) => frame.where((c) => !isLarge(c))],
  ["? :", (frame) => frame.withColumn("size", (c) => (c.id.gt(1) ? F.lit("L") : F.lit("S")))],
  ["a bare column", (frame) => frame.where(({ on, id }) => on && id.gt(1))],
  ["a function of F", (frame) => frame.where((c) => F.isnull(c.id) || c.id.gt(4))],
  ["when", (frame) => frame.select((c) => ({ x: F.when(c.id.gt(1) && c.id.lt(4), 1) }))],
  ["a join", (frame) => frame.join(frame, (a, b) => a.id.eq(b.id) && a.id.gt(1))],
  ["a merge", (frame) => frame.mergeInto("t", (a, b) => a.id.eq(b.id) && a.id.gt(1))],
  ["an aggregate", (frame) => frame.agg((c) => ({ n: F.count_if(c.id.gt(1) || c.id.lt(0)) }))],
  ["a lambda", () => F.filter("list", (x) => x.gt(1) && x.lt(4))],
  ["helpers' results", (frame) => frame.where((c) => isLarge(c) && isSmall(c))],
  ["! as an argument", (frame) => frame.select((c) => ({ x: F.when(!isLarge(c), 1) }))],
  ["a helper's own code", (frame) => frame.where((c) => isInside(c.id))],
  ["an argument in a helper", (frame) => frame.select((c) => ({ x: flagOf(c.id) }))],
  [
    "a frame's columns",
    (frame) => frame.where(() => frame.col("id").lt(1) || frame.col("id").gt(4)),
  ],
  [
    "a variable that grows",
    (frame) =>
      frame.where((c) => {
        let all = c.id.gt(0);
        for (const odd of [3, 5]) all = all && c.id.neq(odd);
        return all;
      }),
  ],
  [
    "||=",
    (frame) =>
      frame.where((c) => {
        let any = c.id.eq(0);
        any ||= c.id.eq(3);
        return any;
      }),
  ],
  [
    "variables",
    (frame) =>
      frame.where(function (c) {
        const large = c.id.gt(1);
        return large && c.id.lt(4);
      }),
  ],
])("JavaScript's logic on a column is refused: %s", (_, mistake) => {
  expect(() => mistake(ids())).toThrow("use .and, .or, .not or F.when");
});

test.each([true, false])("a choice between conditions is not, with the flag %s", async (flag) => {
  const optional = (c) => (flag ? isLarge(c) : undefined);
  const choices = [
    (c) => (flag ? c.id.gt(1) : c.id.lt(4)),
    (c) => (flag && c.id.gt(1)) || c.id.lt(4),
    (c) => rules(c)[flag ? "large" : "small"],
    (c) => pick(flag, isLarge(c), isSmall(c)),
    (c) => either(c, flag),
    (c) => optional(c) || isSmall(c),
    (c) => (optional(c) ? isLarge(c) : isSmall(c)),
    (c) =>
      c[["id"].find((c) => c.startsWith("i") && !c.endsWith("x")) ?? ""]
        .gt(1)
        .eq(flag)
        .or(c.id.between(2, 3)),
    (c) => {
      const large = c.id.gt(1);
      const small = c.id.lt(4);
      return flag && ids() ? large.and(large) : small;
    },
    (c) => {
      const id = c[String("id")];
      if (!id) throw new Error("No such column");
      return flag ? id && id.gt(1) : id.lt(4);
    },
    (c) => {
      const small = c.id.lt(4);
      const extra = optional(c);
      return extra && flag ? extra : small;
    },
    (c) => {
      let chosen = c.id.gt(1);
      if (!flag) chosen = undefined;
      return chosen || c.id.lt(4);
    },
    (c) => {
      let all;
      for (const part of [flag && isLarge(c), !flag && isSmall(c)])
        if (part) all = all ? all.and(part) : part;
      return all;
    },
  ];
  const kept = choices.map((choice) => ids().where(choice)).reduce((all, next) => all.union(next));
  const rows = await kept.groupBy("id").count().orderBy("id").collect();
  const expected = flag ? [2n, 3n, 4n, 5n] : [0n, 1n, 2n, 3n];
  expect(rows).toEqual(expected.map((id) => ({ id, count: BigInt(choices.length) })));
});
