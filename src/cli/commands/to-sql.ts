import { toSqlOptions } from "../../jobs/options.js";
import { defineCommand } from "../command.js";
import { controlsOf, GROUPS, MODEL_HELP } from "./shared.js";

export const toSqlCommand = defineCommand({
  operands: { model: MODEL_HELP },
  options: toSqlOptions.shape,
  groups: GROUPS,
  examples: ["sparkwright to-sql segments --dialect postgresql > segment.sql"],
  async run({ operands, options, terminal, signal }) {
    const { sqlOfModel } = await import("../../jobs/to-sql.js");
    const request = { ...options, ...controlsOf(terminal, signal) };
    await terminal.printData(`${await sqlOfModel(operands.model, request)}\n`);
  },
});
