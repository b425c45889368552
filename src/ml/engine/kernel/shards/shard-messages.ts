import { Message } from "../wire.js";

// The client's side of `Steps.java` and `Messages.java`, which say what the fields mean.

const tree = { axes: "floats", places: "floats", tieShares: "floats" } as const;
const search = {
  width: "number",
  neighbours: "number",
  leaves: "number",
  stride: "number",
} as const;
const widths = { share: "number", least: "number" } as const;

export const STEPS = {
  sample: new Message("Sample", { width: "number", chance: "number", seed: "number" }),
  growTree: new Message("GrowTree", { width: "number", shards: "number", returned: "number" }),
  route: new Message("Route", { width: "number", tree, seed: "number" }),
  searchHome: new Message("SearchHome", { search, tree, visits: "number" }),
  hostVisitors: new Message("HostVisitors", { search }),
  choose: new Message("Choose", { search, widths }),
  link: new Message("Link", {
    search,
    rule: { widths, mutual: "flag", threshold: "number", leastWeight: "number" },
    groupShare: "number",
    mostGroups: "number",
    landmarks: { share: "number", leak: "number", apart: "number" },
    probeChance: "number",
    seed: "number",
  }),
  tie: new Message("Tie", { mostGroups: "number", mostTies: "number" }),
  probe: new Message("Probe", {
    width: "number",
    neighbours: "number",
    probes: "floats",
    mergers: "number",
  }),
  mergeProbes: new Message("MergeProbes", { neighbours: "number" }),
  spread: new Message("Spread", { lanes: "number" }),
  multiply: new Message("Multiply", {
    lanes: "number",
    product: "number",
    latest: "number",
    earlier: "number",
  }),
  measure: new Message("Measure", { lanes: "number" }),
};

export const MESSAGES = {
  grownTree: new Message("GrownTree", { tree, sample: "floats" }),
  sketch: new Message("Sketch", {
    sizes: "doubles",
    volumes: "doubles",
    ends: "number",
    islands: "number",
    landmarks: { copies: "doubles", values: "floats" },
    landmarkGroups: "ints",
    probes: "floats",
    probeCosts: "floats",
  }),
  ties: new Message("Ties", { sources: "ints", targets: "ints", weights: "doubles" }),
  start: new Message("Start", { values: "floats" }),
  moments: new Message("Moments", {
    overlaps: "doubles",
    energies: "doubles",
    squares: "doubles",
    groupSums: "doubles",
    landmarks: "floats",
  }),
};
