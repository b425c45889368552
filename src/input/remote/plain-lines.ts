// Most large files are written by programs, and have only plain lines: one row each, in UTF-8, with
// the table's number of cells and no doubtful quote. The kernel reads those from their bytes.
import { unlessRefused } from "../../connect/refusals.js";
import { F, T, type DataFrame } from "../../dataframe/index.js";
import { Kernel } from "../../dataframe/session/kernel.js";
import { mapWithKernel } from "../../ml/engine/kernel/partition-function.js";
import { Message } from "../../ml/engine/kernel/wire.js";
import { RecordParser } from "../formats/delimited/record-parser.js";
import type { Layout } from "../grid/layout.js";
import type { Dialect } from "../table.js";
import { isGap } from "./faults.js";
import type { RawColumn } from "./raw-frame.js";
import { AS_LISTED, FILE, withFile, type ListedSource } from "./source.js";
import type { FileSurvey } from "./survey.js";

/** These bound what reaches the client: a result for each task, with a few lines and words. */
const MOST = { tasks: 512, summed: 8, mostWords: 4, wordBytes: 16 };

const LINES = new Message("Lines", {
  delimiter: "number",
  width: "number",
  header: "ints",
  mostWords: "number",
  wordBytes: "number",
  summed: "ints",
});

/** What `LineSurvey.java` finds in one task's lines. */
interface Found {
  readonly rows: bigint | null;
  readonly parts: readonly ({ file: string; start: bigint } & Pick<
    FileSurvey,
    "first" | "last" | "endsAfterGap" | "headers"
  >)[];
  readonly columns: readonly {
    /** Whether a number has this decimal mark. */
    point: boolean;
    comma: boolean;
    /** The cells that are no plain numbers, or null if they are many. */
    words: string[] | null;
    sum: number;
    count: bigint;
    /** The size of the largest number, and where it stands. */
    size: number;
    file: string | null;
    line: string | null;
  }[];
}

export interface PlainLines {
  readonly surveys: Map<string, FileSurvey>;
  readonly frame: DataFrame;
  readonly columns: RawColumn[];
  readonly rowCount: number;
}

/**
 * Checks every line, counts the rows and tells which columns hold only plain numbers, in one scan.
 * Undefined if a line is not plain, if a file lacks the `header`, or if the server takes no jars.
 */
export async function readPlainLines(
  source: ListedSource,
  dialect: Dialect,
  { names, typed }: Layout,
  header = "",
): Promise<PlainLines | undefined> {
  const { spark, patterns, action } = source;
  const [delimiter, width] = [dialect.delimiter.charCodeAt(0), names.length];
  if (dialect.runs || Buffer.byteLength(dialect.delimiter) > 1) return undefined;
  const kernel = await Kernel.of(spark).catch(unlessRefused);
  if (!kernel) return undefined;

  const lines = withFile(spark.read.text(patterns, AS_LISTED));
  const bytes = F.col("value").cast(T.binary);
  const start = F.col("_metadata.file_block_start");
  const placed = lines.select({ file: F.col(FILE).cast(T.binary), start, bytes });
  const summed = typed.slice(0, MOST.summed);
  const request = LINES.encode({ ...MOST, delimiter, width, header: Buffer.from(header), summed });
  const answers = await Promise.all([
    mapWithKernel(kernel, placed.coalesce(MOST.tasks), "survey", request).collect(action),
    kernel.function("Texts", T.array(T.string), "TextFunctions"),
    kernel.function("Numbers", T.array(T.double), "TextFunctions"),
  ]).catch(unlessRefused);
  if (!answers) return undefined;
  const [results, texts, numbers] = answers;
  const found = results as unknown as Found[];
  if (found.some(({ rows }) => rows === null)) return undefined;

  const surveys = new Map<string, FileSurvey>();
  const parts = found.flatMap(({ parts }) => parts).sort((a, b) => Number(a.start - b.start));
  for (const part of parts) {
    const before = surveys.get(part.file);
    const [{ first }, headers] = [before ?? part, (before?.headers ?? 0n) + part.headers];
    if (header && first !== header) return undefined;
    surveys.set(part.file, {
      ...part,
      first,
      headers,
      signs: [],
      backslashed: null,
      isUneven: false,
    });
  }

  const columns = names.map((_, at): RawColumn => {
    const ofTasks = found.map(({ columns }) => columns[at]);
    const cell = F.get(F.col("texts"), at);
    const asNumbers: RawColumn["asNumbers"] = (column) => {
      const hasFault = ({ words, point, comma }: Found["columns"][number]): boolean =>
        (column.mark === "point" ? comma : point) ||
        !words?.every((word) => isGap(source, column, word));
      if (column.profile.type !== "number" || ofTasks.some(hasFault)) return undefined;
      const { file, line } = ofTasks.reduce((most, one) => (one.size > most.size ? one : most));
      const largest = line && new RecordParser(dialect, "").parseLine(line, 1);
      return {
        number: F.get(F.col("numbers"), at),
        sum: ofTasks.reduce((total, { sum }) => total + sum, 0),
        count: ofTasks.reduce((total, { count }) => total + Number(count), 0),
        largest: largest ? [file, ...largest.cells] : undefined,
      };
    };
    return { stored: cell, cell, type: T.string, asNumbers };
  });
  const shape = [F.lit(delimiter, T.int), F.lit(width, T.int)];
  const frame = lines
    .where(F.col("value").isin("", header).not())
    .select(FILE, { texts: texts(bytes, ...shape), numbers: numbers(bytes, ...shape) });
  const rowCount = found.reduce((total, { rows }) => total + Number(rows), 0);
  return { surveys, frame, columns, rowCount };
}
