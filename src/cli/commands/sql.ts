import { text } from "node:stream/consumers";
import { addAbortSignal } from "node:stream";
import { z } from "zod";
import { InputError } from "../../common/input-error.js";
import { parseOptions, wholeNumber } from "../../common/options.js";
import { shellWord } from "../../common/shell-word.js";
import { sparkOptions } from "../../jobs/options.js";
import { defineCommand } from "../command.js";
import { jsonArray } from "../format/json-rows.js";
import { controlsOf, GROUPS, json } from "./shared.js";

const ROWS_IN_TABLE = 100;

const sqlOptions = z.object({
  limit: wholeNumber(0)
    .max(2 ** 31 - 2, { error: "must be below 2 billion" })
    .optional()
    .describe(`Most rows to print: by default ${ROWS_IN_TABLE} in a table, and all with --json`),
  json: json.describe("Print a JSON array, with one row on each line"),
  ...sparkOptions,
});

export const sqlCommand = defineCommand({
  operands: { query: "one Spark SQL statement, or - to read it from standard input" },
  options: sqlOptions.shape,
  groups: { Spark: GROUPS.Spark },
  examples: ['sparkwright sql "SELECT region, count(*) FROM sales GROUP BY region"'],
  async run({ operands, options, terminal, signal }) {
    const { limit, json, ...server } = parseOptions(sqlOptions, options);
    const query =
      operands.query === "-" ? await text(addAbortSignal(signal, process.stdin)) : operands.query;
    if (query.trim() === "") throw new InputError("The query is empty");
    if (/^\S+\.sql$/i.test(query)) {
      throw new InputError(
        `QUERY is the statement itself. For a file: sparkwright sql - < ${shellWord(query)}`,
      );
    }
    const { connect } = await import("../../jobs/connect.js");
    const spark = await connect({ ...server, ...controlsOf(terminal, signal) });
    try {
      terminal.progress({ message: "Running the query" });
      const frame = spark.sql(query.trim());
      if (json) {
        const rows = (limit === undefined ? frame : frame.limit(limit)).toLocalIterator({ signal });
        for await (const piece of jsonArray(rows)) await terminal.printData(piece);
      } else if ((await frame.columns({ signal })).length > 0) {
        const table = await frame.showString(limit ?? ROWS_IN_TABLE, { truncate: false, signal });
        terminal.print(table.trimEnd());
      }
    } finally {
      await spark.close();
    }
  },
});
