// K-prototypes on a typed DataFrame of numbers and categories.
// Run from the repository's root: npx tsx examples/mixed-data.ts
import { connect, KPrototypes, readInput, T } from "sparkwright";

const spark = await connect();
try {
  const input = await readInput(spark, "examples/data/subscribers.csv");
  const subscribers = await input.data
    .select("age", "hours_a_month", "plan", "device")
    .as({ age: T.double, hours_a_month: T.double, plan: T.string, device: T.string });

  const model = await new KPrototypes({
    features: ["age", "hours_a_month", "plan", "device"],
    k: 3,
    scale: "standard",
  }).fit(subscribers);
  console.table(model.centres);

  await model.transform(subscribers).groupBy("cluster", "plan").count().orderBy("cluster").show();
  const cluster = model.predict({ age: 21, hours_a_month: 70, plan: "basic", device: "phone" });
  console.log(`A new subscriber belongs to cluster ${cluster}`);
  await input.close();
} finally {
  await spark.close();
}
