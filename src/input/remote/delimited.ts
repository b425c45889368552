import { InputError } from "../../common/input-error.js";
import { named } from "../../dataframe/column/index.js";
import { F, T, type Column, type DataFrame } from "../../dataframe/index.js";
import { sniffDelimited } from "../formats/delimited/delimited.js";
import { filledCells } from "../grid/cell-shape.js";
import type { Layout } from "../grid/layout.js";
import { countNotesBelow, FOOTER_ROWS, notesWarning } from "../grid/notes.js";
import { type Dialect, cellText, type RawRow } from "../table.js";
import { wideEncoding } from "../decode/encoding.js";
import { RecordParser } from "../formats/delimited/record-parser.js";
import { charsetFor, decodeHead, decodeTail, narrowEncoding, type Charset } from "./encoding.js";
import { readLineEnd, readTail, surveyText } from "./lines.js";
import type { RawFrame } from "./raw-frame.js";
import { COPY_IT, type RemoteSource } from "./source.js";

/** Starts the names of the columns that hold the text. No folder can give such a name. */
const OURS = "/";

/** Text split into one more cell than the table has columns, so that a long row shows. */
interface Split {
  readonly frame: DataFrame;
  readonly cells: readonly Column[];
}

/** Sniffs the first lines as for a local file, checks that on the rest, and has Spark read it so. */
export async function delimitedFrame(source: RemoteSource, head: Buffer): Promise<RawFrame> {
  const { context, label } = source;
  const wide = wideEncoding(head);
  const lines = await decodeHead(head, source);
  const { dialect, skipped, records, layout } = sniffDelimited(lines, label, context);
  if (!layout) throw new InputError(`${label} has no rows`);

  const width = layout.names.length;
  const [survey, tail] = await Promise.all([
    surveyText(source, dialect, wide !== undefined),
    readTail(source, FOOTER_ROWS),
  ]);
  const encoding = context.options.encoding ?? wide ?? (await narrowEncoding(source, head, survey));
  const charset = charsetFor(encoding, label);
  if (dialect.runs && (survey.hasLineBreaks || wide)) {
    const what = wide ? "are in UTF-16" : "hold line breaks";
    throw new InputError(
      `Spark cannot read ${label}, whose cells ${what} and are parted by runs of space: ${COPY_IT}`,
    );
  }
  const { frame, cells } = dialect.runs
    ? splitAtRuns(source, dialect, width, charset)
    : splitAsCsv(source, dialect, width, charset, {
        escape: escapeOf([...lines, survey.backslashed ?? ""], dialect),
        // It stops Spark from splitting a file among tasks, so it is on only where needed. Left to
        // find the line end by itself, Spark would rewrite it inside quotes too.
        ...((survey.hasLineBreaks || wide !== undefined) && {
          multiLine: true,
          lineSep: await readLineEnd(source, dialect, width),
        }),
      });

  const notes = notesBelow(await decodeTail(tail, encoding, source), dialect, layout);
  if (notes.length > 0) context.warnings.add(notesWarning(notes, "line", `in ${label}`));
  // Spark adds a column for each level of folders such as `year=2024`.
  const folders = (await frame.columns(source.action)).filter((name) => !name.startsWith(OURS));
  const ofFolders = folders.map((name) => named(name).cast(T.string));
  const above = [
    ...lines.slice(0, skipped).flatMap((line) => new RecordParser(dialect, label).parse([line])),
    ...records.filter(({ line }) => line < layout.firstDataLine),
  ];
  const tooShort = dialect.runs ? cells[width - 1].isNull() : F.lit(false);
  const extra = cells[width];
  const mayBeNote = layout.typed.includes(width - 1)
    ? extra.rlike("^\\p{L}").and(cells[width - 1].rlike("\\d"))
    : F.lit(false);
  const hasSlipped = layout.hasNotesBeside
    ? F.lit(false)
    : extra.isNotNull().and(F.coalesce(mayBeNote, F.lit(false)).not());
  const misfit = hasSlipped.or(tooShort);
  return {
    format: "csv",
    frame: frame.where(isData(cells, [...above, ...notes])),
    names: [...layout.names, ...folders],
    hasHeader: layout.header !== undefined,
    delimiter: dialect.delimiter,
    columns: [
      ...cells
        .slice(0, width)
        .map((cell) => ({ stored: cell, cell: F.when(misfit.not(), cell), type: T.string })),
      ...ofFolders.map((cell) => ({ stored: cell, cell, type: T.string })),
    ],
    misfit,
  };
}

