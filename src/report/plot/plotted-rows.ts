import { z } from "zod";
import { InputError } from "../../common/input-error.js";
import { columnName, columnNames, parseOptions, wholeNumber } from "../../common/options.js";
import { quote } from "../../common/wording.js";
import type { ActionOptions } from "../../connect/index.js";
import { named } from "../../dataframe/column/index.js";
import { DataFrame, F, isNumeric } from "../../dataframe/index.js";
import { findField } from "../../ml/features/fields.js";
import { Model } from "../../ml/index.js";
import { Random } from "../../ml/numeric/random.js";
import type { UsedColumn } from "../summary.js";
import { SAMPLE_ROWS, type FittedSpace } from "../types.js";

export interface PlotClustersOptions<Name extends string = string> extends ActionOptions {
  /** Gives each row its cluster. Without it, the rows must have theirs in `clusterColumn`. */
  readonly model?: Model<Name>;
  /** The default is the model's features, or else all but the cluster and `distance`. */
  readonly columns?: readonly string[];
  /** The default is `cluster`. Rows where it is null are left out. */
  readonly clusterColumn?: string;
  /** Chooses the sample. */
  readonly seed?: number;
}

/** A sample, with a cluster for each row. */
export interface PlottedRows {
  readonly columns: readonly UsedColumn[];
  /** Values in the order of `columns`. */
  readonly rows: readonly (readonly unknown[])[];
  readonly clusters: readonly number[];
  readonly fitted: FittedSpace | undefined;
}

type Row = Readonly<Record<string, unknown>>;

const plotOptions = z.object({
  model: z.instanceof(Model, { error: "must be a fitted model" }).optional(),
  columns: columnNames().optional(),
  clusterColumn: columnName().default("cluster"),
  seed: wholeNumber(0).default(0),
});

export async function plottedRows<Name extends string>(
  data: DataFrame | readonly object[],
  options: PlotClustersOptions<Name>,
): Promise<PlottedRows> {
  const { model, columns: given, clusterColumn, seed } = parseOptions(plotOptions, options);
  const features = model?.features ?? [];
  const featureNames = features.map(({ name }) => name);
  const names =
    given ??
    (model
      ? featureNames
      : (await namesIn(data, options)).filter((n) => n !== clusterColumn && n !== "distance"));
  if (names.length === 0) throw new InputError("There are no columns to plot");

  const needed = [...new Set([...names, ...(model ? featureNames : [clusterColumn])])];
  const { rows, numeric } =
    data instanceof DataFrame
      ? await sampleFrame(data, needed, seed, options)
      : { rows: sampleList(data as readonly Row[], needed, seed), numeric: [] };
  const lenient = model?.missing === "fail" ? model.withMissing("skip") : model;
  const assigned = rows.flatMap((row) => {
    const cluster = lenient ? lenient.predict(row) : clusterIn(row, clusterColumn);
    return cluster === null ? [] : { values: names.map((name) => row[name]), cluster };
  });
  if (assigned.length === 0) throw new InputError("There are no rows with a cluster to plot");

  const columnOf = (name: string): UsedColumn =>
    features.find((feature) => feature.name === name) ?? {
      name,
      kind: numeric.includes(name) ? "number" : kindIn(rows, name),
    };
  return {
    columns: names.map(columnOf),
    rows: assigned.map(({ values }) => values),
    clusters: assigned.map(({ cluster }) => cluster),
    fitted: model?.definition,
  };
}

async function namesIn(
  data: DataFrame | readonly object[],
  options: ActionOptions,
): Promise<readonly string[]> {
  return data instanceof DataFrame ? data.columns(options) : Object.keys(data.at(0) ?? {});
}

/** Only the schema tells that a decimal, which arrives as a string, is a number. */
async function sampleFrame(
  frame: DataFrame,
  names: readonly string[],
  seed: number,
  options: ActionOptions,
): Promise<{ rows: readonly Row[]; numeric: readonly string[] }> {
  const { fields } = await frame.schema(options);
  const found = names.map((name) => findField(fields, name));
  const chosen = frame.select(...found.map(({ name }) => named(name))).toDF(...names);
  return {
    rows: await chosen.orderBy(F.rand(seed)).limit(SAMPLE_ROWS).collect(options),
    numeric: names.filter((_, index) => isNumeric(found[index].type)),
  };
}

function sampleList(rows: readonly Row[], names: readonly string[], seed: number): readonly Row[] {
  const absent = names.find((name) => !rows.some((row) => Object.hasOwn(row, name)));
  if (absent !== undefined && rows.length > 0) {
    throw new InputError(`No row has a value named ${quote(absent)}`);
  }
  if (rows.length <= SAMPLE_ROWS) return rows;
  return new Random(seed).shuffle([...rows]).slice(0, SAMPLE_ROWS);
}

function clusterIn(row: Row, column: string): number | null {
  const value = row[column] ?? null;
  if (value === null) return null;
  const cluster = typeof value === "bigint" ? Number(value) : value;
  if (typeof cluster === "number" && Number.isInteger(cluster) && cluster >= 0) return cluster;
  throw new InputError(`Column ${quote(column)} must hold whole numbers of 0 or more`);
}

function kindIn(rows: readonly Row[], name: string): UsedColumn["kind"] {
  const value = rows.map((row) => row[name] ?? null).find((cell) => cell !== null) ?? 0;
  if (typeof value === "string" || typeof value === "boolean") return "category";
  if (typeof value !== "object" || value instanceof Date) return "number";
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return "vector";
  throw new InputError(`Column ${quote(name)} cannot be plotted: name the others in columns`);
}
