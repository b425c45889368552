import { isAscii } from "node:buffer";
import { InputError } from "../../common/input-error.js";
import { F, T, type Column, type DataFrame } from "../../dataframe/index.js";
import { nameKey, uniqueNames } from "../column-names.js";
import { decodeText, detectEncoding } from "../decode/decode.js";
import { sniffDelimited } from "../formats/delimited/delimited.js";
import { RecordParser } from "../formats/delimited/record-parser.js";
import { filledCells, isRepeatable, isTyped, isWord } from "../grid/cell-shape.js";
import type { Layout } from "../grid/layout.js";
import { countNotesBelow } from "../grid/notes.js";
import { BY_GLOB } from "../listing/data-files.js";
import { cellText, type Dialect, type RawRow } from "../table.js";
import { charsetFor, type Charset } from "./charset.js";
import { readPlainLines } from "./plain-lines.js";
import type { RawFrame } from "./raw-frame.js";
import { AS_LISTED, COPY_IT, FILE, readLines, withFile, type ListedSource } from "./source.js";
import { surveyFiles, type FileSurvey } from "./survey.js";

/** How the first file is written, judged from its first lines as a local file is. */
interface Shape {
  readonly dialect: Dialect;
  readonly layout: Layout;
  readonly charset: Charset;
  readonly lineEnd: string;
  readonly headerLooksLikeRow: boolean;
}

/** How Spark must read one file. Files that agree in this are read together. */
interface Reading {
  /** For each of the table's columns, its position in the file. */
  readonly order: readonly number[];
  readonly escape: string;
  readonly multiLine: boolean;
  readonly trims: boolean;
}

/** Has Spark read delimited text, once a survey of every line has shown how each file is written. */
export async function delimitedFrame(
  source: ListedSource,
  head: Buffer,
  beyondAscii = head,
): Promise<RawFrame> {
  const { context, label, files } = source;
  let text = "";
  for await (const piece of decodeText([head], label, context)) text += piece;
  const lines = text.split(/\r\n?|\n/).slice(0, -1);
  const { dialect, skipped, records, layout } = sniffDelimited(lines, label, context);
  if (!layout) throw new InputError(`${label} has no rows`);
  const charset = charsetFor(
    context.options.encoding ?? (await detectEncoding(beyondAscii, label)),
    label,
  );
  const lineEnd = /^[^\r\n]*\r(?!\n)/.test(text) ? "\r" : "\n";
  const headerLooksLikeRow = layout.header !== undefined && !isRepeatable(layout.header);
  const shape = { dialect, layout, charset, lineEnd, headerLooksLikeRow };

  const titles = lines.slice(0, (layout.header?.line ?? layout.firstDataLine) - 1);
  const mayBePlain = charset.name === "UTF-8" && layout.firstDataLine === (layout.header ? 2 : 1);
  const plain = mayBePlain
    ? await readPlainLines(source, dialect, layout, layout.header && lines[0])
    : undefined;
  const rowLike = shape.headerLooksLikeRow ? lines[titles.length] : undefined;
  const surveys =
    plain?.surveys ?? (await surveyFiles(source, dialect, charset.decode, titles, rowLike));
  const late = files.find(({ uri }) => surveys.get(uri)?.signs.includes("notUtf8"));
  const isUndecided = !context.options.encoding && charset.name === "UTF-8" && isAscii(head);
  if (late && isUndecided && beyondAscii === head) {
    // As on the client, the first text beyond ASCII decides, however far into the file it is.
    const sample = await readLines(source, late, F.col("value").rlike("[^\\x00-\\x7f]"));
    await decodeText([sample], label, context).next();
    return delimitedFrame(source, head, sample);
  }
  const readings = files.flatMap((file) => {
    const survey = surveys.get(file.uri);
    return survey ? [{ ...file, survey }] : [];
  });
  const groups = new Map<string, string[]>();
  const notData = [
    ...lines.slice(0, skipped).map((line) => recordOf(line, dialect)),
    ...records.filter(({ line }) => line < layout.firstDataLine),
  ];
  for (const { pattern, label, survey } of readings) {
    const reading = readingOf(source, label, survey, readings[0].survey, shape);
    const key = JSON.stringify(reading);
    const group = groups.get(key) ?? [];
    group.push(pattern);
    groups.set(key, group);
    // A header may be spelt in another case.
    const { cells } = recordOf(survey.first, dialect);
    const header = reading.order.map((at) => cellText(cells[at]));
    if (layout.header && header.every((name, at) => nameKey(name) === nameKey(layout.names[at])))
      notData.push({ cells: header, line: 1 });
  }
  const { names, header } = layout;
  const table = {
    format: "csv",
    names,
    hasHeader: !!header,
    delimiter: dialect.delimiter,
  } as const;
  if (plain) return { ...table, ...plain };

  const frames = [...groups].map(([key, patterns]) =>
    split(source, groups.size > 1 ? patterns : source.patterns, JSON.parse(key) as Reading, shape),
  );

  const width = layout.names.length;
  const cells = Array.from({ length: width + 1 }, (_, at) => F.col(`c${at}`));
  const [last, extra] = cells.slice(-2);
  // A word after a last column of numbers is a note, and no sign that the cells have slipped.
  const isNote = extra
    .rlike("^\\s*\\p{L}")
    .and(last.rlike("\\d"))
    .and(layout.typed.includes(width - 1));
  const isLong = F.trim(extra)
    .neq("")
    .and(F.coalesce(isNote, F.lit(false)).not())
    .and(!layout.hasNotesBeside);
  const misfit = F.coalesce(isLong, F.lit(false)).or(last.isNull().and(dialect.runs));
  // The first cell alone clears nearly every row.
  const isNotData = isAnyOf(notData, cells.slice(0, 1)).and(isAnyOf(notData, cells));
  return {
    ...table,
    frame: frames.reduce((all, one) => all.unionByName(one)).where(isNotData.not()),
    columns: cells
      .slice(0, width)
      .map((cell) => ({ stored: cell, cell: F.when(misfit.not(), cell), type: T.string })),
    misfit,
  };
}

