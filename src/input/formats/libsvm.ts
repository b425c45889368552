// One row on each line: a label, then `index:value` for each feature that is not zero.
import { InputError } from "../../common/input-error.js";
import { quote } from "../../common/wording.js";
import type { SourceFile } from "../files/source-file.js";
import { checkColumnCount } from "../limits.js";
import { namedColumns } from "../options.js";
import type { DeclaredColumn, RawCell, ReadContext, Table } from "../table.js";
import { numberedLines, rowPerLine, type Line } from "./text-lines.js";

const DECLARED = new Map<string, DeclaredColumn>([
  ["label", { leftOut: "it is the libsvm label, which --label label scores against" }],
  ["qid", { leftOut: "it is the libsvm query id" }],
]);

interface SparseRow {
  label: RawCell;
  qid?: number;
  readonly indices: number[];
  readonly values: number[];
}

/** The columns are `label`, and `f1`, `f2` and so on up to the highest index in the file. */
export async function openLibsvm(
  file: SourceFile,
  context: ReadContext,
): Promise<Table | undefined> {
  const readLines = (): AsyncIterable<Line[]> => numberedLines(file, context, "#");
  let [first, last, hasQueries, isEmpty] = [1, 0, false, true];
  for await (const lines of readLines()) {
    for (const line of lines) {
      const { indices, qid } = parseRow(line, file.label);
      for (const index of indices) [first, last] = [Math.min(first, index), Math.max(last, index)];
      hasQueries ||= qid !== undefined;
      isEmpty = false;
    }
    checkColumnCount(last + 1, file.label);
  }
  if (isEmpty) return undefined;
  // New rows for a model may be zero in its first or last features, and so never mention them.
  for (const name of namedColumns(context.options).filter((each) => /^f\d+$/.test(each))) {
    [first, last] = [Math.min(first, Number(name.slice(1))), Math.max(last, Number(name.slice(1)))];
  }
  checkColumnCount(last + 1, file.label);

  const leading = hasQueries ? ["label", "qid"] : ["label"];
  const features = Array.from({ length: last - first + 1 }, (_, at) => `f${first + at}`);
  const names = [...leading, ...features];
  const zeros: RawCell[] = names.map(() => 0);
  const cellsOf = (line: Line): RawCell[] => {
    const { label, qid, indices, values } = parseRow(line, file.label);
    const cells = zeros.slice();
    cells[0] = label;
    if (hasQueries) cells[1] = qid;
    indices.forEach((index, at) => (cells[leading.length + index - first] = values[at]));
    return cells;
  };
  return {
    names,
    hasHeader: true,
    declared: DECLARED,
    absent: 0,
    read: () => rowPerLine(readLines(), cellsOf, names.length, file.label),
  };
}

function parseRow({ text, line }: Line, source: string): SparseRow {
  const comment = text.indexOf("#");
  const words = (comment < 0 ? text : text.slice(0, comment).trimEnd()).split(/\s+/);
  const row: SparseRow = { label: null, indices: [], values: [] };
  words.forEach((word, at) => {
    const colon = word.indexOf(":");
    if (colon < 0 && at === 0) {
      // Several labels, as in `2,5`, are no number with a decimal comma.
      row.label = Number.isNaN(Number(word)) ? word.replaceAll(",", "+") : Number(word);
      return;
    }
    const [key, written] = [word.slice(0, Math.max(0, colon)), word.slice(colon + 1)];
    const value = Number(written);
    const isNumber = written !== "" && (!Number.isNaN(value) || /^[+-]?(nan|inf)$/i.test(written));
    if (!isNumber || !/^(\d+|qid)$/.test(key)) {
      throw new InputError(
        `Line ${line} of ${source} has ${quote(word)} where libsvm has index:value. ` +
          `--format csv reads the file as delimited text`,
      );
    }
    if (key === "qid") {
      row.qid = value;
    } else {
      row.indices.push(Number(key));
      row.values.push(value);
    }
  });
  return row;
}
