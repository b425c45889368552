import { readdirSync } from "node:fs";
import { join } from "node:path";
import { cluster, type ClusterJobOptions } from "sparkwright";
import { hasSharedData, sharedData, type Bench } from "../support/bench.js";
import { mean, printTable, target } from "../support/compare.js";

/** One set of the battery, as peers/battery.py describes it. */
interface BatterySet {
  readonly columns: string[];
  readonly rows: number[][];
  readonly k: number;
}

const RUNS: Record<string, { options: (k: number) => ClusterJobOptions; least: number }> = {
  "no flags": { options: () => ({}), least: 0.76 },
  "scos, k given": { options: (k) => ({ method: "scos", k }), least: 0.82 },
};

/**
 * The adjusted Rand index of the job `cluster` on each set of the battery, beside its peers'.
 * BATTERY_SETS, a regular expression, picks some of the sets by name.
 */
export async function battery({ spark, python }: Bench): Promise<void> {
  if (!hasSharedData()) return;
  const folder = sharedData("battery");
  const all = readdirSync(folder).sort();
  const names = all.filter((name) => new RegExp(process.env.BATTERY_SETS ?? "").test(name));
  const scores: Record<string, number>[] = [];
  for (const name of names) {
    const path = join(folder, name);
    const { columns, rows, k } = await python.call<BatterySet>("battery.describe", { path });
    const records = rows.map((row) => Object.fromEntries(columns.map((key, at) => [key, row[at]])));
    const found: Record<string, number> = {};
    for (const [title, { options }] of Object.entries(RUNS)) {
      const { model } = await cluster(path, { spark, columns, ...options(k) });
      const clusters = records.map((record) => model.predict(record));
      found[title] = (await python.call("battery.score", { path, clusters })).ari;
    }
    found["HDBSCAN, no k"] = (await python.call("battery.hdbscan", { path })).ari;
    found["Genie, k given"] = (await python.call("battery.genie", { path })).ari;
    scores.push(found);
  }

  const titles = Object.keys(scores[0]);
  const means = Object.fromEntries(
    titles.map((title) => [title, mean(scores.map((set) => set[title]))]),
  );
  printTable("Adjusted Rand index on the battery", [
    ...scores.map((found, at) => ({ set: names[at].replace(".csv.gz", ""), ...found })),
    { set: "mean", ...means },
  ]);
  if (names.length < all.length) return;
  for (const [title, { least }] of Object.entries(RUNS)) target(title, means[title], ">=", least);
}
