import { named } from "../../dataframe/column/index.js";
import type { DataFrame } from "../../dataframe/index.js";
import { NewRows } from "../../ml/model/drift/new-rows.js";
import { scoreAgainstLabels } from "../../ml/model/score-labels.js";
import type { ColumnChoice } from "../../report/summary.js";
import type { SampleRow } from "../../report/types.js";
import type { JobRun } from "../job-run.js";
import { ADDED_COLUMNS, addedColumns, outputNames } from "../output/csv.js";
import type { RemoteOutput } from "../output/remote-path.js";
import { scoresOrWarning, type Counts, type MatchedModel, type Labelling } from "./labelling.js";
import { spelledAs } from "./match-features.js";
import { profileOnSpark, type ProfileRequest } from "./profile-on-spark.js";

// Reading collapses the spaces in a column's name, so a name with two cannot clash with the input's.
/** Marks the unconverted copies of an input's columns, which are the ones to write. */
export const STORED = "stored  ";
const CLUSTER = "added  cluster";
const DISTANCE = "added  distance";
const NAME = "added  name";

/** The features, the outcomes and the label. */
export function namesToRead({ used, outcomes = [], label }: ColumnChoice): string[] {
  return [
    ...new Set([
      ...[...used, ...outcomes].map(({ name }) => name),
      ...(label === undefined ? [] : [label]),
    ]),
  ];
}

/** The queries that give a frame's rows their clusters. */
export class SparkLabelling {
  readonly #run: JobRun;
  readonly #matched: MatchedModel;
  readonly #data: DataFrame;
  readonly #assigned: DataFrame;

  constructor(run: JobRun, matched: MatchedModel, data: DataFrame) {
    this.#run = run;
    this.#matched = matched;
    this.#data = data;
    this.#assigned = matched.model.transform(spelledAs(matched, data), {
      clusterColumn: CLUSTER,
      distanceColumn: DISTANCE,
      nameColumn: NAME,
    });
  }

  /** Writes the frame's `STORED` columns, with each row's cluster and distance. */
  async write(path: RemoteOutput): Promise<void> {
    const { signal } = this.#run;
    const stored = (await this.#data.columns({ signal })).filter((name) => name.startsWith(STORED));
    const own = stored.map((name) => name.slice(STORED.length));
    const { names, warnings } = outputNames(own, addedColumns(this.#matched.model));
    this.#run.warn(...warnings);
    const written = [...stored, CLUSTER, DISTANCE, NAME].slice(0, names.length);
    await path.write(this.#assigned.select(...written.map(named)).toDF(...names), { signal });
  }

  async scores(): Promise<Labelling["scores"]> {
    const { label } = this.#matched.columns;
    if (label === undefined) return {};
    return scoresOrWarning(this.#run, () =>
      scoreAgainstLabels(this.#assigned, { cluster: CLUSTER, label }, { signal: this.#run.signal }),
    );
  }

  /** Rows that were just written to `path` are counted there, which spares labelling them again. */
  async counts(path?: RemoteOutput): Promise<Counts> {
    const written = await path?.written?.(this.#data.sparkSession);
    const labelled: DataFrame =
      written?.select(named(ADDED_COLUMNS[0]).alias(CLUSTER)) ?? this.#assigned;
    const groups = await labelled.groupBy(CLUSTER).count().collect({ signal: this.#run.signal });
    const counts = new Map(groups.map((group) => [group[CLUSTER], Number(group.count)]));
    const sizes = this.#matched.model.summary.clusters.map(({ id }) => counts.get(id) ?? 0);
    return { sizes, skippedRows: counts.get(null) ?? 0 };
  }

  /** A sample of the frame's `count` rows, to judge drift by. */
  newRows(count: number): Promise<NewRows> {
    const frame = spelledAs(this.#matched, this.#data);
    return new NewRows(this.#matched.model, count).addFrame(frame, { signal: this.#run.signal });
  }

  /** Fills the tally, and gives the report's sample if that is wanted. */
  profile(wanted: Omit<ProfileRequest, "cluster" | "distance">): Promise<SampleRow[]> {
    const request = { ...wanted, cluster: CLUSTER, distance: DISTANCE };
    return profileOnSpark(this.#assigned, this.#matched, request, { signal: this.#run.signal });
  }
}
