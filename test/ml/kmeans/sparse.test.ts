import { expect, test } from "@jest/globals";
import { F, KMeans, modelFromJSON, T } from "../../../src/index.js";
import { range, sum } from "../../../src/ml/numeric/arrays.js";
import { Random } from "../../../src/ml/numeric/random.js";
import { HashingTF, toArray } from "../../../src/mllib/index.js";
import { useSpark } from "../../support/index.js";

const spark = useSpark();
const TOPICS = 3;

/** Each text has words of its topic, words of all topics, and one word of its own. */
const random = new Random(1);
const texts = range(240).map((id) => ({
  id,
  topic: id % TOPICS,
  words: [
    ...range(6).map(() => `topic${id % TOPICS}word${random.below(10)}`),
    ...range(3).map(() => `common${random.below(10)}`),
    `secret${id}`,
  ],
}));

function hashed(rows, partitions = 1) {
  const frame = spark().createDataFrame(rows, {
    id: T.int,
    topic: T.int,
    words: T.array(T.string),
  });
  return new HashingTF({ inputCol: "words", outputCol: "v" }).transform(
    frame.repartition(partitions),
  );
}

const options = { features: ["v"], k: TOPICS, distance: "cosine", missing: "skip" };
const withBlank = [...texts, { id: -1, topic: 0, words: [] }];
let fitted;
const model = () => (fitted ??= new KMeans(options).fit(hashed(withBlank, 3)));

test("hashed text of 2^18 slots falls into its topics, and every path agrees", async () => {
  const found = await model();
  const rows = await found.transform(hashed(withBlank)).collect();
  const labelled = rows.filter(({ cluster }) => cluster !== null);
  expect(new Set(labelled.map(({ topic, cluster }) => `${topic} ${cluster}`)).size).toBe(TOPICS);
  expect(found.summary).toMatchObject({ k: TOPICS, rows: 240, skippedRows: 1, converged: true });
  expect(found.summary.cost).toBeCloseTo(sum(labelled.map(({ distance }) => distance)), 9);

  const loaded = modelFromJSON(JSON.stringify(found));
  expect(rows.map((row) => loaded.assign(row))).toEqual(
    rows.map(({ cluster, distance }) => (cluster === null ? null : { cluster, distance })),
  );
  expect(loaded.assign({ v: toArray(labelled[0].v) })).toEqual(loaded.assign(labelled[0]));
  expect(loaded.fingerprint).toBe(found.fingerprint);
});

test("a centre keeps no slot of a single text", async () => {
  expect((await model()).toJSON().state.counts).toEqual([20, 20, 20]);
});

test("the partitions and the rows' order change nothing", async () => {
  const other = await new KMeans(options).fit(hashed(withBlank.toReversed()));
  expect(other.toJSON().state).toEqual((await model()).toJSON().state);
});

test("what would make the rows dense is refused, and so is a vector of another length", async () => {
  await expect(new KMeans({ ...options, scale: "standard" }).fit(hashed(texts))).rejects.toThrow(
    'vectors of 262144 slots, which stay sparse, and so cannot be fitted with scale "standard"',
  );
  const found = await model();
  const short = spark()
    .range(1)
    .select({ v: F.call("array_to_vector", F.array(F.lit(1.5))) });
  await expect(found.cost(short)).rejects.toThrow("must all have 262144 numbers, but one has 1");
  expect(() => found.predict({ v: [1, 2] })).toThrow("must hold vectors of 262144 slots");
  const strict = found.withMissing("fail");
  expect(() => strict.predict({ v: null })).toThrow('A value in column "v" is');
});
