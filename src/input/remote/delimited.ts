import iconv from "iconv-lite";
import { InputError } from "../../common/input-error.js";
import { F, T, type Column, type DataFrame } from "../../dataframe/index.js";
import { sniffDelimited } from "../formats/delimited.js";
import { filledCells } from "../grid/cell-shape.js";
import { cellText, type RawRow } from "../table.js";
import { decodeText } from "../text/decode.js";
import { guessCodePage, isMostlyUtf8, wideEncoding } from "../text/encoding.js";
import { splitLines } from "../text/lines.js";
import { RecordParser, type Dialect } from "../text/record-parser.js";
import type { RawFrame } from "./raw-frame.js";
import type { ClusterSource } from "./source.js";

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

/** Sniffs the first lines as for a local file, and has Spark read the rest in the same way. */
export async function delimitedFrame(source: ClusterSource, head: Buffer): Promise<RawFrame> {
  const { context, label } = source;
  const lines: string[] = [];
  // The line feed that ends the sample is half a character in UTF-16.
  const text = decodeText(
    [wideEncoding(head) ? head.subarray(0, head.length & ~1) : head],
    label,
    context,
  );
  for await (const batch of splitLines(text, label)) lines.push(...batch);
  const { dialect, skipped, records, layout } = sniffDelimited(lines, label, context);
  if (!layout) throw new InputError(`${label} has no rows`);

  const width = layout.names.length;
  const detected = wideEncoding(head) ?? (isMostlyUtf8(head) ? "utf-8" : await guessCodePage(head));
  const charset = charsetFor(context.options.encoding ?? detected, label);
  const { frame, cells } = dialect.runs
    ? splitAtRuns(source, dialect, width, charset)
    : splitAsCsv(source, dialect, width, charset, { lines, records });

  const above = [
    ...lines.slice(0, skipped).flatMap((line) => new RecordParser(dialect, label).parse([line])),
    ...records.filter(({ line }) => line < layout.firstDataLine),
  ];
  const tooShort = dialect.runs ? cells[width - 1].isNull() : F.lit(false);
  const misfit = cells[width].isNotNull().or(tooShort);
  return {
    format: "csv",
    frame: frame.where(isData(cells, above)),
    names: layout.names,
    hasHeader: layout.header !== undefined,
    delimiter: dialect.delimiter,
    columns: cells
      .slice(0, width)
      .map((cell) => ({ stored: cell, cell: F.when(misfit.not(), cell), type: T.string })),
    misfit,
  };
}

/** Every file repeats the titles and the header, so they are known by their text. */
function isData(cells: readonly Column[], above: readonly RawRow[]): Column {
  const keyOf = ({ cells: written, line }: RawRow): string =>
    filledCells({ cells: written.slice(0, cells.length), line })
      .map((cell) => cellText(cell).trim())
      .join("\x1f");
  const key = F.concat_ws("\x1f", ...cells.map((cell) => F.nullif(F.trim(cell), F.lit(""))));
  return F.replace(key, F.lit("\ufeff"), F.lit(""))
    .isin("", ...above.map(keyOf))
    .not();
}

function splitAsCsv(
  { spark, input }: ClusterSource,
  { delimiter }: Dialect,
  width: number,
  charset: Charset,
  sample: { lines: readonly string[]; records: readonly RawRow[] },
): Split {
  const fields = Array.from({ length: width + 1 }, (_, at) => ({ name: `c${at}`, type: T.string }));
  const hasCell = (part: string): boolean =>
    sample.records.some(({ cells }) => cells.some((cell) => cellText(cell).includes(part)));
  const frame = spark.read.schema(T.struct(fields)).csv(input, {
    sep: delimiter === "\\" ? "\\\\" : delimiter,
    encoding: charset.name,
    escape: sample.lines.some((line) => line.includes('\\"')) && !hasCell("\\") ? "\\" : '"',
    // It stops Spark from splitting a file among tasks, so it is on only where needed.
    multiLine: hasCell("\n") || /^UTF-(16|32)/.test(charset.name),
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
    .select(F.regexp_extract_all(line, F.lit(cell), 0).alias("cells"));
  const cells = Array.from({ length: width + 1 }, (_, at) =>
    F.btrim(F.get(F.col("cells"), at), F.lit('"')),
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
      `Spark cannot decode ${label}, which is ${encoding}. Save it as UTF-8, or copy it to this machine`,
    );
  }
  return {
    name: "ISO-8859-1",
    relabel: (text) => F.translate(text, upperHalf.toString("latin1"), letters),
  };
}
