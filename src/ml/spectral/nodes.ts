import { InputError } from "../../common/input-error.js";
import { quote } from "../../common/wording.js";
import { formatCount } from "../../display/numbers.js";
import type { Nodes } from "../engine/graph-types.js";
import type { PreparedRows } from "../fit/prepare.js";
import type { Random } from "../numeric/random.js";
import { scaleRow } from "../numeric/space.js";
import type { Run } from "../run/run.js";
import { coverFarGroups } from "./cover.js";
import type { SpectralSettings } from "./options.js";

/** The spans of a scaled column whose squares a float holds, with room to spare. */
const SPANS = { least: 1e-12, most: 1e16 };

export interface DrawnNodes {
  readonly nodes: Nodes;
  /** The number of landmarks that was aimed at. Left out where every distinct row is a node. */
  readonly sampleSize?: number;
}

/** The rows that the client is to hold: every distinct one, or past a limit about that many. */
export function countLandmarks(
  { packed, layout }: PreparedRows,
  settings: SpectralSettings,
): number {
  const isExact = settings.graph === "exact";
  const { usual, most } = packed.engine.nodeLimits(layout.width);
  const size = Math.min(
    packed.profile.distinctRows,
    isExact ? Infinity : (settings.landmarks ?? usual),
  );
  if (size > most) {
    const limit = `at most ${formatCount(most)} rows of ${layout.width} columns in a graph`;
    const instead = packed.shardRows ? 'Set graph to "approximate"' : "Leave graph out";
    const advice = isExact ? instead : "Ask for fewer landmarks";
    throw new InputError(
      `The ${packed.engine.name} engine takes ${limit}, got ${formatCount(size)}. ${advice}`,
    );
  }
  return size;
}

/** Every distinct row, or past a limit the landmarks: a uniform sample, and the groups it misses. */
export async function drawNodes(
  rows: PreparedRows,
  settings: SpectralSettings,
  random: Random,
  run: Run,
): Promise<DrawnNodes> {
  const { packed, space } = rows;
  const { distinctRows } = packed.profile;
  const size = countLandmarks(rows, settings);
  const chance = size / distinctRows;
  let sample: Nodes;
  // A sample of very few may come up empty.
  do sample = await packed.drawNodes(space, chance, random.below(2 ** 32), settings.partitions);
  while (sample.rows.count === 0);
  if (size === distinctRows) return { nodes: sample };

  const nodes = await coverFarGroups(sample, rows);
  const fullGraph = packed.shardRows ? "approximate" : "exact";
  run.notify({ kind: "landmarks", landmarks: nodes.rows.count, distinctRows, fullGraph });
  return { nodes, sampleSize: size };
}

export function checkFitsFloats({ space: { scaling }, packed, layout }: PreparedRows): void {
  if (scaling.unitLength) return;
  const { minima, maxima } = packed.profile;
  const [low, high] = [scaleRow(scaling, minima), scaleRow(scaling, maxima)];
  const spans = scaling.factors.map((_, at) => high[at] - low[at]);
  const widest = spans.reduce((most, span) => Math.max(most, span));
  if (widest > SPANS.most || (widest > 0 && widest < SPANS.least)) {
    const name = quote(layout.owners()[spans.indexOf(widest)].name);
    const found = `The widest column, ${name}, spans ${widest.toExponential(1)}`;
    throw new InputError(`${found}, which a graph cannot hold. Set scale to "standard"`);
  }
}
