import { maskSecrets } from "../../common/secrets.js";
import { nameOptions } from "../../jobs/options.js";
import { defineCommand } from "../command.js";
import { controlsOf, GROUPS, MODEL_HELP } from "./shared.js";

export const nameCommand = defineCommand({
  operands: { model: MODEL_HELP },
  options: nameOptions.shape,
  groups: { Names: { set: nameOptions.shape.set }, ...GROUPS },
  examples: ['sparkwright name segments --set 0=Regulars --set "1=Big spenders"'],
  async run({ operands, options, terminal, signal }) {
    const { nameClusters } = await import("../../jobs/name.js");
    const { formatClusters } = await import("../format/clusters.js");
    const { logScaledColumns } = await import("../../ml/model/log-scaled.js");
    const request = { ...options, ...controlsOf(terminal, signal) };
    const { model, file } = await nameClusters(operands.model, request);
    const logScaled = logScaledColumns(model.definition);
    terminal.print(formatClusters({ ...model.summary, logScaled }, terminal.width));
    terminal.notice(`Wrote ${maskSecrets(file)}`);
  },
});
