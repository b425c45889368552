import type { DataFrame } from "../../../../dataframe/index.js";
import { range, sum } from "../../../numeric/arrays.js";
import type { FloatRows } from "../../../numeric/float-rows.js";
import { RESULTS } from "../messages.js";
import type { Supersteps } from "./supersteps.js";
import { STEPS } from "./shard-messages.js";

/** The pieces' results are merged on Spark into this many, whatever their number. */
const MERGERS = 8;

/** For some of the nodes, the costs to their true neighbours, lowest first. This takes a pass. */
export async function exactCosts(
  supersteps: Supersteps,
  pieces: DataFrame,
  probes: FloatRows,
  neighbours: number,
): Promise<Float32Array[]> {
  // Each probe also finds itself.
  const length = neighbours + 1;
  const request = { width: probes.width, neighbours: length, probes: probes.values };
  const found = supersteps.fromPieces(pieces, STEPS.probe.encode({ ...request, mergers: MERGERS }));
  const merged = await supersteps.receive(
    supersteps.step(found, STEPS.mergeProbes.encode(request)),
  );
  const parts = merged.map(({ bytes }) => RESULTS.neighbours.decode(bytes).costs);
  return range(probes.count).map((probe) => {
    const costs = parts.flatMap((part) => [...part.subarray(probe * length, (probe + 1) * length)]);
    return Float32Array.from(costs).sort().subarray(1, length);
  });
}

/** A neighbour counts if it is as near as the last true one, since ties have no right answer. */
export function recallOf(found: FloatRows, exact: readonly Float32Array[]): number {
  const hits = exact.map(
    (costs, probe) => found.row(probe).filter((cost) => cost <= costs[costs.length - 1]).length,
  );
  return sum(hits) / found.values.length;
}
