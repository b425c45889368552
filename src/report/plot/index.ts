import { z } from "zod";
import { oneOf, parseOptions } from "../../common/options.js";
import type { DataFrame } from "../../dataframe/index.js";
import type { Sweep } from "../../ml/index.js";
import type { SweepScore } from "./k-curve.js";
import { Plot } from "./plot.js";
import { plottedRows, type PlotClustersOptions } from "./plotted-rows.js";

export type { Plot, PlotClustersOptions };

export interface PlotSweepOptions {
  /** The default is `calinskiHarabasz`. */
  readonly score?: SweepScore;
}

const sweepOptions = z.strictObject({
  score: oneOf("calinskiHarabasz", "silhouette", "cost").default("calinskiHarabasz"),
});

/**
 * Draws a sample of up to 2,000 rows, coloured by cluster. Two columns are drawn as they are, and
 * more by their principal components.
 *
 * @example
 * const plot = await plotClusters(sales, { model });
 * await plot.save("segments.svg");
 */
export async function plotClusters<Name extends string = string>(
  data: DataFrame | readonly object[],
  options: PlotClustersOptions<Name> = {},
): Promise<Plot> {
  const { columns, rows, clusters, fitted } = await plottedRows(data, options);
  const { toSeries } = await import("../series.js");
  const { pictureOf } = await import("./picture.js");
  return new Plot(pictureOf(toSeries(columns, rows), clusters, fitted));
}

/** Draws a sweep's score against k, with the suggested k pointed out. */
export async function plotSweep(
  { results, suggestedK }: Pick<Sweep, "results" | "suggestedK">,
  options: PlotSweepOptions = {},
): Promise<Plot> {
  const { score } = parseOptions(sweepOptions, options);
  const { kCurve } = await import("./k-curve.js");
  return new Plot(kCurve(results, score, suggestedK));
}
