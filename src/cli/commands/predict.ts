import { predictOptions } from "../../jobs/options.js";
import { defineCommand } from "../command.js";
import { controlsOf, GROUPS, INPUT_HELP, json, present } from "./shared.js";

export const predictCommand = defineCommand({
  operands: {
    model: "the folder of cluster --out, its model.json, or a file from model.save",
    input: INPUT_HELP,
  },
  options: { ...predictOptions.shape, json },
  groups: GROUPS,
  examples: [
    "sparkwright predict segments/model.json new.csv > assigned.csv",
    "sparkwright predict segments/model.json hdfs:///new --assignments hdfs:///assigned",
  ],
  async run({ operands, options: { json, ...options }, terminal, signal }) {
    const { predict } = await import("../../jobs/predict.js");
    const { describePrediction } = await import("../format/summaries.js");
    // With nowhere else to go, the rows are the result, and the summary is only a remark.
    const printsRows = !json && options.assignments === undefined;
    const result = await predict(operands.model, operands.input, {
      ...options,
      ...controlsOf(terminal, signal),
      onCsv: printsRows ? terminal.printData : undefined,
    });
    if (!terminal.hasPrinted) {
      present(terminal, result, json ? "json" : describePrediction);
      return;
    }
    present(terminal, result, "nothing");
    describePrediction(result.summary, terminal.width).split("\n").forEach(terminal.notice);
  },
});
