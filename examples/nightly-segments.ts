// A week in a model's life: fit, name, keep on the cluster, refit each night, score, catch a drift.
// Run from the repository's root: npx tsx examples/nightly-segments.ts [hdfs:///a/folder]
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { connect, F, KMeans, loadModel, type Model } from "sparkwright";
import { modelFromJSON } from "sparkwright/model";

const DAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
const FRIDAY = DAYS.indexOf("Friday");

/** Typical customers. Firms start to buy on Friday, and are then 8% of all. */
const GROUPS = [
  { name: "Regulars", visits: 20, basket: 25 },
  { name: "Weekly shoppers", visits: 5, basket: 90 },
  { name: "Passers-by", visits: 4, basket: 20 },
  { name: "Firms", visits: 14, basket: 200 },
];

const folder = await mkdtemp(join(tmpdir(), "sparkwright-week-"));
const path = `${process.argv.at(2) ?? `file://${folder}`}/segments.json`;
const spark = await connect();

/** Stands in for the table that a night's load fills. */
function customersOf(day: number) {
  const uniform = (draw: string) => `pmod(xxhash64(id, ${day}, '${draw}'), 10000) / 10000`;
  const group = `if(${day >= FRIDAY} AND ${uniform("firm")} < 0.08, 3, int(3 * ${uniform("group")}))`;
  const around = (column: "visits" | "basket", spread: number) => {
    const noise = `${uniform(column)} + ${uniform(`more ${column}`)} - 1`;
    return `array(${GROUPS.map((it) => it[column])})[${group}] + ${spread} * (${noise}) AS ${column}`;
  };
  return spark.range(0, 2000, 1, 1).selectExpr(around("visits", 4), around("basket", 20));
}

/** A person would look at the centres. Here each takes the name of the customer that it holds. */
function named(model: Model, groups: typeof GROUPS): Model {
  return model.withNames(Object.fromEntries(groups.map((it) => [model.predict(it), it.name])));
}

function segments({ summary }: Model): string {
  return summary.clusters.map(({ id, name }) => `${id} ${name}`).join(", ");
}

try {
  const options = { features: ["visits", "basket"], k: 3, scale: "standard" } as const;
  const first = named(await new KMeans(options).fit(customersOf(0)), GROUPS.slice(0, 3));
  await first.save(path, { spark });
  console.log(`Monday: fitted ${segments(first)}`);

  for (let day = 1; day < DAYS.length; day++) {
    const customers = customersOf(day);
    const previous = await loadModel(path, { spark });

    // Look before refitting, since a refit takes whatever it is given for the new normal.
    const drift = await previous.drift(customers);
    const hasDrifted = drift.verdict === "drifted";
    const estimator = new KMeans(hasDrifted ? { k: previous.k + 1 } : {});
    const refitted = await estimator.fit(customers, { previous });
    const model = hasDrifted ? named(refitted, GROUPS.slice(3)) : refitted;
    await model.save(path, { spark });

    const verdict = hasDrifted ? `drifted in ${drift.columns.join(" and ")}` : drift.verdict;
    const moved = model.summary.refit?.movedRows;
    console.log(`${DAYS[day]}: ${verdict}, ${moved} rows moved, ${segments(model)}`);
  }

  // The warehouse scores by one SQL expression, and the web app by the light scorer.
  const model = await loadModel(path, { spark });
  const scorer = modelFromJSON(JSON.stringify(model));
  const rows = await customersOf(DAYS.length)
    .withColumn("segment", F.expr(model.toSql()))
    .collect();
  const agreeing = rows.filter((row) => scorer.predict(row) === row.segment);
  console.log(`SQL and the light scorer agree on ${agreeing.length} of ${rows.length} rows`);
  console.log(`A new customer is among the ${scorer.assign({ visits: 13, basket: 185 })?.name}`);
} finally {
  await spark.close();
  await rm(folder, { recursive: true });
}
