import { KMeans } from "sparkwright";
import { parseOptions } from "../../src/common/options.js";
import { comparisonFor } from "../../src/ml/features/scaling.js";
import { runAlgorithm } from "../../src/ml/fit/algorithm.js";
import { withSearchSample } from "../../src/ml/fit/prepare-search.js";
import { kMeansOptions } from "../../src/ml/kmeans/options.js";
import { randomCentres } from "../../src/ml/search/seeding.js";
import { numbered, type Bench } from "../support/bench.js";
import { compare, target, timed, type Figures } from "../support/compare.js";
import { runFit } from "../support/processes.js";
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
    const timing = withSearchSample<typeof settings, unknown>(
      comparisonFor,
      async ({ rows: prepared, sample }, _, run) => {
        const { packed, space } = prepared;
        const centres = randomCentres(sample.rows, k, sample.random);
        const caching = await python.call("spark.cache", { path });

        const title = `One pass, ${rows.toLocaleString("en")} x ${width}, k=${k}`;
        const results = await compare(title, {
          Sparkwright: async () => {
            const { seconds } = await timed(async () => {
              for (let pass = 0; pass < PASSES_TIMED; pass++)
                await packed.assign(space, centres, 4);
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
      },
    );
    await runAlgorithm(timing, frame, settings);
  }
}

export async function pruning(bench: Bench): Promise<void> {
  const cases = { separated: { k: 500, reach: 10 }, overlapping: { k: 100, reach: 2 } };
  for (const [name, { k, reach }] of Object.entries(cases)) {
    const path = await bench.dataset("gaussians", { rows: 2_000_000, width: 20, k, reach });
    const fit =
      (pruning?: boolean) =>
      async (seed: number): Promise<Figures> => {
        const options = { features: numbered("x", 20), k, pruning, seed };
        const { summary } = await runFit(bench.remote, {
          estimator: "CanopyKMeans",
          options,
          path,
        });
        return {
          "seconds of passes": summary.seconds.iterate,
          "distances a pass": summary.distances / summary.costs.length,
          cost: summary.cost,
        };
      };
    const title = `A process's first Canopy fit, 2M x 20 in ${k} ${name} clusters`;
    const { chosen, plain } = await compare(title, { chosen: fit(), plain: fit(false) });
    const share = chosen["distances a pass"] / plain["distances a pass"];
    if (name === "separated") {
      target("share of distances", share, "<=", 0.2);
      target("share of the fit's time", chosen.seconds / plain.seconds, "<=", 1);
    } else {
      target("share of distances, as pruning stays off", share, ">=", 1);
    }
  }
}
