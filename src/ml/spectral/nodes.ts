import { InputError } from "../../common/input-error.js";
import { formatCount } from "../../display/numbers.js";
import type { Nodes } from "../engine/graph-types.js";
import { quoted } from "../features/feature.js";
import type { PreparedRows } from "../fit/prepare.js";
import type { Random } from "../numeric/random.js";
import { scaleRow } from "../numeric/space.js";
import type { Run } from "../run/run.js";
import type { SpectralSettings } from "./options.js";

/** The spans of a scaled column whose squares a float holds, with room to spare. */
const SPANS = { least: 1e-12, most: 1e16 };

export interface DrawnNodes {
  readonly nodes: Nodes;
  /** The number of landmarks that was aimed at. Left out where every distinct row is a node. */
  readonly sampleSize?: number;
}

/** Every distinct row, or past a limit a uniform sample of them: the landmarks. */
export async function drawNodes(
  rows: PreparedRows,
  { exact, landmarks, partitions }: SpectralSettings,
  random: Random,
  run: Run,
): Promise<DrawnNodes> {
  checkFitsFloats(rows);
  const { packed, layout, space } = rows;
  const { distinctRows } = packed.profile;
  const { usual, most } = packed.engine.nodeLimits(layout.width);
  const size = Math.min(distinctRows, exact ? Infinity : (landmarks ?? usual));
  if (size > most) {
    const limit = `at most ${formatCount(most)} rows of ${layout.width} columns in a graph`;
    const advice = exact ? "Leave exact out" : "Ask for fewer landmarks";
    throw new InputError(
      `The ${packed.engine.name} engine takes ${limit}, got ${formatCount(size)}. ${advice}`,
    );
  }

  const isExact = size === distinctRows;
  let nodes: Nodes;
  // A sample of very few may come up empty.
  do nodes = await packed.drawNodes(space, size / distinctRows, random.below(2 ** 32), partitions);
  while (nodes.rows.count === 0);
  if (!isExact) {
    run.warn(
      `The graph holds ${formatCount(nodes.rows.count)} landmarks out of ${formatCount(distinctRows)} ` +
        "distinct rows, and each other row follows its nearest one. Set exact to use them all.",
    );
  }
  return isExact ? { nodes } : { nodes, sampleSize: size };
}

function checkFitsFloats({ space: { scaling }, packed, layout }: PreparedRows): void {
  if (scaling.unitLength) return;
  const { minima, maxima } = packed.profile;
  const [low, high] = [scaleRow(scaling, minima), scaleRow(scaling, maxima)];
  const spans = scaling.factors.map((_, at) => high[at] - low[at]);
  const widest = spans.reduce((most, span) => Math.max(most, span));
  if (widest > SPANS.most || (widest > 0 && widest < SPANS.least)) {
    const name = quoted(layout.owners()[spans.indexOf(widest)].name);
    const found = `The widest column, ${name}, spans ${widest.toExponential(1)}`;
    throw new InputError(`${found}, which a graph cannot hold. Set scale to "standard"`);
  }
}
