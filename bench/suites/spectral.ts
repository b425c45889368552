import { join } from "node:path";
import {
  scoreAgainstLabels,
  SpectralClustering,
  type DataFrame,
  type Model,
  type SpectralOptions,
} from "sparkwright";
import { parseOptions } from "../../src/common/options.js";
import { comparisonFor } from "../../src/ml/features/scaling.js";
import { prepareRows } from "../../src/ml/fit/prepare.js";
import { Random } from "../../src/ml/numeric/random.js";
import { unscaleRow } from "../../src/ml/numeric/space.js";
import { Run } from "../../src/ml/run/run.js";
import { edgesOf } from "../../src/ml/spectral/graph/adjacency.js";
import { drawNodes } from "../../src/ml/spectral/nodes.js";
import { spectralOptions } from "../../src/ml/spectral/options.js";
import { hasSharedData, sharedData, type Bench } from "../support/bench.js";
import { compare, target, type Figures } from "../support/compare.js";
import { CACHE } from "../support/folders.js";

const DIGITS = { features: ["pixels"], k: 10 };
const SCORED = { cluster: "cluster", label: "label" };

export function mnist(bench: Bench): Promise<string> {
  const images = sharedData("t10k-images-idx3-ubyte.gz");
  return bench.dataset("mnist", { images, labels: sharedData("t10k-labels-idx1-ubyte.gz") });
}

/** Labels rows that the client holds, which for a spectral model's own rows is a look-up. */
async function nmiOf(frame: DataFrame, rows: object[], model: Model): Promise<number> {
  const labelled = rows.map((row) => ({
    cluster: Number(model.predict(row)),
    label: String((row as { label: unknown }).label),
  }));
  return (await scoreAgainstLabels(frame.sparkSession.createDataFrame(labelled), SCORED)).nmi;
}

export async function spectral(bench: Bench): Promise<void> {
  if (!hasSharedData()) return;
  const { spark, python } = bench;
  const path = await mnist(bench);
  const frame = spark.read.parquet(path);
  const rows = await frame.collect();
  let neighbours = 0;
  const ours =
    (options: SpectralOptions) =>
    async (seed: number): Promise<Figures> => {
      const estimator = new SpectralClustering({ ...DIGITS, ...options, seed });
      const model = await estimator.fit(spark.read.parquet(path));
      const { parameters, seconds } = model.summary;
      neighbours = Number(parameters.neighbours);
      return { seconds: seconds.fit, nmi: await nmiOf(frame, rows, model) };
    };
  const scikit =
    (solver: string | null) =>
    (seed: number): Promise<Figures> =>
      python.call("local.scikit_spectral", { path, k: DIGITS.k, solver, seed });

  const edges = join(CACHE, "data", "mnist-edges");
  let labels: string[] = [];
  const powerIteration = async (): Promise<Figures> => {
    const { seconds, clusters } = await python.call<{ seconds: number; clusters: number[][] }>(
      "spark.power_iteration",
      { edges, k: DIGITS.k },
    );
    const labelled = clusters.map(([node, cluster]) => ({ cluster, label: labels[node] }));
    return {
      seconds,
      nmi: (await scoreAgainstLabels(spark.createDataFrame(labelled), SCORED)).nmi,
    };
  };

  const results = await compare("MNIST, 10,000 x 784, k=10; MLlib is given ASCoS's graph", {
    SCoS: ours({}),
    ASCoS: ours({ method: "ascos" }),
    "scikit-learn": scikit(null),
    "scikit-learn, lobpcg": scikit("lobpcg"),
    "MLlib power iteration": {
      run: powerIteration,
      warmUp: async () => {
        labels = await writeGraph(frame, rows, neighbours, edges);
        await powerIteration();
      },
    },
  });
  const { SCoS, ASCoS, "scikit-learn": sklearn, "MLlib power iteration": mllib } = results;
  target("SCoS's speed-up on scikit-learn", sklearn.seconds / SCoS.seconds, ">=", 2);
  target("SCoS's NMI over scikit-learn's", SCoS.nmi / sklearn.nmi, ">=", 1);
  target("ASCoS's speed-up on MLlib", mllib.seconds / ASCoS.seconds, ">=", 1);
  target("ASCoS's NMI over MLlib's", ASCoS.nmi / mllib.nmi, ">=", 1);
}

/** Writes the graph that a fit builds, and returns each node's label. */
function writeGraph(
  frame: DataFrame,
  rows: Record<string, unknown>[],
  neighbours: number,
  path: string,
): Promise<string[]> {
  const spark = frame.sparkSession;
  return Run.on(frame, {}, async (run) => {
    const settings = parseOptions(spectralOptions, DIGITS);
    const data = await prepareRows(
      frame,
      settings,
      { ...comparisonFor(settings), inFloats: true },
      run,
    );
    const { nodes } = await drawNodes(data, settings, new Random(settings.seed), run);
    const rule = { neighbours, bandwidth: "local", symmetry: "or", threshold: 0 } as const;
    const { sources, targets, weights } = edgesOf(await nodes.neighbourLists(neighbours), rule);
    const edges = Array.from(weights, (weight, edge) => {
      return { src: BigInt(sources[edge]), dst: BigInt(targets[edge]), weight };
    });
    await spark.createDataFrame(edges).write.mode("overwrite").parquet(path);

    const labelByImage = new Map(rows.map(({ pixels, label }) => [String(pixels), String(label)]));
    return Array.from({ length: nodes.rows.count }, (_, node) => {
      const image = unscaleRow(data.space.scaling, Float64Array.from(nodes.rows.row(node)));
      return String(labelByImage.get(String(image.map(Math.round))));
    });
  });
}
