// A user's job that reaches what is loaded late: a preset, the readers, the kernel, a
// function and the report.
import { readFile } from "node:fs/promises";
import { cluster, connect, inspectInput, KMeans, T, udf } from "sparkwright";

export async function runEverything(csv: string, others: string[], out: string) {
  const spark = await connect({ preset: "speed", onNotice: () => undefined });
  try {
    const points = spark.createDataFrame([0, 1, 100, 101].map((x) => ({ x })));
    const { summary } = await new KMeans({ features: ["x"], k: 2 }).fit(points);
    const { numRows } = await points.toArrow();
    const twice = udf([T.double], T.double, (x) => x && 2 * x);
    const doubled = await points.where(twice("x").eq(202)).count();
    await cluster(csv, { k: 4, label: "segment", out, spark });
    const columns: (number | undefined)[] = [];
    for (const file of others) {
      const input = await inspectInput(file);
      columns.push(input.local?.columns.length);
      await input.close();
    }
    const hasReport = (await readFile(`${out}/report.html`, "utf8")).includes("4 clusters in 600");
    return { engine: summary.engine, numRows, doubled, hasReport, columns };
  } finally {
    await spark.close();
  }
}
