import { F, type DataFrame } from "../../dataframe/index.js";
import { scoreAgainstLabels } from "../../ml/scores/agreement.js";
import type { CellValue } from "../input/types.js";
import type { JobRun } from "../job-run.js";
import { ADDED_COLUMNS, outputNames } from "../output/csv.js";
import type { ClusterPath } from "../output/cluster-path.js";
import { SAMPLE_ROWS, type SampleRow } from "../report/types.js";
import { scoresOrWarning, type Counts, type Labeller, type Labelling } from "./labelling.js";

/** A frame's rows with their clusters, and the queries that a job asks of them. */
export class ClusterLabelling {
  readonly #run: JobRun;
  readonly #labeller: Labeller;
  readonly #data: DataFrame;

  constructor(run: JobRun, labeller: Labeller, data: DataFrame) {
    this.#run = run;
    this.#labeller = labeller;
    this.#data = data;
  }

  async write(path: ClusterPath): Promise<void> {
    const { rows, warnings } = await this.#assigned();
    this.#run.warn(...warnings);
    await path.write(rows, { signal: this.#run.signal });
  }

  async scores(): Promise<Labelling["scores"]> {
    const { label } = this.#labeller.columns;
    if (label === undefined) return {};
    const { rows, nameOf } = await this.#assigned();
    const compared = { cluster: "cluster", label: nameOf(label) };
    return scoresOrWarning(this.#run, () =>
      scoreAgainstLabels(rows, compared, { signal: this.#run.signal }),
    );
  }

  async counts(): Promise<Counts> {
    const { rows } = await this.#assigned();
    const groups = await rows.groupBy("cluster").count().collect({ signal: this.#run.signal });
    const counts = new Map(groups.map((group) => [group.cluster, Number(group.count)]));
    const sizes = Array.from({ length: this.#labeller.model.k }, (_, id) => counts.get(id) ?? 0);
    return { sizes, skippedRows: counts.get(null) ?? 0 };
  }

  /** Only the sampled rows are assigned, on the client. */
  async sample(seed: number): Promise<SampleRow[]> {
    const { model, columns } = this.#labeller;
    const drawn = this.#data.orderBy(F.rand(seed)).limit(SAMPLE_ROWS);
    const rows = (await drawn.collect({ signal: this.#run.signal })) as Record<string, CellValue>[];
    return rows.flatMap((row) => {
      const values = columns.used.map(({ name }) => row[name]);
      const label = columns.label === undefined ? undefined : row[columns.label];
      const features = model.features.map(({ name }, index) => [name, values[index]] as const);
      const assignment = model.assign(Object.fromEntries(features));
      return assignment ? { values, ...assignment, label } : [];
    });
  }

  /** The model may spell a feature otherwise than the input does, so names go there and back. */
  async #assigned(): Promise<{
    rows: DataFrame;
    nameOf(name: string): string;
    warnings: string[];
  }> {
    const { model, columns } = this.#labeller;
    const inputNames = await this.#data.columns({ signal: this.#run.signal });
    const features = new Map(columns.used.map(({ name }, at) => [name, model.features[at].name]));
    const { names, warnings } = outputNames(inputNames);
    // Input names are trimmed, so a padded one cannot clash with them.
    const added = { clusterColumn: " cluster", distanceColumn: " distance" };
    const renamed = this.#data.toDF(...inputNames.map((name) => features.get(name) ?? name));
    const rows = model.transform(renamed, added).toDF(...names, ...ADDED_COLUMNS);
    return { rows, warnings, nameOf: (name) => names[inputNames.indexOf(name)] };
  }
}
