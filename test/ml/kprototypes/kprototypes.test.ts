import { describe, expect, test } from "@jest/globals";
import { F, KPrototypes, T } from "../../../src/index.js";
import { describeWithSharedData, useSpark } from "../../support/index.js";
import {
  ascending,
  circles,
  columns,
  expectNear,
  largeFrame,
  sharedRows,
  sizesOf,
} from "../data.js";

const spark = useSpark();
const fitFrame = (frame, options) => new KPrototypes(options).fit(frame);
const fit = (rows, options) =>
  fitFrame(spark().createDataFrame(rows), { features: Object.keys(rows[0]), ...options });

const PEOPLE = [
  { age: 20, job: "student", owner: false, zone: 7n },
  { age: 22, job: "student", owner: false, zone: 7n },
  { age: 24, job: "baker", owner: false, zone: 7n },
  { age: 26, job: "student", owner: true, zone: 7n },
  { age: 60, job: "retired", owner: true, zone: 9n },
  { age: 64, job: "retired", owner: true, zone: 9n },
];

describe("on six people", () => {
  const options = { k: 2, categorical: ["zone"] };

  test("prototypes show the original values, and the cost is Huang's", async () => {
    const model = await fit(PEOPLE, { ...options, gamma: 3 });
    expect(model.centres).toEqual([
      { age: 23, job: "student", owner: false, zone: 7 },
      { age: 62, job: "retired", owner: true, zone: 9 },
    ]);
    expect(model.summary.cost).toBe(9 + 1 + 1 + 9 + 4 + 4 + 2 * 3);

    const stranger = { age: 23, job: "pilot", owner: false, zone: 8n };
    const rows = [...PEOPLE, stranger];
    const local = rows.map((row) => model.assign(row));
    expect(local.map(({ cluster }) => cluster)).toEqual([0, 0, 0, 0, 1, 1, 0]);
    expect(local.at(-1).distance).toBe(2 * 3);
    const labelled = model.transform(spark().createDataFrame(rows));
    expect(await labelled.select("cluster", "distance").collect()).toEqual(local);
  });

  test("the paper's distance adds absolute differences and mismatches, by column weight", async () => {
    const { summary } = await fit(PEOPLE, {
      ...options,
      distance: "paper",
      columnWeights: { age: 2, job: 5 },
    });
    expect(summary.cost).toBe(2 * (3 + 1 + 1 + 3 + 2 + 2) + 5 + 1);
  });

  test("gamma is half the deviation, wherever the column lies", async () => {
    const shifted = PEOPLE.map((person) => ({ ...person, age: person.age + 1e6 }));
    const squares = PEOPLE.reduce((sum, { age }) => sum + (age - 36) ** 2, 0);
    expectNear((await fit(shifted, options)).summary.parameters.gamma, Math.sqrt(squares / 6) / 2);
  });

  test("categories alone, or numbers alone, work too", async () => {
    const modes = await fit(PEOPLE, { ...options, features: ["job", "owner"] });
    expect([sizesOf(modes), modes.summary.cost]).toEqual([[4, 2], 2]);
    expect((await fit(PEOPLE, { k: 2, features: ["age"] })).centres).toEqual([
      { age: 23 },
      { age: 62 },
    ]);
  });

  test("a missing category is refused, skipped, or filled with the most frequent", async () => {
    const rows = [...PEOPLE, { age: 23, job: null, owner: false, zone: 7n }];
    await expect(fit(rows, options)).rejects.toThrow('1 in "job"');
    const filled = await fit(rows, { ...options, gamma: 3, missing: "fill" });
    expect(filled.summary).toMatchObject({ rows: 7, cost: 34, missing: { job: 1 } });
    expect(filled.assign(rows[6])).toEqual({ cluster: 0, distance: 0 });
    expect(filled.withMissing("skip").assign(rows[6])).toBeNull();
  });
});

test("a tie between modes goes to the value that sorts first, and row weights break it", async () => {
  const rows = Array.from({ length: 20 }, (_, at) => ({
    kind: at % 2 ? "a" : "b",
    w: at % 2 ? 1 : 2,
  }));
  expect((await fit(rows, { k: 1, features: ["kind"] })).centres).toEqual([{ kind: "a" }]);
  expect((await fit(rows, { k: 1, features: ["kind"], weightColumn: "w" })).centres).toEqual([
    { kind: "b" },
  ]);
});

test("12 distinct rows with one extreme number give 10 clusters", async () => {
  const rows = Array.from({ length: 12 }, (_, at) => ({
    size: at === 0 ? 1e12 : at,
    kind: `k${at % 4}`,
  }));
  expect((await fit(rows, { k: 10 })).k).toBe(10);
});

