// `assign-rows.ts` as one SQL expression.
import { InputError } from "../../../common/input-error.js";
import { formatCount } from "../../../display/numbers.js";
import type { RowLayout } from "../../features/feature.js";
import type { Metric } from "../../numeric/metric.js";
import type { Space } from "../../numeric/space.js";
import { missingValueMessage } from "../assign-rows.js";
import { LandmarkLabeller } from "../landmark-labeller.js";
import type { ModelCore } from "../saved-model.js";
import type { Scorer } from "../scorer.js";
import { DIALECTS } from "./dialects.js";
import { nullsSql, rawRowSql, unitLengthSql } from "./features.js";
import type { SqlSettings } from "./options.js";
import { SqlWriter, when, type Place } from "./writer.js";

/** Every row is measured against all of them, and their text takes about 2 MB. */
const MOST_NUMBERS = 100_000;

/** The points that a row is compared with, one after another, and the position of each one's cluster. */
interface Targets {
  readonly values: readonly number[];
  readonly clusters: readonly number[];
}

export function modelSql(model: Scorer, { dialect, output }: SqlSettings): string {
  const { definition: core, layout } = model;
  const targets = targetsOf(model);
  const sql = new SqlWriter(
    DIALECTS[dialect],
    core.features.map(({ name }) => name),
  );
  const labels = labelsSql(sql, core, targets, output);
  const type = output === "name" ? sql.dialect.types.text : "INT";

  const label = (raw: string): string => {
    const costs = sql.bind(scaledSql(sql, raw, core.space), (row) =>
      costsSql(sql, row, targets, core.space.metric),
    );
    // The first of the least costs wins a tie.
    return sql.bind(costs, (all) => sql.dialect.at(labels, sql.indexOf(all, sql.least(all))));
  };
  return sql.bind(rowSql(sql, core, layout), (raw) => {
    if (core.missing === "fill") return label(raw);
    const complete = `${countSql(sql, raw, layout, "IS NULL")} = 0`;
    if (core.missing === "skip") return when(complete, label(raw));
    return when(complete, label(raw), sql.dialect.fail(gapSql(sql, raw, core, layout), raw, type));
  });
}

function targetsOf({ labeller, layout, k }: Scorer): Targets {
  const landmarks = labeller instanceof LandmarkLabeller ? labeller.labelling.landmarks : undefined;
  const count = landmarks?.labels.length ?? k;
  if (count * layout.width > MOST_NUMBERS) {
    const size = `${formatCount(count)} ${landmarks ? "landmarks" : "centres"} of ${formatCount(layout.width)} numbers`;
    throw new InputError(
      `The model is too large for SQL: it has ${size}, and an expression holds ${formatCount(MOST_NUMBERS)} numbers at most. Label with transform or predict`,
    );
  }
  return {
    values: [...(landmarks?.rows ?? labeller.centres).values],
    clusters: [...(landmarks?.labels ?? Array(k).keys())],
  };
}

/** Each target's id or name. A cluster with no name has a null, as in `transform`. */
function labelsSql(
  sql: SqlWriter,
  { summary }: ModelCore,
  targets: Targets,
  output: SqlSettings["output"],
): string {
  const clusters = targets.clusters.map((position) => summary.clusters[position]);
  if (output === "cluster") return sql.dialect.array(clusters.map(({ id }) => String(id)));
  if (clusters.every(({ name }) => name === undefined)) {
    throw new InputError("The model's clusters have no names");
  }
  return sql.dialect.array(
    clusters.map(({ name }) => (name === undefined ? "NULL" : sql.text(name))),
  );
}

function rowSql(sql: SqlWriter, { reading }: ModelCore, layout: RowLayout): string {
  const raw = rawRowSql(sql, layout);
  if (!reading.zerosAreMissing) return raw;
  return sql.bind(raw, (row) =>
    when(
      `${countSql(sql, row, layout, "= 0")} = ${layout.width}`,
      nullsSql(sql, layout.width),
      row,
    ),
  );
}

/** The number of a row's values that pass a test. */
function countSql(sql: SqlWriter, row: string, { width }: RowLayout, test: string): string {
  return sql.total([
    0,
    width,
    ({ index }) => when(`${sql.dialect.at(row, index)} ${test}`, "1", "0"),
  ]);
}

/** The message for a row's first missing value. */
function gapSql(sql: SqlWriter, raw: string, core: ModelCore, { slots }: RowLayout): string {
  const gaps = sql.map(raw, (value) => when(`${value} IS NULL`, "1", "0"));
  return sql.bind(sql.indexOf(gaps, "1"), (first) => {
    const cases = slots.map(
      ({ feature, start, width }) =>
        `WHEN ${first} < ${start + width} THEN ${sql.text(missingValueMessage(feature, core))}`,
    );
    return `CASE ${cases.join(" ")} END`;
  });
}

/** `scaleRow`. */
function scaledSql(sql: SqlWriter, raw: string, { scaling, metric: { numbers } }: Space): string {
  const { fills, knees, offsets, factors, unitLength } = scaling;
  const filled = ({ index, of }: Place): string =>
    `coalesce(${sql.dialect.at(raw, index)}, ${of(fills)})`;
  const compressed = (place: Place): string => {
    const [value, knee] = [filled(place), knees && place.of(knees)];
    if (knee === undefined || knee === sql.number(0)) return value;
    const logarithm = sql.dialect.log1p(`abs(${value}) / nullif(${knee}, 0)`);
    return `coalesce(sign(${value}) * ${logarithm}, ${value})`;
  };
  const scaled = sql.list(
    0,
    numbers,
    (at) => `(${compressed(at)} - ${at.of(offsets)}) * ${at.of(factors)}`,
  );
  const coordinates = unitLength ? sql.bind(scaled, (row) => unitLengthSql(sql, row)) : scaled;
  return sql.concat([
    ...(numbers > 0 ? [coordinates] : []),
    ...(numbers < fills.length ? [sql.list(numbers, fills.length, filled)] : []),
  ]);
}

/** `costFunction`, for each target. */
function costsSql(sql: SqlWriter, row: string, targets: Targets, metric: Metric): string {
  const { dialect } = sql;
  const { numbers, exponent } = metric;
  const mismatches = [...Array<number>(numbers).fill(0), ...metric.mismatchCosts];
  const width = mismatches.length;
  // Spark and PostgreSQL read the one constant in place, however many terms name it.
  return sql.bind(dialect.numbers(targets.values), (points) =>
    sql.map(dialect.range(targets.clusters.length), (target) => {
      const pair = ({ index }: Place): string[] => [
        dialect.at(row, index),
        dialect.at(points, `${target} * ${width} + ${index}`),
      ];
      return sql.total(
        [0, numbers, (place) => dialect.power(pair(place).join(" - "), exponent)],
        [
          numbers,
          width,
          (place) => when(pair(place).join(" = "), "0e0", sql.cast(place.of(mismatches), "double")),
        ],
      );
    }),
  );
}
