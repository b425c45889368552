import { F, T, type Column } from "../../dataframe/index.js";
import { SAMPLE_ROWS } from "../grid/layout.js";
import { collectCells, type RemoteSource } from "./source.js";
import type { Dialect } from "../table.js";

/** Of each line that comes to the client. A longer line is JSON or binary, which its start shows. */
const SAMPLED_LINE_BYTES = 1 << 19;

/** As bytes, since the encoding may not be known yet. */
function lineBytes(): Column {
  return F.substring(F.col("value").cast(T.binary), 1, SAMPLED_LINE_BYTES);
}

function joinLines(lines: readonly unknown[]): Buffer {
  return Buffer.concat(lines.flatMap((bytes) => [bytes as Uint8Array, Buffer.from("\n")]));
}

/** The first lines of the input, and those of them that are in its first file. */
export async function readHead(
  source: RemoteSource,
): Promise<{ head: Buffer; ofFirstFile: Buffer }> {
  const lines = source.spark.read.text(source.input).untyped();
  const rows = await collectCells(source, lines, [lineBytes(), F.input_file_name()], SAMPLE_ROWS);
  return {
    head: joinLines(rows.map(([bytes]) => bytes)),
    ofFirstFile: joinLines(rows.filter(([, file]) => file === rows[0][1]).map(([bytes]) => bytes)),
  };
}

export async function readTail(
  { spark, input, action }: RemoteSource,
  count: number,
): Promise<Buffer> {
  const rows = await spark.read.text(input).select(lineBytes().alias("bytes")).tail(count, action);
  return joinLines(rows.map(({ bytes }) => bytes));
}

/** The first lines that hold anything but ASCII, from which the client would tell the encoding. */
export async function readBeyondAscii(source: RemoteSource): Promise<Buffer> {
  const lines = source.spark.read.text(source.input).where(F.col("value").rlike("[^\\x00-\\x7f]"));
  const rows = await collectCells(source, lines.untyped(), [lineBytes()], SAMPLE_ROWS);
  return joinLines(rows.map(([bytes]) => bytes));
}

/** The last character of the first line. Text that is cut at its separators keeps its line ends. */
export async function readLineEnd(
  source: RemoteSource,
  { delimiter }: Dialect,
  width: number,
): Promise<string> {
  if (width === 1) return "\n";
  const pieces = source.spark.read.text(source.input, { lineSep: delimiter }).untyped();
  const rows = await collectCells(source, pieces, [lineBytes()], width + 1);
  const text = rows.map(([bytes]) => Buffer.from(bytes as Uint8Array).toString("latin1")).join("");
  return /^[^\r\n]*\r(?!\0*\n)/.test(text) ? "\r" : "\n";
}

/** What the whole of a text holds, which its first lines may not show. */
export interface TextSurvey {
  /** Some quoted cell goes on in the next line. */
  readonly hasLineBreaks: boolean;
  readonly isUtf8: boolean;
  /** A line, if there is one, with a backslash before a quote. */
  readonly backslashed: string | undefined;
}

export async function surveyText(
  source: RemoteSource,
  { delimiter }: Dialect,
  isWide: boolean,
): Promise<TextSurvey> {
  // Without its zeros, the ASCII in UTF-16 can be searched.
  const line = isWide ? F.replace(F.col("value"), F.lit("\0"), F.lit("")) : F.col("value");
  const separator = `\\x{${(delimiter.codePointAt(0) ?? 0).toString(16)}}`;
  const opened = String.raw` *+"(?:[^"]++|"")*+`;
  const cell = String.raw`${opened}" *+|(?! *")[^${separator}]*+`;
  const endsOpen = `^\\x{feff}?+(?:(?:${cell})${separator})*+${opened}\\z`;
  const [[breaks, strays, backslashed]] = await collectCells(
    source,
    source.spark.read.text(source.input).untyped(),
    [
      F.count_if(line.contains('"').and(line.rlike(endsOpen))),
      F.count_if(F.is_valid_utf8(line).not()),
      F.min(F.when(line.contains('\\"'), F.substring(line, 1, SAMPLED_LINE_BYTES))),
    ],
  );
  return {
    hasLineBreaks: Number(breaks) > 0,
    isUtf8: Number(strays) === 0,
    backslashed: typeof backslashed === "string" ? backslashed : undefined,
  };
}
