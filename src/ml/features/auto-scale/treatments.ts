import { meanOf, varianceOf } from "../../numeric/arrays.js";
import type { Profile } from "../../numeric/profile.js";
import { Random } from "../../numeric/random.js";
import { compress, expand } from "../../numeric/space.js";
import type { ColumnSample } from "../../search/columns/even-sample.js";
import { spreadsInGroups } from "../../search/columns/group-spreads.js";
import { idleColumns } from "../../search/columns/idle.js";
import { shapeOf, type Shape } from "../../search/columns/shape.js";
import { COLUMNS, SHARED_UNIT, STEP } from "../../search/rules.js";
import type { ScalingKind } from "../../notices/notice.js";
import type { RowLayout } from "../feature.js";
import {
  areEven,
  familiesOf,
  isPlainlyShared,
  scalableColumns,
  type Family,
} from "./unit-families.js";

/** How one column of a row is scaled: (compress(raw, knee) - offset) / unit. */
export interface ColumnScale {
  readonly knee: number;
  readonly offset: number;
  readonly unit: number;
  /** The raw value that replaces a missing one. */
  readonly fill: number;
  /** After `compress`, and before the division by `unit`. */
  readonly variance: number;
}

export interface Treatment extends ColumnScale {
  readonly kind: Exclude<ScalingKind, "categories">;
}

/** By position in a row. A column with no entry is left as it is. */
export type Treatments = ReadonlyMap<number, Treatment>;

/** A column by itself: its shape, and its deviation inside the groups if it has any. */
interface Judged {
  readonly column: number;
  readonly shape: Shape;
  readonly spread: number;
  readonly isIdle: boolean;
}

/** The columns that `chooseTreatments` needs a sample of. Wide signals and pixels need none. */
export function columnsToSample(layout: RowLayout, profile: Profile): number[] {
  const plain = familiesOf(layout, profile).filter((family) => isPlainlyShared(family, profile));
  const known = new Set(plain.flatMap(({ columns }) => columns));
  return scalableColumns(layout, profile).filter((column) => !known.has(column));
}

/**
 * The rule behind `scale: "auto"`, as a pure function. Each column is put in units of its
 * deviation inside the groups, after a log if it has a long tail. Indicators, and columns that are
 * mostly one value, count as a category would. Columns that share a unit are scaled as one.
 */
export async function chooseTreatments(
  layout: RowLayout,
  profile: Profile,
  sample: ColumnSample,
): Promise<Treatments> {
  const judged = await judgeColumns(columnsToSample(layout, profile), profile, sample);
  const treatments = new Map(
    [...judged].map(([column, alone]) => [column, treatAlone(alone, profile, sample[column])]),
  );
  for (const run of oneHotRuns([...judged.values()], profile, sample)) {
    for (const column of run) {
      const unit = profile.maxima[column] / (STEP / Math.SQRT2);
      treatments.set(column, { ...standardised(profile, column), kind: "oneHot", unit });
    }
  }
  for (const family of familiesOf(layout, profile)) {
    const { columns, unit } = sharedUnit(family, judged, profile) ?? { columns: [], unit: 1 };
    for (const column of columns) {
      treatments.set(column, { ...standardised(profile, column), kind: "shared", unit });
    }
  }
  return treatments;
}

/** Whether the treatments come to dividing all columns by about one number, which does nothing. */
export function keepsProportions(treatments: Treatments): boolean {
  const all = [...treatments.values()];
  const units = all.map(({ unit }) => unit);
  const areEqual = Math.max(...units) <= SHARED_UNIT.equalSpreads * Math.min(...units);
  return areEqual && all.every(({ knee }) => knee === 0);
}

async function judgeColumns(
  columns: readonly number[],
  { minima, maxima, variances }: Profile,
  sample: ColumnSample,
): Promise<Map<number, Judged>> {
  const shapes = columns.map((column) => {
    const extent = { least: minima[column], greatest: maxima[column] };
    return shapeOf(sample[column], extent, new Random(column));
  });
  const measures = shapes.filter((shape) => shape.kind === "measure");
  const idle = await idleColumns(measures);
  const active = measures.filter((measure) => !idle.includes(measure));
  const spreads = spreadsInGroups(active);
  const judged = shapes.map((shape, at): [number, Judged] => {
    const column = columns[at];
    if (shape.kind !== "measure") {
      return [column, { column, shape, spread: Math.sqrt(variances[column]), isIdle: false }];
    }
    const isIdle = idle.includes(shape);
    const spread = isIdle
      ? shape.deviation * COLUMNS.idleShrink
      : Math.max(spreads[active.indexOf(shape)], shape.deviation / COLUMNS.mostStretch);
    return [column, { column, shape, spread, isIdle }];
  });
  return new Map(judged);
}

