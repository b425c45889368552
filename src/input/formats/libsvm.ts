// One row on each line: a label, then `index:value` for each feature that is not zero.
import { InputError } from "../../common/input-error.js";
import type { SourceFile } from "../files/source-file.js";
import { checkColumnCount } from "../limits.js";
import { namedColumns } from "../options.js";
import type { DeclaredColumn, RawCell, ReadContext, Table } from "../table.js";
import { numberedLines, rowPerLine, type Line } from "./text-lines.js";

const DECLARED = new Map<string, DeclaredColumn>([
  ["label", { leftOut: "it is the libsvm label, which --label label scores against" }],
  ["qid", { leftOut: "it is the libsvm query id" }],
]);

/** The columns are `label`, and `f1`, `f2` and so on up to the highest index in the file. */
export async function openLibsvm(file: SourceFile, context: ReadContext): Promise<Table> {
  const readLines = (): AsyncIterable<Line[]> => numberedLines(file, context, "#");
  let [first, last, hasQueries] = [1, 0, false];
  const notice = (key: string): void => {
    if (key === "qid") hasQueries = true;
    else [first, last] = [Math.min(first, Number(key)), Math.max(last, Number(key))];
  };
  for await (const lines of readLines())
    for (const line of lines) parseRow(line, file.label, notice);
  // New rows for a model may be zero in its first or last features, and so never mention them.
  for (const name of namedColumns(context.options)) if (/^f\d+$/.test(name)) notice(name.slice(1));
  checkColumnCount(last + 1, file.label);

  const features = Array.from({ length: last - first + 1 }, (_, at) => `f${first + at}`);
  const names = ["label", "qid"].slice(0, 1 + Number(hasQueries)).concat(features);
  const offset = names.length - features.length - first;
  const cellsOf = (line: Line): RawCell[] => {
    const cells = names.map((name): RawCell => (name === "qid" ? null : 0));
    const put = (key: string, value: number): number =>
      (cells[key === "qid" ? 1 : offset + Number(key)] = value);
    cells[0] = parseRow(line, file.label, put);
    return cells;
  };
  const read: Table["read"] = () => rowPerLine(readLines(), cellsOf, names.length, file.label);
  return { names, hasHeader: true, declared: DECLARED, absent: 0, read };
}

/** Hands over each `key:value`, and returns the label. */
function parseRow(
  { text, line }: Line,
  source: string,
  take: (key: string, value: number) => unknown,
): RawCell {
  const words = text.split("#", 1)[0].trimEnd().split(/\s+/);
  const label = words[0].includes(":") ? undefined : words.shift();
  for (const word of words) {
    const [, key, written] = /^(\d+|qid):(.+)/.exec(word) ?? [];
    if (Number.isNaN(Number(written)) && !/^[+-]?(nan|inf)$/i.test(written)) {
      throw new InputError(
        `Line ${line} of ${source} has a word that is no index:value, as libsvm needs. ` +
          `--format csv reads the file as delimited text`,
      );
    }
    take(key, Number(written));
  }
  // Several labels, as in `2,5`, are no number with a decimal comma.
  return Number.isNaN(Number(label)) ? label?.replaceAll(",", "+") : Number(label);
}
