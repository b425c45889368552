// Runs one fit in a process of its own, so that the memory and the bytes are that fit's alone.
import { execFile } from "node:child_process";
import { subscribe } from "node:diagnostics_channel";
import type { Socket } from "node:net";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import * as sparkwright from "sparkwright";
import type { Figures } from "./compare.js";

export interface FitRequest {
  readonly estimator: "KMeans" | "CanopyKMeans" | "KPrototypes" | "SpectralClustering";
  readonly options: { readonly features: string[] } & Record<string, unknown>;
  readonly path: string;
  /** A column to score the clusters against, after the fit has been measured. */
  readonly label?: string;
}

const SCRIPT = fileURLToPath(import.meta.url);

export async function fitAlone(remote: string, request: FitRequest): Promise<Figures> {
  const args = ["--import", "tsx", SCRIPT, JSON.stringify(request)];
  const env = { ...process.env, SPARK_REMOTE: remote };
  const { stdout } = await promisify(execFile)(process.execPath, args, { env });
  return JSON.parse(stdout) as Figures;
}

async function fitHere({ estimator, options, path, label }: FitRequest): Promise<Figures> {
  const sockets: Socket[] = [];
  subscribe("net.client.socket", (event) => sockets.push((event as { socket: Socket }).socket));
  const spark = await sparkwright.connect();
  const frame = spark.read.parquet(path);
  const model = await new sparkwright[estimator](options).fit(frame);
  const { summary } = model;
  const bytes = sockets.reduce((total, { bytesRead }) => total + bytesRead, 0);
  const figures = {
    seconds: summary.seconds.fit,
    passes: summary.passes,
    "client MB": process.resourceUsage().maxRSS / 1024,
    "MB returned": bytes / 2 ** 20,
  };
  const quality = label === undefined ? {} : await qualityOf(model, frame, label);
  await spark.close();
  return { ...figures, ...quality };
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

if (process.argv[1] === SCRIPT) {
  console.log(JSON.stringify(await fitHere(JSON.parse(process.argv[2]) as FitRequest)));
}
