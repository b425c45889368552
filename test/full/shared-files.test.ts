import { expect, test } from "@jest/globals";
import { cliJson } from "../cli/run-cli.js";
import { describeWithSharedData, sharedData } from "../support/index.js";
import { useServer } from "./use-server.js";

// The floor is just under today's score: the NMI against a label or, without one, the silhouette.
const FILES: [name: string, rows: number, method: string, floor: number, label?: string][] = [
  ["Wholesale customers data.csv", 440, "canopy", 0.45, "Channel"],
  ["seeds_dataset.txt", 210, "canopy", 0.68, "c8"],
  ["user_knowledge.csv", 403, "canopy", 0.6, "UNS"],
  ["turkiye-student-evaluation_generic.csv", 5820, "canopy", 0.27, "instr"],
  ["perfume_long.csv", 560, "canopy", 0.84, "perfume"],
  ["poker-hand-training-true.data.gz", 25_010, "canopy", 0.125, "c11"],
  ["kddcup.data_10_percent.gz", 494_021, "kprototypes", 0.62, "c42"],
  ["adult.data.gz", 32_561, "kprototypes", 0.105, "c15"],
  ["bank.csv", 4521, "kprototypes", 0.075, "y"],
  ["penguins.csv", 344, "kprototypes", 0.76, "species"],
  ["shapes/s1.data.gz", 5000, "canopy", 0.7],
  ["shapes/a3.data.gz", 7500, "canopy", 0.59],
  ["shapes/aggregation.data.gz", 788, "scos", 0.4],
  ["shapes/jain.data.gz", 373, "scos", 0.39],
  ["shapes/chainlink.data.gz", 1000, "scos", 0.16],
];

/** No clustering of the other columns comes near these labels, so the silhouette is held instead. */
const UNRELATED_LABELS = ["instr", "c11", "y"];

describeWithSharedData("a public file clusters as it is", () => {
  const remote = useServer();

  for (const [name, rows, method, floor, label] of FILES) {
    test(name, async () => {
      const flags = ["--remote", remote(), ...(label ? ["--label", label] : [])];
      const summary = await cliJson("cluster", sharedData(name), ...flags);
      expect(summary.method).toBe(method);
      expect(summary.rows + summary.skippedRows).toBe(rows);
      const score = label && !UNRELATED_LABELS.includes(label) ? "nmi" : "silhouette";
      expect(summary.scores[score]).toBeGreaterThanOrEqual(floor);
    });
  }
});
