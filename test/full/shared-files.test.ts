import { expect, test } from "@jest/globals";
import { cliJson } from "../cli/run-cli.js";
import { describeWithSharedData, sharedData } from "../support/index.js";
import { useServer } from "./use-server.js";

const FILES: [name: string, rows: number, method: string, label?: string][] = [
  ["Wholesale customers data.csv", 440, "canopy", "Channel"],
  ["seeds_dataset.txt", 210, "canopy", "c8"],
  ["user_knowledge.csv", 403, "canopy", "UNS"],
  ["turkiye-student-evaluation_generic.csv", 5820, "canopy", "instr"],
  ["perfume_long.csv", 560, "canopy", "perfume"],
  ["poker-hand-training-true.data.gz", 25_010, "canopy", "c11"],
  ["kddcup.data_10_percent.gz", 494_021, "kprototypes", "c42"],
  ["adult.data.gz", 32_561, "kprototypes", "c15"],
  ["bank.csv", 4521, "kprototypes", "y"],
  ["penguins.csv", 344, "kprototypes", "species"],
  ["shapes/s1.data.gz", 5000, "canopy"],
  ["shapes/a3.data.gz", 7500, "canopy"],
  ["shapes/aggregation.data.gz", 788, "canopy"],
  ["shapes/jain.data.gz", 373, "canopy"],
  ["shapes/spiral.data.gz", 312, "canopy"],
  ["shapes/chainlink.data.gz", 1000, "canopy"],
];

describeWithSharedData("a public file clusters as it is", () => {
  const remote = useServer();

  for (const [name, rows, method, label] of FILES) {
    test(name, async () => {
      const flags = ["--remote", remote(), ...(label ? ["--label", label] : [])];
      const summary = await cliJson("cluster", sharedData(name), ...flags);
      expect(summary.method).toBe(method);
      expect(summary.rows + summary.skippedRows).toBe(rows);
      expect(summary.k).toBeGreaterThan(1);
      if (label) expect(summary.scores.nmi).toBeGreaterThan(0);
    });
  }
});
