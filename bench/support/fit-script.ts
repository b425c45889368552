// A user's script: it connects, fits one model to a Parquet folder, prints what it measured, and ends.
// `runFit` starts it, so that the time, the memory and the bytes are that fit's alone.
import { subscribe } from "node:diagnostics_channel";
import type { Socket } from "node:net";
import * as sparkwright from "sparkwright";
import type { Figures } from "./compare.js";

export interface FitRequest {
  readonly estimator: "KMeans" | "CanopyKMeans" | "KPrototypes" | "SpectralClustering";
  readonly options: { readonly features: string[] } & Record<string, unknown>;
  readonly path: string;
  /** A column to score the clusters against, after the fit has been measured. */
  readonly label?: string;
  /** A folder to write each row's cluster and distance to. The seconds are then the whole process's. */
  readonly out?: string;
}

export interface MeasuredFit {
  readonly summary: sparkwright.Summary;
  /** Their `seconds` are the fit's, without the start of the process and the connection. */
  readonly figures: Figures;
}

async function measureFit({
  estimator,
  options,
  path,
  label,
  out,
}: FitRequest): Promise<MeasuredFit> {
  const sockets: Socket[] = [];
  subscribe("net.client.socket", (event) => sockets.push((event as { socket: Socket }).socket));
  const spark = await sparkwright.connect();
  const frame = spark.read.parquet(path);
  const model = await new sparkwright[estimator](options).fit(frame);
  const { summary } = model;
  const fitted = performance.now();
  if (out)
    await model.transform(frame).select("cluster", "distance").write.mode("overwrite").parquet(out);
  const labelling = out ? { "of which transform": (performance.now() - fitted) / 1000 } : undefined;
  const bytes = sockets.reduce((total, { bytesRead }) => total + bytesRead, 0);
  const figures = {
    seconds: out ? performance.now() / 1000 : summary.seconds.fit,
    ...labelling,
    passes: summary.passes,
    "client MB": process.resourceUsage().maxRSS / 1024,
    "MB returned": bytes / 2 ** 20,
  };
  const quality = label === undefined ? {} : await qualityOf(model, frame, label);
  await spark.close();
  return { summary, figures: { ...figures, ...quality } };
}

async function qualityOf(
  model: sparkwright.Model,
  frame: sparkwright.DataFrame,
  label: string,
): Promise<Figures> {
  const labelled = await model.transform(frame);
  const { ari, nmi } = await sparkwright.scoreAgainstLabels(labelled, {
    cluster: "cluster",
    label,
  });
  const { clusters, parameters } = model.summary;
  const smallest = Math.min(...clusters.map(({ size }) => size));
  return { ari, nmi, smallest, recall: Number(parameters.recall ?? 1) };
}

console.log(JSON.stringify(await measureFit(JSON.parse(process.argv[1]) as FitRequest)));
