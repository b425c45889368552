import { F, T, type Column } from "../../../dataframe/index.js";

// A round-robin schedule for comparing all pairs of nodes. A slice is a range of consecutive nodes,
// which the paper calls a block. A meeting is the task that compares two slices.

/** Nodes are shuffled in pieces of at most this many. A slice is made of whole pieces. */
export const PIECE_ROWS = 256;

/** Pairs of rows times columns in one task: about a quarter of a second. */
const TERMS_PER_TASK = 1e10;
/** Keeping the nearest neighbours costs each pair as much as this many more columns. */
const TERMS_PER_CHOICE = 8;
/** A task holds two slices, with their neighbour lists, a few times over. */
const SLICE_BYTES = 16 * 2 ** 20;

/** The odd number of slices to split nodes into. It sets the size of tasks, never the result. */
export function countSlices(
  nodes: number,
  width: number,
  neighbours: number,
  leastTasks = 1,
): number {
  const wanted = Math.max(
    nodes * Math.sqrt((width + TERMS_PER_CHOICE) / TERMS_PER_TASK),
    (nodes * (4 * width + 8 * neighbours)) / SLICE_BYTES,
    Math.sqrt(2 * leastTasks) - 1,
  );
  // With fewer nodes than this, a slice could be left without a piece.
  const most = Math.max(1, Math.floor(nodes / PIECE_ROWS) - 1);
  const slices = Math.min(Math.ceil(wanted), most);
  return slices % 2 === 1 ? slices : slices + 1;
}

export function countMeetings(slices: number): number {
  return (slices * (slices + 1)) / 2;
}

/**
 * The meetings that a slice takes part in, as structs of `meeting` and `visits`. In round r, from 0
 * to (p - 1) / 2, slice i is host to slice (i + r) mod p, so every two slices meet exactly once.
 * Round 0, where a slice meets itself, is half the work, and comes last to even out the load.
 */
export function meetingsOf(slice: Column, slices: number): Column {
  const lastRound = (slices - 1) / 2;
  // A negative step stands for the round in which the slice visits the one that far behind it.
  return F.transform(
    F.sequence(F.lit(-lastRound, T.int), F.lit(lastRound, T.int)),
    (step: Column) => {
      const host = F.pmod(slice.plus(F.least(step, 0)), slices);
      const meeting = F.lit(lastRound).minus(F.abs(step)).multiply(slices).plus(host);
      return F.struct({ meeting, visits: step.lt(0) });
    },
  );
}
