import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { F, KMeans, SpectralClustering, T } from "../../../src/index.js";
import { learnVocabulary, tfidfColumn } from "../../../src/ml/features/text.js";
import { tfidfVector } from "../../../src/ml/features/tfidf.js";
import { range } from "../../../src/ml/numeric/arrays.js";
import { useSpark } from "../../support/index.js";
import { expectNear } from "../data.js";
import { seeded } from "../../support/seeded.js";

const spark = useSpark();
const NAME = "body.text";
const frameOf = (texts) =>
  spark().createDataFrame(
    texts.map((text) => ({ [NAME]: text })),
    { [NAME]: T.string },
  );

test("terms are those that several texts share, weighed by count and rarity", async () => {
  const texts = ["The cat, the CAT; the dog.", "the dog's bone", "The cat", "the end", null];
  const vocabulary = await learnVocabulary(frameOf(texts), NAME);
  expect(vocabulary).toEqual({
    terms: ["the", "cat", "dog"],
    idf: [5 / 4, 5 / 2, 5 / 2].map(Math.log),
    rare: ["the", "cat", "dog"],
  });
  const weights = [3, 2, 1].map((count, at) => (1 + Math.log(count)) * vocabulary.idf[at]);
  const expected = weights.map((weight) => weight / Math.hypot(...weights));
  expectNear([...tfidfVector(texts[0], vocabulary)], expected);
  expect([...tfidfVector("nothing known", vocabulary)]).toEqual([0, 0, 0]);
  await expect(learnVocabulary(frameOf(["", "? !"]), NAME)).rejects.toThrow("has no words");
});

test("the plan gives the local vector to the last bit, in any script, within 4,000 terms", async () => {
  const words = [
    "ΟΔΟΣ",
    "İstanbul",
    "Straße",
    "привет",
    "हिन्दी",
    "北京大学",
    "𐐀𐐁",
    "x".repeat(90),
    "404",
  ];
  const piece = fc.constantFrom(
    ...words,
    "w1",
    "w77",
    "a",
    "😀",
    "'",
    "\\",
    "\n",
    "\u00a0",
    " ",
    " ",
    " ",
  );
  const mixed = fc.sample(fc.string({ unit: piece, maxLength: 30, size: "max" }), seeded(60));
  const many = range(4100)
    .map((at) => `w${at}`)
    .join(" ");
  const texts = [many, many, ...Array(3).fill([...words, "上海"].join(" ")), "", ...mixed];

  const vocabulary = await learnVocabulary(frameOf(texts), NAME);
  expect(vocabulary.terms).toHaveLength(4000);
  expect(vocabulary.terms).toEqual(expect.arrayContaining(["οδος", "हिन्दी", "海", "404"]));
  const vector = tfidfColumn(F.col(`\`${NAME}\``), vocabulary);
  const rows = await frameOf([...texts, null])
    .select({ vector })
    .collect();
  expect(rows.map((row) => row.vector?.join())).toEqual([
    ...texts.map((text) => tfidfVector(text, vocabulary).join()),
    undefined,
  ]);
});

test.each([KMeans, SpectralClustering])("%p clusters texts by topic", async (Estimator) => {
  const topics = ["goal match team league coach score", "oven flour sugar dough bake butter"];
  const texts = topics.flatMap((topic) =>
    topic.split(" ").map((left) => `the ${topic.replace(left, "")}`),
  );
  const model = await new Estimator({ text: [NAME], k: 2 }).fit(frameOf(texts));
  const [sport, baking] = ["A goal for the team", "Sugar and flour"].map((text) =>
    model.predict({ [NAME]: text }),
  );
  const labelled = await model.transform(frameOf(texts)).collect();
  expect(labelled.map(({ cluster }) => cluster)).toEqual(
    texts.map((_, at) => (at < 6 ? sport : baking)),
  );
  expect(sport).not.toBe(baking);
});
