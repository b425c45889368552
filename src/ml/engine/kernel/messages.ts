import { Points } from "../../numeric/points.js";
import type { Space } from "../../numeric/space.js";
import type { Totals } from "../../numeric/totals.js";
import { Message, type Sent } from "./wire.js";

// The client's side of `Requests.java` and `Results.java`, which say what the fields mean.

export const space = {
  fills: "doubles",
  knees: "doubles",
  offsets: "doubles",
  factors: "doubles",
  unitLength: "flag",
  metric: {
    numbers: "number",
    exponent: "number",
    mismatchCosts: "doubles",
    talliesNumbers: "flag",
  },
} as const;

export const guide = {
  root: "number",
  columns: "ints",
  thresholds: "doubles",
  children: "ints",
  clearances: "doubles",
} as const;

export const REQUESTS = {
  scatter: new Message("Scatter", { width: "number", blocks: "number", rowsHeld: "number" }),
  gather: new Message("Gather", { width: "number", skipIncomplete: "flag", seed: "number" }),
  mergeProfiles: new Message("MergeProfiles", {}),
  draw: new Message("Draw", {
    space,
    rates: {
      perRow: "number",
      perWeight: "number",
      perCost: "number",
      centres: "doubles",
      seed: "number",
    },
  }),
  assign: new Message("Assign", {
    space,
    centres: "doubles",
    farRows: "number",
    guide,
  }),
  fitChunk: new Message("FitChunk", {
    space,
    start: "doubles",
    limits: { maxIterations: "number", movement: "number", gain: "number" },
  }),
  mergeTotals: new Message("MergeTotals", { k: "number", numbers: "number", farRows: "number" }),
  walkCanopies: new Message("WalkCanopies", { space, radius: "number", limit: "number" }),
  label: new Message("Label", { space, centres: "doubles" }),
  drawNodes: new Message("DrawNodes", {
    space,
    chance: "number",
    seed: "number",
    pieceRows: "number",
  }),
  meet: new Message("Meet", { width: "number", neighbours: "number" }),
  labelByLandmarks: new Message("LabelByLandmarks", {
    space,
    centres: "doubles",
    axis: "doubles",
    labels: "ints",
  }),
  landmarkRows: new Message("LandmarkRows", { values: "floats" }),
};

export const RESULTS = {
  profile: new Message("Profile", {
    counts: {
      rows: "number",
      distinctRows: "number",
      skippedRows: "number",
      badWeights: "number",
      weight: "number",
    },
    missing: "doubles",
    presentWeights: "doubles",
    means: "doubles",
    squaredDeviations: "doubles",
    minima: "doubles",
    maxima: "doubles",
  }),
  sample: new Message("Sample", { values: "doubles", weights: "doubles", copies: "doubles" }),
  totals: new Message("Totals", {
    distances: "number",
    sizes: "doubles",
    weights: "doubles",
    costs: "doubles",
    sums: "doubles",
    tally: { keys: "doubles", weights: "doubles", sums: "doubles" },
    farthest: { costs: "doubles", weights: "doubles", values: "doubles" },
  }),
  canopies: new Message("Canopies", { centres: "doubles", sizes: "doubles" }),
  piece: new Message("NodePiece", { copies: "doubles", values: "floats" }),
  neighbours: new Message("Neighbours", { nodes: "ints", costs: "floats" }),
};

export function toKernelSpace({ scaling, metric }: Space): Sent<typeof space> {
  const { knees = scaling.offsets.map(() => 0) } = scaling;
  return {
    ...scaling,
    knees,
    metric: { ...metric, talliesNumbers: metric.update === "minimiser" },
  };
}

export function readTotals(bytes: Uint8Array, width: number): Totals {
  const { farthest, ...totals } = RESULTS.totals.decode(bytes);
  return { ...totals, farthest: { ...farthest, points: new Points(farthest.values, width) } };
}