test("k is estimated under the mixed distance", async () => {
  const rows = Array.from({ length: 240 }, (_, at) => ({
    size: ((at * 37) % 101) / 101,
    ...Object.fromEntries(["a", "b", "c"].map((name) => [name, `${name}${at % 4}`])),
  }));
  expect(sizesOf(await fit(rows, { gamma: 2 }))).toEqual([60, 60, 60, 60]);
});

describe("on many rows", () => {
  const mixed = (rows) =>
    largeFrame(spark(), rows, 5, 14).withColumn("kind", (c) => c.id.mod(15).cast(T.string));
  const features = ["x", "y", "kind"];

  test("re-aggregation comes within 1% of the exact strategy, in 6 passes at most", async () => {
    const fitBy = async (strategy) =>
      (await fitFrame(mixed(60_000), { features, k: 5, chunks: 8, strategy })).summary;
    const [ours, paper, exact] = [
      await fitBy("reaggregate"),
      await fitBy("paper"),
      await fitBy("exact"),
    ];
    expect(ours.parameters.blocks).toBe(8);
    expect(ours.passes).toBeLessThanOrEqual(6);
    expect(ours.cost).toBeLessThan(1.01 * exact.cost);
    expect(paper).toMatchObject({ iterations: 0, passes: 3 });
    expect(paper.cost).toBeLessThan(1.2 * exact.cost);
  });

  test("100,000 categories work, and the model keeps only its own", async () => {
    const kind = (c) => F.when(c.id.lt(100_000), c.id.cast(T.string)).otherwise("common");
    const model = await fitFrame(largeFrame(spark(), 100_100, 2, 1).withColumn("kind", kind), {
      features,
      k: 2,
    });
    expect(model.centres.map((centre) => centre.kind)).toEqual(["common", "common"]);
    expect(JSON.stringify(model).length).toBeLessThan(10_000);
  });

  test("past the limit on categories, the refusal names the column", async () => {
    const frame = mixed(500_001).withColumn("user", (c) => c.id.cast(T.string));
    await expect(fitFrame(frame, { features: [...features, "user"], k: 2 })).rejects.toThrow(
      'Column "user" has 500001 distinct categories',
    );
  });

  test("a million copies of one row are folded into it", async () => {
    const copies = spark()
      .range(1_000_000)
      .select((c) => ({
        id: c.id,
        x: F.lit(500, T.double),
        y: F.lit(0, T.double),
        kind: F.lit("same"),
      }));
    const model = await fitFrame(mixed(100).union(copies), { features, k: 2 });
    expect(ascending(sizesOf(model))).toEqual([100, 1_000_000]);
    expect(model.summary.distances).toBe(101 * 2);
  });
});

describeWithSharedData("against kmodes", () => {
  test("bank comes within 0.5% of its cost with 10 starts", async () => {
    const options = { features: columns(16), k: 5, gamma: 0.5, scale: "standard" };
    const { summary } = await fit(sharedRows("bank.csv", { skip: 1 }), options);
    expect(summary.cost).toBeLessThan(1.005 * 25_886);
  });

  test("poker costs at most 960,400", async () => {
    const categorical = ["c1", "c3", "c5", "c7", "c9"];
    const options = { features: columns(10), categorical, k: 10, gamma: 1.87 };
    const { summary } = await fit(sharedRows("poker-hand-training-true.data.gz"), options);
    expect(summary.cost).toBeLessThanOrEqual(960_400);
  });
});

test.each(["paper", "reaggregate"])(
  "under the strategy %s, the prototypes come from reducing the chunks",
  async (strategy) => {
    const { frame, costToMiddles } = circles(spark(), [
      { at: 0, radius: 2, rows: 24_000 },
      { at: 1000, radius: 3, rows: 16_000 },
    ]);
    // One row in ten has the commonest colour, so a prototype that is still a row seldom has it.
    const colour = F.when(F.col("id").mod(10).eq(0), "mode").otherwise(
      F.col("id").mod(97).cast(T.string),
    );
    const options = { features: ["x", "y", "colour"], k: 2, gamma: 1, chunks: 5, search: false };
    const model = await new KPrototypes({ ...options, strategy }).fit(
      frame.withColumn("colour", colour),
    );

    // The first pass comes before any exact iteration, and finds the exact means and modes.
    expectNear(model.summary.costs[0], costToMiddles + 36_000);
    expect(model.centres.map((centre) => centre.colour)).toEqual(["mode", "mode"]);
  },
);
