import { F, T, type Column } from "../../../dataframe/index.js";

// Here a block is the paper's: a run of a graph's nodes, and not a block of packed rows.

/** Nodes travel in pieces of at most this many, and a block is a run of pieces. */
export const PIECE_ROWS = 256;

/** Terms of distances in one task: about a quarter of a second. */
const TERMS_PER_TASK = 1e10;
/** What choosing the best neighbours adds to a pair, in terms. */
const TERMS_PER_CHOICE = 8;
/** A task holds two blocks, with their neighbour lists, a few times over. */
const BLOCK_BYTES = 16 * 2 ** 20;

/** The odd number of blocks to split nodes into. It sets the size of tasks, never the result. */
export function countBlocks(
  nodes: number,
  width: number,
  neighbours: number,
  leastTasks = 1,
): number {
  const wanted = Math.max(
    nodes * Math.sqrt((width + TERMS_PER_CHOICE) / TERMS_PER_TASK),
    (nodes * (4 * width + 8 * neighbours)) / BLOCK_BYTES,
    Math.sqrt(2 * leastTasks) - 1,
  );
  // With fewer nodes than this, a block could be left without a piece.
  const most = Math.max(1, Math.floor(nodes / PIECE_ROWS) - 1);
  const blocks = Math.min(Math.ceil(wanted), most);
  return blocks % 2 === 1 ? blocks : blocks + 1;
}

export function countMeetings(blocks: number): number {
  return (blocks * (blocks + 1)) / 2;
}

/**
 * The meetings that a block takes part in, as structs of `meeting` and `visits`. In round r, from 0
 * to (p - 1) / 2, block i is host to block (i + r) mod p, so every two blocks meet exactly once.
 * Round 0, where a block meets itself, is half the work, and comes last to even out the load.
 */
export function meetingsOf(block: Column, blocks: number): Column {
  const lastRound = (blocks - 1) / 2;
  // A negative step stands for the round in which the block visits the one that far behind it.
  return F.transform(
    F.sequence(F.lit(-lastRound, T.int), F.lit(lastRound, T.int)),
    (step: Column) => {
      const host = F.pmod(block.plus(F.least(step, 0)), blocks);
      const meeting = F.lit(lastRound).minus(F.abs(step)).multiply(blocks).plus(host);
      return F.struct({ meeting, visits: step.lt(0) });
    },
  );
}
