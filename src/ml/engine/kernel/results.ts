import { Points, type Sample, type WeightedPoints } from "../../numeric/points.js";
import type { Totals } from "../../numeric/totals.js";
import type { Profile } from "../engine.js";
import { WireReader } from "./wire.js";

// Each reads its fields in the order that the kernel's class of the same name writes them.

export function readProfile(bytes: Uint8Array, blocks: number): Profile {
  const wire = new WireReader(bytes);
  const [rows, distinctRows, skippedRows, badWeights, weight] = wire.array();
  const missing = [...wire.array()];
  wire.array(); // The weight of each column's present values, which only merging needs.
  const means = [...wire.array()];
  const variances = [...wire.array()].map((squares) => squares / (weight || 1));
  const [minima, maxima] = [[...wire.array()], [...wire.array()]];
  const counts = { rows, distinctRows, skippedRows, badWeights, weight, blocks };
  return { ...counts, missing, means, variances, minima, maxima };
}

export function readTotals(bytes: Uint8Array, width: number): Totals {
  const wire = new WireReader(bytes);
  return {
    distances: wire.number(),
    sizes: wire.array(),
    weights: wire.array(),
    costs: wire.array(),
    sums: wire.array(),
    tally: { keys: wire.array(), weights: wire.array(), sums: wire.array() },
    farthest: {
      costs: wire.array(),
      weights: wire.array(),
      points: new Points(wire.array(), width),
    },
  };
}

export function readSample(bytes: Uint8Array, width: number): Sample {
  const wire = new WireReader(bytes);
  return { points: new Points(wire.array(), width), weights: wire.array(), copies: wire.array() };
}

export function readCanopies(bytes: Uint8Array, width: number): WeightedPoints {
  const wire = new WireReader(bytes);
  return { points: new Points(wire.array(), width), weights: wire.array() };
}
