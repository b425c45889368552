import { mkdtemp, rm } from "node:fs/promises";
import { join } from "node:path";
import { KMeans } from "sparkwright";
import { numbered, type Bench } from "../support/bench.js";
import { compare, target, type Contender, type Figures } from "../support/compare.js";
import { CACHE } from "../support/folders.js";
import { GAUSSIANS } from "./kmeans.js";

/** The input has four files, so the cost of starting a batch counts too. */
const FILES_PER_BATCH = 2;

/** Labels a folder of Parquet files as a stream, from `start` to the query's end. */
export async function stream(bench: Bench): Promise<void> {
  const { spark, python } = bench;
  const { k, width, rows } = GAUSSIANS;
  const path = await bench.dataset("gaussians", GAUSSIANS);
  const small = await bench.dataset("gaussians", { ...GAUSSIANS, rows: 20_000 });
  const training = spark.read.parquet(small);
  const model = await new KMeans({ features: numbered("x", width), k }).fit(training);
  await python.call("spark.fit_pipeline", { path: small, k });
  const reader = spark.readStream.schema(await training.schema());

  const ours = async ({ format, output, checkpoint }: Sink): Promise<void> => {
    const query = await model
      .transform(reader.parquet(path, { maxFilesPerTrigger: FILES_PER_BATCH }))
      .writeStream.trigger({ availableNow: true })
      .start(output, { format, checkpointLocation: checkpoint });
    await query.awaitTermination();
  };
  const mllib = (sink: Sink): Promise<unknown> =>
    python.call("spark.score_stream", { path, files: FILES_PER_BATCH, ...sink });

  for (const format of ["parquet", "noop"]) {
    const timed = (score: (sink: Sink) => Promise<unknown>): Contender => {
      const run = async (): Promise<Figures> => {
        const folder = await mkdtemp(join(CACHE, "stream-"));
        const started = performance.now();
        await score({ format, output: join(folder, "out"), checkpoint: join(folder, "state") });
        const seconds = (performance.now() - started) / 1000;
        await rm(folder, { recursive: true });
        return { seconds, "rows a second": rows / seconds };
      };
      return { run, warmUp: run };
    };
    const results = await compare(`Scoring a stream, 2M x 20, k=50, into ${format}`, {
      Sparkwright: timed(ours),
      MLlib: timed(mllib),
    });
    const speedUp = results.MLlib.seconds / results.Sparkwright.seconds;
    target(`The speed-up on MLlib into ${format}`, speedUp, ">=", 1);
  }
}

interface Sink {
  readonly format: string;
  readonly output: string;
  readonly checkpoint: string;
}
