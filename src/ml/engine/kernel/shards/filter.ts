import { concat, sum } from "../../../numeric/arrays.js";
import type { Step } from "../../../numeric/graph.js";
import { Points } from "../../../numeric/points.js";
import { addScaled } from "../../../numeric/vectors.js";
import type { Moments } from "../../shard-types.js";
import type { Messages, Supersteps } from "./supersteps.js";
import { MESSAGES, STEPS } from "./shard-messages.js";

/** The kernel multiplies this many vectors at once, and takes only whole bundles. */
const BUNDLE = 4;

interface CachedShards {
  readonly supersteps: Supersteps;
  readonly cached: Messages;
  /** Each shard that has rows, with the number of its groups and landmarks. */
  readonly shards: readonly Readonly<Record<"shard" | "groups" | "landmarks", number>>[];
}

/** One query, with a stage for each product. The edges stay put, and only the vectors move. */
export async function filterOnShards(
  { supersteps, cached, shards }: CachedShards,
  start: Points,
  steps: readonly Step[],
): Promise<Moments> {
  const { width } = start;
  const lanes = BUNDLE * Math.ceil(width / BUNDLE);
  const padded = withWidth(start, lanes).values;
  const unit = start.count === sum(shards.map(({ groups }) => groups)) ? "groups" : "landmarks";
  let sent = 0;
  const starts = shards.map((counts) => {
    const values = padded.subarray(sent, (sent += counts[unit] * lanes));
    return { receiver: counts.shard, bytes: MESSAGES.start.encode({ values }) };
  });

  const last = [
    STEPS.spread.encode({ lanes }),
    ...steps.map((step) => STEPS.multiply.encode({ lanes, ...step })),
    STEPS.measure.encode({ lanes }),
  ].reduce(
    (messages, request) => supersteps.stepOn(cached, messages, request),
    supersteps.fromClient(starts),
  );
  const parts = (await supersteps.receive(last)).map(({ bytes }) => MESSAGES.moments.decode(bytes));

  const total = (name: "overlaps" | "energies" | "squares"): Points => {
    const lower = new Float64Array(lanes * lanes);
    for (const part of parts) addScaled(lower, 1, part[name]);
    return mirrored(new Points(lower, lanes), width);
  };
  const stacked = (name: "groupSums" | "landmarks"): Points =>
    withWidth(new Points(concat(parts.map((part) => new Float64Array(part[name]))), lanes), width);
  return {
    overlaps: total("overlaps"),
    energies: total("energies"),
    squares: total("squares"),
    groupSums: stacked("groupSums"),
    landmarks: stacked("landmarks"),
  };
}

/** Drops columns, or adds columns of zeros. */
function withWidth(points: Points, width: number): Points {
  return Points.of(
    points.rows().map((row) => row.subarray(0, width)),
    width,
  );
}

/** The symmetric matrix of this size that has the given lower triangle. */
function mirrored(lower: Points, size: number): Points {
  const values = new Float64Array(size * size).map((_, cell) => {
    const [row, column] = [Math.floor(cell / size), cell % size];
    return lower.values[Math.max(row, column) * lower.width + Math.min(row, column)];
  });
  return new Points(values, size);
}
