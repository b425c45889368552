// The whole job in one call: read a file, choose its columns, find k, and score the result.
// Run from the repository's root: npx tsx examples/cluster-file.ts
import { cluster } from "sparkwright";

const { summary } = await cluster("examples/data/customers.csv", { label: "segment" });

console.log(`${summary.k} clusters in ${summary.rows} rows`, summary.scores);
console.table(summary.clusters.map(({ size, centre }) => ({ size, ...centre })));
