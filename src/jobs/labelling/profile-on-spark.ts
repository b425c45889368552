import { InputError } from "../../common/input-error.js";
import { counted } from "../../common/wording.js";
import type { ActionOptions } from "../../connect/index.js";
import { named } from "../../dataframe/column/index.js";
import { F, T, type Column, type DataFrame } from "../../dataframe/index.js";
import type { CellValue } from "../../input/types.js";
import { idsArePositions } from "../../ml/model/names.js";
import { SAMPLE_ROWS, type SampleRow } from "../../report/types.js";
import type { MatchedModel } from "./labelling.js";
import type { ProfileTally } from "./profiles.js";

/** The client gets a row for each cluster and combination of the outcomes' categories. */
const MOST_GROUPS = 200_000;
/** Drawing this many times the rows that are wanted nearly always gives enough. */
const SPARE = 1.1;
/** A random number for each row. No name in an input has two spaces in a row. */
const LOT = "added  lot";

export interface ProfileRequest {
  /** The names of the columns that hold a row's cluster and distance. */
  readonly cluster: string;
  readonly distance: string;
  readonly tally: ProfileTally | undefined;
  readonly seed: number;
  readonly wantsSample: boolean;
}

interface Group {
  readonly id: number | null;
  readonly weight: number;
  readonly sums: readonly number[];
  readonly weights: readonly number[];
  readonly rows: readonly (readonly number[])[];
  readonly sample: readonly Readonly<Record<string, CellValue>>[];
  readonly [category: `key${number}`]: unknown;
}

/** One scan of the labelled rows, which have the model's names, fills the tally and draws the report's sample. */
export async function profileOnSpark(
  assigned: DataFrame,
  { model, columns }: MatchedModel,
  { cluster, distance, tally, seed, wantsSample }: ProfileRequest,
  options: ActionOptions,
): Promise<SampleRow[]> {
  const { clusters, rows } = model.summary;
  const inModel = new Map(columns.used.map(({ name }, at) => [name, model.features[at].name]));
  const column = (name: string): Column => named(inModel.get(name) ?? name);
  const { numbers: names = [], categories = [], keptRows = 0, weightColumn } = tally ?? {};
  const numbers = names.map((name) => column(name).cast(T.double));
  const weight =
    weightColumn === undefined ? F.lit(1, T.double) : column(weightColumn).cast(T.double);
  const totals = (term: (value: Column) => Column): Column =>
    F.array(
      ...numbers.map((value) => F.coalesce(F.sum(term(value)), F.lit(0, T.double))),
      F.lit(0, T.double),
    );

  const lot = named(LOT);
  const ids = F.lit(
    clusters.map(({ id }) => id),
    T.array(T.int),
  );
  const place = idsArePositions(clusters)
    ? named(cluster).plus(1)
    : F.array_position(ids, named(cluster));
  const chances = F.lit(Float64Array.from(clusters, ({ size }) => keptRows / size));
  const isKept = lot.lt(F.element_at(chances, place.cast(T.int)));
  const shown = [...columns.used.map(({ name }) => name), ...[columns.label ?? []].flat()];
  const sampled = F.struct({
    lot,
    distance: named(distance),
    ...Object.fromEntries(shown.map((name, at) => [`value${at}`, column(name)])),
  });
  const keys = categories.map((name, at) => column(name).alias(`key${at}`));
  const groups = (await assigned
    .withColumn(LOT, F.rand(seed))
    .groupBy(named(cluster).alias("id"), ...keys)
    .agg({
      weight: F.sum(weight),
      sums: totals((value) => value.multiply(weight)),
      weights: totals((value) => F.when(value.isNotNull(), weight)),
      rows: F.collect_list(
        F.when(isKept, F.array(...numbers.map((it) => F.coalesce(it, NaN)), weight)),
      ),
      sample: F.collect_list(
        F.when(
          lot.lt(wantsSample ? (SPARE * SAMPLE_ROWS) / rows : 0).and(named(cluster).isNotNull()),
          sampled,
        ),
      ),
    })
    .limit(MOST_GROUPS + 1)
    .collect(options)) as unknown as Group[];
  if (groups.length > MOST_GROUPS) {
    throw new InputError(
      `The outcomes' categories make over ${counted(MOST_GROUPS, "combination")}. Name fewer in --outcomes`,
    );
  }

  const positions = new Map<number | null, number>(clusters.map(({ id }, at) => [id, at]));
  for (const group of groups) {
    const position = positions.get(group.id);
    if (position === undefined) continue;
    tally?.addGroup(position, {
      ...group,
      sums: group.sums.slice(0, -1),
      weights: group.weights.slice(0, -1),
      categories: categories.map((_, at) => group[`key${at}`]),
    });
  }
  return groups
    .flatMap(({ id, sample }) => sample.map((row) => ({ id, row })))
    .sort((a, b) => Number(a.row.lot) - Number(b.row.lot))
    .slice(0, SAMPLE_ROWS)
    .map(({ id, row }) => ({
      values: columns.used.map((_, at) => row[`value${at}`]),
      cluster: Number(id),
      distance: Number(row.distance),
      label: row[`value${columns.used.length}`],
    }));
}
