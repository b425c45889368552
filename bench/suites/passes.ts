import { CanopyKMeans, KMeans } from "sparkwright";
import { parseOptions } from "../../src/common/options.js";
import { comparisonFor } from "../../src/ml/features/scaling.js";
import { drawSample } from "../../src/ml/fit/draw-sample.js";
import { prepareRows } from "../../src/ml/fit/prepare.js";
import { kMeansOptions } from "../../src/ml/kmeans/options.js";
import { Run } from "../../src/ml/run/run.js";
import { randomCentres } from "../../src/ml/search/seeding.js";
import { numbered, type Bench } from "../support/bench.js";
import { compare, target, timed, type Figures } from "../support/compare.js";
import { GAUSSIANS } from "./kmeans.js";

const SHAPES = [
  GAUSSIANS,
  { rows: 10_000_000, width: 2, k: 7, reach: 4 },
  { rows: 200_000, width: 128, k: 256, reach: 0.5 },
];
const PASSES_TIMED = 6;

/** One exact pass of Lloyd's iteration, with the rows already cached on both sides. */
export async function passes(bench: Bench): Promise<void> {
  const { spark, python } = bench;
  for (const shape of SHAPES) {
    const { rows, width, k } = shape;
    const path = await bench.dataset("gaussians", shape);
    const options = { features: numbered("x", width), k, search: false, maxIterations: 1 };
    const settings = parseOptions(kMeansOptions, options);
    // Packing is timed once, so it is warmed up here.
    await new KMeans(options).fit(spark.read.parquet(path));
    await python.call("spark.cache", { path });
    await python.call("spark.uncache");
    const frame = spark.read.parquet(path);
    await Run.on(frame, {}, async (run) => {
      const prepared = await prepareRows(frame, settings, comparisonFor(settings), run);
      const { packed, space } = prepared;
      const sample = await drawSample(prepared, settings, run);
      const centres = randomCentres(sample.rows, k, sample.random);
      const caching = await python.call("spark.cache", { path });

      const title = `One pass, ${rows.toLocaleString("en")} x ${width}, k=${k}`;
      const results = await compare(title, {
        Sparkwright: async () => {
          const { seconds } = await timed(async () => {
            for (let pass = 0; pass < PASSES_TIMED; pass++) await packed.assign(space, centres, 4);
            return undefined;
          });
          const packing = run.seconds.scan + run.seconds.pack;
          return { seconds: seconds / PASSES_TIMED, "seconds to cache": packing };
        },
        MLlib: {
          run: async () => ({
            ...(await python.call("spark.one_pass", { k, passes: PASSES_TIMED })),
            "seconds to cache": caching.seconds,
          }),
          warmUp: () => python.call("spark.one_pass", { k, passes: 1 }),
        },
      });
      await python.call("spark.uncache");
      target("speed-up", results.MLlib.seconds / results.Sparkwright.seconds, ">=", 4);
    });
  }
}

export async function pruning(bench: Bench): Promise<void> {
  const shape = { rows: 1_000_000, width: 20, k: 200, reach: 10 };
  const frame = bench.spark.read.parquet(await bench.dataset("gaussians", shape));
  const fit =
    (pruning: boolean) =>
    async (seed: number): Promise<Figures> => {
      const options = { features: numbered("x", shape.width), k: shape.k, pruning, seed };
      const { cost, costs, distances, seconds } = (await new CanopyKMeans(options).fit(frame))
        .summary;
      return {
        seconds: seconds.iterate / costs.length,
        "distances a pass": distances / costs.length,
        "seconds of membership": pruning ? seconds.membership : 0,
        "seconds of fit": seconds.fit,
        cost,
      };
    };
  const { pruned, plain } = await compare("One pass, 1M x 20 in 200 separated clusters", {
    pruned: fit(true),
    plain: fit(false),
  });
  target("share of distances", pruned["distances a pass"] / plain["distances a pass"], "<=", 0.2);
  target("share of time", pruned.seconds / plain.seconds, "<=", 1);
}