/** The records that the client would make of some lines, each by itself. */
function recordsOf(lines: readonly string[], dialect: Dialect): RawRow[] {
  return lines.flatMap((text, at) => new RecordParser(dialect, "").parseLine(text, at + 1) ?? []);
}

/** A backslash escapes quotes if the client's parser takes one away. */
function escapeOf(lines: readonly string[], dialect: Dialect): string {
  const count = (text: string): number => text.split("\\").length;
  const escapes = (line: string): boolean =>
    recordsOf([line], dialect).some(({ cells }) => count(cells.map(cellText).join()) < count(line));
  return lines.some((line) => line.includes('\\"') && escapes(line)) ? "\\" : '"';
}

function notesBelow(lines: readonly string[], dialect: Dialect, layout: Layout): RawRow[] {
  // A line with an odd quote may end a cell that spans lines, so nothing above it is judged.
  const odd = lines.findLastIndex((line) => line.split('"').length % 2 === 0);
  const judged = odd < 0 ? lines : lines.slice(odd).with(0, "data");
  const last = recordsOf(judged, dialect).filter((row) => filledCells(row).length > 0);
  return last.slice(last.length - countNotesBelow(last, layout));
}

/** Every file repeats the titles, the header and the notes, so they are known by their text. */
function isData(cells: readonly Column[], above: readonly RawRow[]): Column {
  const keyOf = ({ cells: written, line }: RawRow): string =>
    filledCells({ cells: written.slice(0, cells.length), line })
      .map((cell) => cellText(cell).trim())
      .join("\x1f");
  const key = F.concat_ws("\x1f", ...cells.map((cell) => F.nullif(F.trim(cell), F.lit(""))));
  return F.replace(F.replace(key, F.lit("\ufeff"), F.lit("")), F.lit("\r\n"), F.lit("\n"))
    .isin("", ...above.map(keyOf))
    .not();
}

function splitAsCsv(
  { spark, input }: RemoteSource,
  { delimiter }: Dialect,
  width: number,
  charset: Charset,
  quoting: { escape: string; multiLine?: boolean; lineSep?: string },
): Split {
  const fields = Array.from({ length: width + 1 }, (_, at) => ({
    name: `${OURS}${at}`,
    type: T.string,
  }));
  const frame = spark.read.schema(T.struct(fields)).csv(input, {
    sep: delimiter === "\\" ? "\\\\" : delimiter,
    encoding: charset.name,
    ...quoting,
    ignoreLeadingWhiteSpace: true,
    ignoreTrailingWhiteSpace: true,
  });
  return { frame: frame.untyped(), cells: fields.map(({ name }) => charset.relabel(F.col(name))) };
}

function splitAtRuns(
  { spark, input }: RemoteSource,
  { delimiter }: Dialect,
  width: number,
  charset: Charset,
): Split {
  const value = F.col("value");
  const line =
    charset.name === "UTF-8"
      ? value
      : charset.relabel(F.decode(value.cast(T.binary), charset.name));
  const cell = delimiter === " " ? String.raw`"[^"]*"|[^ \t]+` : String.raw`[^\t]+`;
  const frame = spark.read
    .text(input)
    .withColumn(OURS, F.regexp_extract_all(line, F.lit(cell), 0))
    .drop("value");
  const cells = Array.from({ length: width + 1 }, (_, at) =>
    F.btrim(F.get(F.col(OURS), at), F.lit('"')),
  );
  return { frame: frame.untyped(), cells };
}
