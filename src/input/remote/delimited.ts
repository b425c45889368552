import { isAscii } from "node:buffer";
import iconv from "iconv-lite";
import { InputError } from "../../common/input-error.js";
import { named } from "../../dataframe/column/index.js";
import { F, T, type Column, type DataFrame } from "../../dataframe/index.js";
import { sniffDelimited } from "../formats/delimited.js";
import { filledCells } from "../grid/cell-shape.js";
import type { Layout } from "../grid/layout.js";
import { countNotesBelow, FOOTER_ROWS, notesWarning } from "../grid/notes.js";
import { cellText, type RawRow } from "../table.js";
import { codePageWarning, decodeText } from "../text/decode.js";
import { guessCodePage, isMostlyUtf8, wideEncoding } from "../text/encoding.js";
import { splitLines } from "../text/lines.js";
import { RecordParser, type Dialect } from "../text/record-parser.js";
import { readBeyondAscii, readLineEnd, readTail, surveyText, type TextSurvey } from "./lines.js";
import type { RawFrame } from "./raw-frame.js";
import { COPY_IT, type ClusterSource } from "./source.js";

/** Starts the names of the columns that hold the text. No folder can give such a name. */
const OURS = "/";

/** Spark 4 decodes only Unicode and Latin-1. Other code pages of one byte are Latin-1, relabelled. */
interface Charset {
  readonly name: string;
  readonly relabel: (text: Column) => Column;
}

/** Text split into one more cell than the table has columns, so that a long row shows. */
interface Split {
  readonly frame: DataFrame;
  readonly cells: readonly Column[];
}

/** Sniffs the first lines as for a local file, checks that on the rest, and has Spark read it so. */
export async function delimitedFrame(source: ClusterSource, head: Buffer): Promise<RawFrame> {
  const { context, label } = source;
  const wide = wideEncoding(head);
  // The line feed that ends the sample is half a character in UTF-16.
  const lines = wide
    ? singleSpaced(await decodeLines(head.subarray(0, head.length & ~1), source))
    : await decodeLines(head, source);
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

async function decodeLines(bytes: Buffer, { label, context }: ClusterSource): Promise<string[]> {
  const lines: string[] = [];
  for await (const batch of splitLines(decodeText([bytes], label, context), label))
    lines.push(...batch);
  return lines;
}

/** Spark cuts UTF-16 at single bytes, so the lines may begin or end with half a character. */
async function decodeTail(
  tail: Buffer,
  encoding: string,
  source: ClusterSource,
): Promise<string[]> {
  const quietly = { ...source, context: { options: { encoding }, warnings: new Set<string>() } };
  if (!/^utf-?16/i.test(encoding)) return decodeLines(tail, quietly);
  const start = Number(tail[0] === 0 && !/be$/i.test(encoding));
  return singleSpaced(
    await decodeLines(tail.subarray(start, start + ((tail.length - start) & ~1)), quietly),
  );
}

/** In UTF-16, Spark takes CRLF for two line ends. */
function singleSpaced(lines: readonly string[]): string[] {
  const isDoubled = lines.every((line, at) => line === "" || !lines[at + 1]);
  const first = lines.findIndex((line) => line !== "");
  return lines.filter((line, at) => !isDoubled || line !== "" || (at - first) % 2 === 0);
}

/** As on the client, the first text beyond ASCII decides, however far into the input it is. */
async function narrowEncoding(
  source: ClusterSource,
  head: Buffer,
  survey: TextSurvey,
): Promise<string> {
  if (survey.isUtf8) return "utf-8";
  const telling = isAscii(head) ? await readBeyondAscii(source) : head;
  if (isMostlyUtf8(telling)) {
    throw new InputError(
      `Spark cannot decode ${source.label}, which mixes UTF-8 with another encoding: ${COPY_IT}. ` +
        `--encoding utf-8 reads it with a mark for each stray byte`,
    );
  }
  const codePage = await guessCodePage(telling);
  source.context.warnings.add(codePageWarning(source.label, codePage));
  return codePage;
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
  { spark, input }: ClusterSource,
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
  { spark, input }: ClusterSource,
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

function charsetFor(encoding: string, label: string): Charset {
  const unicode = /^utf-?(8|16|32)([lb]e)?$/i.exec(encoding);
  if (unicode) {
    return { name: `UTF-${unicode.slice(1).join("").toUpperCase()}`, relabel: (text) => text };
  }
  const upperHalf = Buffer.from(Array.from({ length: 128 }, (_, at) => 128 + at));
  const letters = iconv.decode(upperHalf, encoding);
  if (letters.length !== upperHalf.length) {
    throw new InputError(
      `Spark cannot decode ${label}, which is ${encoding}. Save it as UTF-8, or ${COPY_IT}`,
    );
  }
  return {
    name: "ISO-8859-1",
    relabel: (text) => F.translate(text, upperHalf.toString("latin1"), letters),
  };
}