function standardised({ means, variances }: Profile, column: number): Treatment {
  const [mean, variance] = [means[column], variances[column]];
  return { kind: "scaled", knee: 0, offset: mean, unit: Math.sqrt(variance), fill: mean, variance };
}

function treatAlone(judged: Judged, profile: Profile, values: Float64Array): Treatment {
  const { column, shape, spread: unit } = judged;
  const plain = standardised(profile, column);
  if (shape.kind === "plain") return plain;
  const base = shape.knee > 0 ? onLogScale(values, shape.knee) : plain;
  if (shape.kind !== "measure") {
    return { ...base, kind: shape.kind, unit: shape.step / STEP };
  }
  if (judged.isIdle) return { ...base, kind: "idle", unit };
  const holdsGroups = unit * SHARED_UNIT.equalSpreads < shape.deviation;
  if (shape.knee > 0) return { ...base, kind: "log", unit };
  if (holdsGroups) return { ...base, kind: "grouped", unit };
  // All rows give a better deviation than the sample does, unless outliers have inflated it.
  const isInflated = plain.unit > SHARED_UNIT.equalSpreads * shape.deviation;
  return isInflated ? { ...plain, kind: "strays", unit } : plain;
}

function onLogScale(values: Float64Array, knee: number): Omit<ColumnScale, "unit"> {
  const logs = values.filter((value) => !Number.isNaN(value)).map((value) => compress(value, knee));
  const offset = meanOf(logs);
  return { knee, offset, fill: expand(offset, knee), variance: varianceOf(logs) };
}

/** Neighbouring indicators of which no row sets two, and most rows set one: a category, spelt out. */
function oneHotRuns(judged: readonly Judged[], profile: Profile, sample: ColumnSample): number[][] {
  const runs: { columns: number[]; rows: Set<number> }[] = [];
  for (const { column, shape } of judged) {
    if (shape.kind !== "indicator" || profile.minima[column] !== 0) continue;
    const rows = [...sample[column].keys()].filter((row) => sample[column][row] > 0);
    const last = runs.at(-1);
    if (last?.columns.at(-1) === column - 1 && !rows.some((row) => last.rows.has(row))) {
      last.columns.push(column);
      for (const row of rows) last.rows.add(row);
    } else runs.push({ columns: [column], rows: new Set(rows) });
  }
  return runs
    .filter(({ columns, rows }) => columns.length > 1 && rows.size > sample[columns[0]].length / 2)
    .map(({ columns }) => columns);
}

/** The members of a family that keep their proportions, and their unit. Undefined if none do. */
function sharedUnit(
  family: Family,
  judged: ReadonlyMap<number, Judged>,
  profile: Profile,
): { columns: readonly number[]; unit: number } | undefined {
  const deviationOf = (column: number): number => Math.sqrt(profile.variances[column]);
  if (isPlainlyShared(family, profile)) {
    return { columns: family.columns, unit: rootMeanSquare(family.columns.map(deviationOf)) };
  }
  const members = family.columns.flatMap((column) => judged.get(column) ?? []);
  const measured = members.filter(
    ({ shape }) => shape.kind === "measure" || shape.kind === "plain",
  );
  const spreads = measured.map((member) =>
    isLogged(member) ? deviationOf(member.column) : member.spread,
  );
  const deviations = measured.map(({ column }) => deviationOf(column));
  if (measured.length < 2) return undefined;
  if (family.kind === "coordinates") {
    if (!areEven(spreads) && !areEven(deviations)) return undefined;
  } else {
    const hasLongTails = measured.filter(isLogged).length > measured.length / 4;
    if (hasLongTails || !areEven(spreads)) return undefined;
  }
  const unit = rootMeanSquare(spreads);
  // An indicator stays in the family unless it would then count for more than by itself.
  const fits = ({ shape }: Judged): boolean =>
    shape.kind === "measure" ||
    shape.kind === "plain" ||
    (shape.knee === 0 && shape.step <= SHARED_UNIT.widestIndicator * STEP * unit);
  return { columns: members.filter(fits).map(({ column }) => column), unit };
}

function isLogged({ shape }: Judged): boolean {
  return shape.kind === "measure" && shape.knee > 0;
}

function rootMeanSquare(values: readonly number[]): number {
  return Math.sqrt(meanOf(values.map((value) => value * value)));
}
