// Compare misspelt towns with an npm package on the executors, and cluster the result.
// Run from the repository's root: npx tsx examples/own-function.ts
import { connect, F, fromModule, KMeans, T, udf } from "sparkwright";
import type * as Spelling from "./spelling.js";

const TOWNS = ["Hamburg", "Leipzig", "Stuttgart"];

const spelling = fromModule<typeof Spelling>(new URL("./spelling.js", import.meta.url));
const likeness = udf([T.string], T.array(T.double), spelling.likeness, { values: TOWNS });

/** One of the towns, with one letter left out. */
const misspelt = udf(
  [T.notNull(T.int)],
  T.string,
  (id, towns) => {
    const letters = [...towns[id % towns.length]];
    return letters.toSpliced(Math.floor(id / towns.length) % letters.length, 1).join("");
  },
  { values: TOWNS },
);

const spark = await connect();
try {
  const typed = spark
    .range(900)
    .select((c) => ({ town: misspelt(c.id) }))
    .withColumn("likeness", (c) => likeness(c.town));
  const model = await new KMeans({ features: ["likeness"], k: TOWNS.length }).fit(typed);
  await model
    .transform(typed)
    .groupBy("cluster")
    .agg((c) => ({ rows: F.count(), spellings: F.count_distinct(c.town), first: F.min(c.town) }))
    .orderBy("first")
    .show();
} finally {
  await spark.close();
}
