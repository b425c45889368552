import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { cluster, connect, plotClusters, type SparkSession } from "sparkwright";
import { gridOf, type Panel } from "./grid.js";
import { BLOBS, MIXED, RINGS, UNEVEN, type Row, type Shape } from "./shapes.js";

const METHODS = ["kmeans", "canopy", "kprototypes", "scos", "ascos"] as const;

/** The manual's charts, as SVG by name. */
export async function drawCharts(remote: string, scratch: string): Promise<Record<string, string>> {
  const spark = await connect(remote);
  try {
    const rows: { shape: Shape; panels: Panel[] }[] = [];
    for (const shape of [BLOBS, RINGS, UNEVEN, MIXED]) {
      rows.push({ shape, panels: await fitEach(spark, shape, join(scratch, "shape.json")) });
    }
    const picture = async (shape: Shape, method: string, columns: string[]): Promise<string> => {
      const panels = rows.find((row) => row.shape === shape)?.panels;
      const clusters = panels?.find((panel) => panel.method === method)?.clusters;
      const labelled = shape.rows.map(({ row }, at) => ({ ...row, cluster: clusters?.[at] }));
      return (await plotClusters(labelled, { columns })).svg;
    };
    return {
      methods: gridOf(rows),
      kmeans: await picture(BLOBS, "canopy", ["x", "y"]),
      kprototypes: await picture(MIXED, "kprototypes", ["age", "plan"]),
      spectral: await picture(RINGS, "scos", ["x", "y"]),
    };
  } finally {
    await spark.close();
  }
}

/** As `sparkwright cluster FILE --method METHOD --k K --label group` does. */
async function fitEach(spark: SparkSession, { k, rows }: Shape, path: string): Promise<Panel[]> {
  await writeFile(path, JSON.stringify(rows.map(({ row, group }): Row => ({ ...row, group }))));
  const panels: Panel[] = [];
  for (const method of METHODS) {
    const { model, summary } = await cluster(path, { spark, method, k, label: "group" });
    const clusters = rows.map(({ row }) => Number(model.predict(row)));
    panels.push({ method, clusters, ari: Number(summary.scores.ari) });
  }
  return panels;
}
