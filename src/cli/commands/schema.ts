import { schemaOptions } from "../../jobs/options.js";
import { defineCommand } from "../command.js";
import { controlsOf, GROUPS, INPUT_HELP, json } from "./shared.js";

export const schemaCommand = defineCommand({
  operands: { input: INPUT_HELP },
  options: {
    ...schemaOptions.shape,
    json: json.describe("Print each column's SQL type, and how cluster would take it, as JSON"),
  },
  groups: GROUPS,
  examples: ["sparkwright schema hdfs:///sales > sales-schema.ts"],
  async run({ operands, options: { json, ...options }, terminal, signal }) {
    const { readSchema } = await import("../../jobs/schema.js");
    const { schemaToSource, toDdl } = await import("../../dataframe/types/index.js");
    const request = { ...options, ...controlsOf(terminal, signal) };
    const { schema, ...found } = await readSchema(operands.input, request);
    for (const warning of found.warnings) terminal.warn(warning);
    if (!json) {
      terminal.print(schemaToSource(schema).trimEnd());
      return;
    }
    const fields = schema.fields.map(({ name, type }) => ({ name, type: toDdl(type) }));
    terminal.printJson({ fields, ...found });
  },
});
