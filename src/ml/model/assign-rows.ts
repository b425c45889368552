import { InputError } from "../../common/input-error.js";
import { rowEncoder, type FeatureColumns } from "../features/encode-row.js";
import type { RowLayout } from "../features/feature.js";
import { costToDistance } from "../numeric/metric.js";
import { Points } from "../numeric/points.js";
import { scaleRow } from "../numeric/space.js";
import { missingValueMessage } from "./label-frame.js";
import type { Labeller } from "./labeller.js";
import type { ModelCore } from "./saved-model.js";

/** The cluster and distance of each of some rows. */
export interface Assignments {
  readonly clusters: Int32Array;
  readonly distances: Float64Array;
}

export type RowAssigner = (columns: FeatureColumns, into: Assignments) => void;

/** Rows are labelled a few at a time, so that their values stay in the processor's cache. */
const TILE = { values: 4096, fewestRows: 6 };

/** Labels rows on the client, as `labelFrame` does on Spark. */
export function rowAssigner(
  { missing, space }: ModelCore,
  layout: RowLayout,
  labeller: Labeller,
): RowAssigner {
  const { width } = layout;
  // A model's arrays are frozen, which makes them slow to read.
  const scaling = structuredClone(space.scaling);
  const encoderFor = rowEncoder(layout);
  const capacity = Math.max(TILE.fewestRows, Math.ceil(TILE.values / width));
  const tile = Points.zeros(capacity, width);
  const tileRows = tile.rows();
  const places = new Int32Array(capacity);
  const matches = { clusters: new Int32Array(capacity), costs: new Float64Array(capacity) };
  const raw = new Float64Array(width);

  return (columns, { clusters, distances }) => {
    const encode = encoderFor(columns);
    for (let row = 0; row < clusters.length;) {
      let count = 0;
      for (; row < clusters.length && count < capacity; row++) {
        encode(row, raw);
        const gap = missing === "fill" ? -1 : firstGap(raw);
        if (gap >= 0 && missing === "fail") {
          throw new InputError(missingValueMessage(layout.owners()[gap].name));
        }
        clusters[row] = -1;
        if (gap >= 0) continue;
        scaleRow(scaling, raw, tileRows[count]);
        places[count++] = row;
      }
      labeller.match(new Points(tile.values.subarray(0, count * width), width), matches);
      for (let at = 0; at < count; at++) {
        clusters[places[at]] = matches.clusters[at];
        distances[places[at]] = costToDistance(labeller.metric, matches.costs[at]);
      }
    }
  };
}

function firstGap(raw: Float64Array): number {
  for (let column = 0; column < raw.length; column++) {
    if (!Number.isFinite(raw[column])) return column;
  }
  return -1;
}
