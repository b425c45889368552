import { InputError } from "../../common/input-error.js";
import { quote } from "../../common/wording.js";
import {
  columnsEncoder,
  rowEncoder,
  valueOf,
  type FeatureColumns,
  type InputValues,
} from "../features/encode-row.js";
import type { Feature, RowLayout } from "../features/feature.js";
import { missingForms } from "../features/missing-values.js";
import { costToDistance } from "../numeric/metric.js";
import { emptyMatches, type Match } from "../numeric/nearest.js";
import { Points } from "../numeric/points.js";
import { scaleRow } from "../numeric/space.js";
import type { Labeller } from "./labeller.js";
import type { ModelCore } from "./saved-model.js";
import { denseOnly, SparseLabeller } from "./sparse-labeller.js";

// Labelling on the client, which gives what `labelFrame` gives on Spark.

export interface Assignment {
  readonly cluster: number;
  readonly distance: number;
  /** Present if the cluster has a name. */
  readonly name?: string;
}

/** The distance of each of some rows, and the position of its cluster among the model's. */
export interface Assignments {
  readonly clusters: Int32Array;
  readonly distances: Float64Array;
}

/** Gives null for a row that is skipped. */
export type RowAssigner = (row: InputValues) => Assignment | null;

/** Gives the cluster -1 to a row that is skipped. */
export type ColumnsAssigner = (columns: FeatureColumns, into: Assignments) => void;

/** Rows are labelled a few at a time, so that their values stay in the processor's cache. */
const TILE = { values: 4096, fewestRows: 6 };

export function rowAssigner(core: ModelCore, layout: RowLayout, labeller: Labeller): RowAssigner {
  const match =
    labeller instanceof SparseLabeller
      ? sparseMatcher(core, labeller)
      : denseMatcher(core, layout, labeller);
  return (row) => {
    const found = match(row);
    if (!found) return null;
    const { cluster, cost } = found;
    const { id, name } = core.summary.clusters[cluster];
    const distance = costToDistance(labeller.metric, cost);
    return name === undefined ? { cluster: id, distance } : { cluster: id, distance, name };
  };
}

/** Gives nothing for a row that is skipped. */
type Matcher = (row: InputValues) => Match | undefined;

function denseMatcher(core: ModelCore, layout: RowLayout, labeller: Labeller): Matcher {
  const encode = rowEncoder(layout);
  const scaleUnlessSkipped = rowScaler(core, layout);
  const [raw, scaled] = [new Float64Array(layout.width), new Float64Array(layout.width)];
  return (row) => {
    encode(row, raw);
    return scaleUnlessSkipped(raw, scaled) ? labeller.matchRow(scaled) : undefined;
  };
}

function sparseMatcher(core: ModelCore, labeller: SparseLabeller): Matcher {
  const { feature } = labeller;
  return (row) => {
    const match = labeller.matchVector(valueOf(row, feature.name), core.missing === "fill");
    if (!match && core.missing === "fail") throw new MissingValueError(feature, core);
    return match;
  };
}

export function columnsAssigner(
  core: ModelCore,
  layout: RowLayout,
  labeller: Labeller,
): ColumnsAssigner {
  if (labeller instanceof SparseLabeller) denseOnly();
  const { width } = layout;
  const encoderFor = columnsEncoder(layout);
  const scaleUnlessSkipped = rowScaler(core, layout);
  const capacity = Math.max(TILE.fewestRows, Math.ceil(TILE.values / width));
  const tile = Points.zeros(capacity, width);
  const tileRows = tile.rows();
  const places = new Int32Array(capacity);
  const matches = emptyMatches(capacity);
  const raw = new Float64Array(width);

  return (columns, { clusters, distances }) => {
    const encode = encoderFor(columns);
    for (let row = 0; row < clusters.length;) {
      let count = 0;
      for (; row < clusters.length && count < capacity; row++) {
        encode(row, raw);
        if (scaleUnlessSkipped(raw, tileRows[count])) places[count++] = row;
        clusters[row] = -1;
      }
      labeller.matchRows(new Points(tile.values.subarray(0, count * width), width), matches);
      for (let at = 0; at < count; at++) {
        clusters[places[at]] = matches.clusters[at];
        distances[places[at]] = costToDistance(labeller.metric, matches.costs[at]);
      }
    }
  };
}

/** Applies the policy for missing values and the scaling. The result says if the row is kept. */
function rowScaler(
  core: ModelCore,
  layout: RowLayout,
): (raw: Float64Array, scaled: Float64Array) => boolean {
  const { missing, space, reading } = core;
  // A model's arrays are frozen, which makes them slow to read.
  const scaling = structuredClone(space.scaling);
  return (raw, scaled) => {
    if (reading.zerosAreMissing && raw.every((value) => value === 0)) raw.fill(NaN);
    const column = missing === "fill" ? -1 : firstMissing(raw);
    if (column >= 0 && missing === "skip") return false;
    if (column >= 0) throw new MissingValueError(layout.owners()[column], core);
    scaleRow(scaling, raw, scaled);
    return true;
  };
}

export function missingValueMessage(feature: Feature, { reading }: ModelCore): string {
  const forms = missingForms([feature], reading.zerosAreMissing);
  const advice = 'Use a model whose missing is "skip" or "fill"';
  return `A value in column ${quote(feature.name)} is ${forms}. ${advice}`;
}

/** A row lacks a value, and the model's policy is to fail. */
export class MissingValueError extends InputError {
  constructor(
    readonly feature: Feature,
    core: ModelCore,
  ) {
    super(missingValueMessage(feature, core));
  }
}

function firstMissing(raw: Float64Array): number {
  for (let column = 0; column < raw.length; column++) {
    if (!Number.isFinite(raw[column])) return column;
  }
  return -1;
}