function recordOf(line: string, dialect: Dialect): RawRow {
  return new RecordParser(dialect, "").parseLine(line, 1) ?? { cells: [], line: 1 };
}

/** Throws for a file that Spark cannot be told to read as the client would. */
function readingOf(
  { context }: ListedSource,
  label: string,
  { first, last, endsAfterGap, headers, signs, backslashed, isUneven }: FileSurvey,
  firstFile: FileSurvey,
  shape: Shape,
): Reading {
  const { dialect, layout, charset } = shape;
  const refusal = (reason: string): InputError =>
    new InputError(`Spark cannot read ${label}, which ${reason}`);
  const hasOtherEncoding = signs.includes(charset.name === "UTF-8" ? "notUtf8" : "utf8");
  if (hasOtherEncoding && !context.options.encoding) {
    throw refusal(
      `is not all in the encoding that the input starts in. Name one with --encoding, or ${COPY_IT}`,
    );
  }
  // `multiLine` stops Spark from splitting a file among tasks, so it is on only where needed.
  const multiLine = signs.includes("lineBreak");
  if (multiLine && isUneven) throw refusal("has a quote that is never closed");
  if (multiLine && dialect.runs)
    throw refusal(`has line breaks in cells between spaces: ${COPY_IT}`);
  // A line with an odd number of quotes may be the end of a cell that spans lines.
  const end = last !== first && last.split('"').length % 2 === 1 && recordOf(last, dialect);
  if (end && countNotesBelow([end, { ...end, line: endsAfterGap ? 3 : 2 }], layout) > 0) {
    throw refusal(`has notes below its table. Remove them, or ${COPY_IT}`);
  }
  if (shape.headerLooksLikeRow && headers > 1n) {
    throw refusal(`has rows that read as its header does. Give the columns names, or ${COPY_IT}`);
  }
  const order = first === firstFile.first ? [...layout.names.keys()] : orderOf(first, shape);
  if (!order) {
    throw refusal(`does not start with the columns of the first file. ${BY_GLOB}`);
  }
  // A backslash escapes quotes if the client's parser takes one away.
  const count = (text: string): number => text.split("\\").length;
  const escapes =
    backslashed !== null &&
    count(recordOf(backslashed, dialect).cells.map(cellText).join()) < count(backslashed);
  const trims = multiLine || signs.includes("padding");
  return { order, escape: escapes ? "\\" : '"', multiLine, trims };
}

