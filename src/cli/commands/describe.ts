import { modelOptions } from "../../jobs/options.js";
import { defineCommand } from "../command.js";
import { controlsOf, GROUPS, json, MODEL_HELP } from "./shared.js";

export const describeCommand = defineCommand({
  operands: { model: MODEL_HELP },
  options: { ...modelOptions.shape, json },
  groups: GROUPS,
  examples: ["sparkwright describe segments", "sparkwright describe hdfs:///models/segments.json"],
  async run({ operands, options: { json, ...options }, terminal, signal }) {
    const { describeModel } = await import("../../jobs/describe.js");
    const found = await describeModel(operands.model, {
      ...options,
      ...controlsOf(terminal, signal),
    });
    if (json) terminal.printJson(found);
    else terminal.print((await import("../format/model.js")).formatModel(found, terminal.width));
  },
});
