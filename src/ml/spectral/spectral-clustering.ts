import { InputError } from "../../common/input-error.js";
import { parseOptions } from "../../common/options.js";
import type { DataFrame, Schema } from "../../dataframe/index.js";
import type { Nodes } from "../engine/graph/graph-engine.js";
import { graphEngineOf } from "../engine/graph/open.js";
import { comparisonFor } from "../features/scaling.js";
import { prepare } from "../fit/prepare.js";
import { Run, type FitOptions } from "../fit/run.js";
import type { Model } from "../model/model.js";
import { Random } from "../numeric/random.js";
import type { FrameWith } from "../options.js";
import { embed } from "./embedding.js";
import { finish, type Outcome } from "./finish.js";
import { candidateGraphs } from "./graph/candidates.js";
import { drawNodes, forFloats } from "./nodes.js";
import { spectralOptions, type SpectralOptions, type SpectralSettings } from "./options.js";
import { partition } from "./partition.js";

/**
 * Spectral clustering, SCoS or ASCoS (Zhu, Huang, Yuan and Huang, 2018), which finds clusters of
 * any shape in a graph of nearest neighbours. Time grows with the square of the graph's rows, and
 * memory with their number. The model holds those rows.
 *
 * @example await new SpectralClustering({ features: ["x", "y"], k: 2 }).fit(rings)
 */
export class SpectralClustering<const Name extends string = string> {
  readonly #settings: SpectralSettings;

  constructor(options: SpectralOptions<Name>) {
    this.#settings = parseOptions(spectralOptions, options);
    const { bandwidth, sigma, exact, landmarks } = this.#settings;
    if (sigma !== undefined && bandwidth === "local") {
      throw new InputError('sigma is global, so it does not go with the bandwidth "local"');
    }
    if (exact && landmarks !== undefined) throw new InputError("Give exact or landmarks, not both");
  }

  /** Clusters a frame. One seed gives one model, however the rows are split or ordered. */
  fit<S extends Schema>(frame: FrameWith<S, Name>, options: FitOptions = {}): Promise<Model<Name>> {
    const rows: DataFrame = frame;
    const settings = this.#settings;
    return Run.with(rows.sparkSession, options, async (run) => {
      const random = new Random(settings.seed);
      const data = forFloats(await prepare(rows, settings, comparisonFor(settings), run));
      const engine = await graphEngineOf(data.packed.engine);
      const drawn = await run.phase("sample", () => drawNodes(data, engine, settings, random));
      const outcome = await clusterNodes(drawn.nodes, settings, run, random);
      return finish({ ...data, ...drawn, settings, engine }, outcome);
    });
  }
}

async function clusterNodes(
  nodes: Nodes,
  settings: SpectralSettings,
  run: Run,
  random: Random,
): Promise<Outcome> {
  const { rows } = nodes;
  if (rows.count <= (settings.k ?? 1)) {
    return { labels: new Int32Array(rows.count).map((_, node) => node) };
  }
  const { graphs, solver, maxIterations } = await run.phase("neighbours", () =>
    candidateGraphs(nodes, settings, run),
  );
  const embedding = await run.phase("eigenvectors", () =>
    embed(graphs, { ...settings, maxIterations }, random),
  );
  const labels = await run.phase("k-means", () =>
    partition(embedding, rows, settings.restarts, random),
  );
  return { labels, solution: { ...embedding, solver, maxIterations } };
}