/** Columns are matched by name, or by position in a file that starts with data. */
function orderOf(firstLine: string, { dialect, layout }: Shape): number[] | undefined {
  const { names, header, typed, firstDataLine } = layout;
  const { cells } = recordOf(firstLine, dialect);
  if (cells.length !== names.length) return undefined;
  const [wanted, found] = [names, cells.map(cellText)].map((row) => uniqueNames(row).map(nameKey));
  const order = wanted.map((key) => found.indexOf(key));
  if (header?.line === firstDataLine - 1 && !order.includes(-1)) return order;
  const measures = typed.map((at) => cells[at]);
  const hasName = order.some((at) => at >= 0 && isWord(cells[at]));
  const isData = !hasName && !measures.some(isWord) && (!header || measures.some(isTyped));
  return isData ? [...names.keys()] : undefined;
}

/** The columns `c0`, `c1` and so on in the table's order, and one more, in which a long row shows. */
function split(
  { spark }: ListedSource,
  patterns: readonly string[],
  { order, escape, multiLine, trims }: Reading,
  { dialect: { delimiter, runs }, charset, lineEnd }: Shape,
): DataFrame {
  const select = (frame: DataFrame, cellAt: (at: number) => Column): DataFrame =>
    withFile(frame).select(
      FILE,
      ...[...order, order.length].map((from, to) => cellAt(from).alias(`c${to}`)),
    );
  if (runs) {
    const cell = delimiter === " " ? String.raw`"[^"]*"|[^ \t]+` : String.raw`[^\t]+`;
    const cells = F.regexp_extract_all(charset.decode(F.col("value")), F.lit(cell), 0);
    const frame = spark.read.text(patterns, AS_LISTED).withColumn("cells", cells);
    return select(frame, (at) => F.btrim(F.get(F.col("cells"), at), F.lit('"')));
  }
  // If every field were selected, Spark would raise and catch an error for each row that has fewer.
  const fields = Array.from({ length: order.length + 2 }, (_, at) => ({
    name: `c${at}`,
    type: T.string,
  }));
  const frame = spark.read.schema(T.struct(fields)).csv(patterns, {
    ...AS_LISTED,
    sep: delimiter === "\\" ? "\\\\" : delimiter,
    encoding: charset.name,
    escape,
    // Left to find the line end by itself, Spark would rewrite it inside quotes too.
    ...(multiLine && { multiLine, lineSep: lineEnd }),
    ignoreLeadingWhiteSpace: trims,
    ignoreTrailingWhiteSpace: trims,
  });
  return select(frame.untyped(), (at) => charset.relabel(F.col(`c${at}`)));
}

/** Every file repeats the titles and the header, so they are known by their text. */
function isAnyOf(rows: readonly RawRow[], cells: readonly Column[]): Column {
  const keyOf = ({ cells: written, line }: RawRow): string =>
    filledCells({ cells: written.slice(0, cells.length), line })
      .map((cell) => cellText(cell).trim())
      .join("\x1f");
  const key = F.concat_ws("\x1f", ...cells.map((cell) => F.nullif(F.trim(cell), F.lit(""))));
  const plain = F.replace(F.replace(key, F.lit("\ufeff"), F.lit("")), F.lit("\r\n"), F.lit("\n"));
  return plain.isin("", ...new Set(rows.map(keyOf)));
}
