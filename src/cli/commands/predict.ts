import { InputError } from "../../common/input-error.js";
import { flag } from "../../common/options.js";
import { followOptions } from "../../jobs/options.js";
import { defineCommand } from "../command.js";
import { DriftAlarm } from "../failure.js";
import { controlsOf, GROUPS, INPUT_HELP, json, MODEL_HELP, present } from "./shared.js";

const follow = flag()
  .optional()
  .describe("Keep labelling the files that arrive in the folder INPUT, into --assignments");

const failOnDrift = flag()
  .optional()
  .describe("Exit with code 3, once all is written, if the rows have drifted since the fit");

export const predictCommand = defineCommand({
  operands: {
    model: MODEL_HELP,
    input: INPUT_HELP,
  },
  options: { ...followOptions.shape, follow, failOnDrift, json },
  groups: {
    ...GROUPS,
    Drift: { failOnDrift },
    Following: { follow, settle: followOptions.shape.settle },
  },
  examples: [
    "sparkwright predict segments/model.json new.csv > assigned.csv",
    "sparkwright predict segments/model.json hdfs:///new --assignments hdfs:///assigned",
    "sparkwright predict segments inbox --follow --assignments assigned.csv",
  ],
  async run({ operands, options: given, terminal, signal }) {
    const { json, follow, settle, failOnDrift, ...options } = given;
    if (follow) {
      if (failOnDrift)
        throw new InputError(
          "--fail-on-drift is for one run. --follow reports drift for each file",
        );
      const { followUntilStopped } = await import("./follow.js");
      await followUntilStopped(operands, { ...options, settle }, { json, terminal, signal });
      return;
    }
    if (settle !== undefined) throw new InputError("--settle is for --follow");
    const { predict } = await import("../../jobs/predict.js");
    const { describePrediction } = await import("../format/summaries.js");
    // With nowhere else to go, the rows are the result, and the summary is only a remark.
    const printsRows = !json && (options.assignments ?? options.assignmentsTable) === undefined;
    const result = await predict(operands.model, operands.input, {
      ...options,
      ...controlsOf(terminal, signal),
      onCsv: printsRows ? terminal.printData : undefined,
    });
    if (terminal.hasPrinted) {
      present(terminal, result, "nothing");
      describePrediction(result.summary, terminal.width).split("\n").forEach(terminal.notice);
    } else {
      present(terminal, result, json ? "json" : describePrediction);
    }
    const { verdict, sentence } = result.summary.drift;
    if (!failOnDrift || verdict === "stable") return;
    if (verdict === "drifted") throw new DriftAlarm(sentence);
    terminal.warn(`--fail-on-drift had little to go by. ${sentence}`);
  },
});
