import { clusterOptions } from "../../jobs/options.js";
import { defineCommand } from "../command.js";
import { controlsOf, GROUPS, INPUT_HELP, json, METHOD_GROUPS, present } from "./shared.js";

const { method, k, previous, seed } = clusterOptions.shape;

export const clusterCommand = defineCommand({
  operands: { input: INPUT_HELP },
  options: { ...clusterOptions.shape, json },
  groups: { Clustering: { method, k, previous, seed }, ...GROUPS, ...METHOD_GROUPS },
  examples: [
    "sparkwright cluster customers.csv --out segments",
    "sparkwright cluster penguins.csv --k 3 --label species --ignore year",
    "sparkwright cluster hdfs:///sales --remote sc://spark:15002 --assignments hdfs:///segments",
    "sparkwright cluster today.csv --previous segments --out segments --overwrite",
  ],
  async run({ operands, options: { json, ...options }, terminal, signal }) {
    const { cluster } = await import("../../jobs/cluster.js");
    const result = await cluster(operands.input, { ...options, ...controlsOf(terminal, signal) });
    const describe = json ? "json" : (await import("../format/summaries.js")).describeFit;
    present(terminal, result, describe);
  },
});
