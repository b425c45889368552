import { InputError } from "../../common/input-error.js";
import type { GraphEngine, Nodes } from "../engine/graph/graph-engine.js";
import { quoted } from "../features/feature.js";
import type { Prepared } from "../fit/prepare.js";
import type { Random } from "../numeric/random.js";
import type { SpectralSettings } from "./options.js";

/** The spans of a scaled column whose squares a float holds, with room to spare. */
const SPANS = { least: 1e-12, most: 1e16 };

/**
 * Readies a space for single precision. A column that lies far from zero would lose its digits, so
 * it is moved there, which changes no distance.
 */
export function forFloats(data: Prepared): Prepared {
  const { space, packed, layout } = data;
  if (space.scaling.unitLength) return data;
  const { means, variances, minima, maxima } = packed.profile;
  const owners = layout.owners();
  const spans = space.scaling.factors.map((factor, at) => factor * (maxima[at] - minima[at]));
  const widest = spans.reduce((most, span) => Math.max(most, span));
  if (widest > SPANS.most || (widest > 0 && widest < SPANS.least)) {
    const name = quoted(owners[spans.indexOf(widest)].name);
    const found = `The widest column, ${name}, spans ${widest.toExponential(1)}`;
    throw new InputError(`${found}, which a graph cannot hold. Set scale to "standard"`);
  }
  const offsets = space.scaling.offsets.map((offset, at) =>
    (means[at] - offset) ** 2 > variances[at] && owners[at].kind !== "text" ? means[at] : offset,
  );
  return { ...data, space: { ...space, scaling: { ...space.scaling, offsets } } };
}

export interface Drawn {
  readonly nodes: Nodes;
  /** The number of landmarks that was aimed at. Left out where every distinct row is a node. */
  readonly sampleSize?: number;
}

/** Every distinct row, or past a limit a uniform sample of them: the landmarks. */
export async function drawNodes(
  data: Prepared,
  engine: GraphEngine,
  { exact, landmarks }: SpectralSettings,
  random: Random,
): Promise<Drawn> {
  const { run, packed, layout } = data;
  const { distinctRows } = packed.profile;
  const { usual, most } = engine.nodeLimits(layout.width);
  const size = Math.min(distinctRows, exact ? Infinity : (landmarks ?? usual));
  if (size > most) {
    const limit = `at most ${shown(most)} rows of ${layout.width} columns in a graph`;
    const advice = exact ? "Leave exact out" : "Ask for fewer landmarks";
    throw new InputError(
      `The ${packed.engine.name} engine takes ${limit}, got ${shown(size)}. ${advice}`,
    );
  }

  const isExact = size === distinctRows;
  let nodes: Nodes;
  // A sample of very few may come up empty.
  do nodes = await engine.drawNodes(data, size / distinctRows, random.below(2 ** 32));
  while (nodes.rows.count === 0);
  if (!isExact) {
    run.warn(
      `The graph holds ${shown(nodes.rows.count)} landmarks out of ${shown(distinctRows)} ` +
        "distinct rows, and each other row follows its nearest one. Set exact to use them all.",
    );
  }
  return isExact ? { nodes } : { nodes, sampleSize: size };
}

export function shown(count: number): string {
  return count.toLocaleString("en-US");
}
