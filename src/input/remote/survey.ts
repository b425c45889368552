import { F, T, type Column } from "../../dataframe/index.js";
import type { Dialect } from "../table.js";
import { FILE, numberedLines, type ListedSource } from "./source.js";

/** What all the lines of a file show about how it is written. */
export interface FileSurvey {
  /** The first and the last line that is neither blank nor ignored. */
  readonly first: string;
  readonly last: string;
  /** Whether a blank line may stand right before the last. */
  readonly endsAfterGap: boolean;
  /** How many lines read as the header does. Counted only if a row could look like it. */
  readonly headers: bigint;
  readonly signs: readonly ("utf8" | "notUtf8" | "lineBreak" | "padding")[];
  /** A line with a backslash before a quote. */
  readonly backslashed: string | null;
  /** It has an odd number of quotes, however they are escaped. */
  readonly isUneven: boolean;
}

/** One scan that splits no line into cells. By the files' URIs, and without those that are blank. */
export async function surveyFiles(
  source: ListedSource,
  { delimiter }: Dialect,
  decode: (line: Column) => Column,
  ignored: readonly string[],
  header?: string,
): Promise<Map<string, FileSurvey>> {
  const separator = `\\x{${(delimiter.codePointAt(0) ?? 0).toString(16)}}`;
  const opened = String.raw` *+"(?:[^"]++|"")*+`;
  const endsOpen = `^(?:(?:${opened}" *+|(?! *")[^${separator}]*+)${separator})*+${opened}\\z`;
  const [bytes, line] = [F.col("value"), F.col("line")];
  const hasQuote = line.contains('"');
  const readings = [line, F.replace(line, F.lit('\\"'), F.lit(""))];
  const [oddAsIs, oddUnescaped] = readings.map((text) =>
    F.count_if(hasQuote.and(F.regexp_count(text, F.lit('"')).mod(2).eq(1)))
      .mod(2)
      .eq(1),
  );
  const signs = {
    utf8: F.octet_length(bytes).gt(F.length(bytes)).and(F.is_valid_utf8(bytes)),
    notUtf8: F.is_valid_utf8(bytes).not(),
    lineBreak: hasQuote.and(readings[0].rlike(endsOpen).or(readings[1].rlike(endsOpen))),
    padding: hasQuote.and(line.rlike(`(^|${separator}) +"|" +($|${separator})`)),
  };
  const isBlank = line.rlike(`^[\\s${separator}]*+$`);
  const [place, blankPlace] = [isBlank.not(), isBlank].map((is) => F.when(is, F.col("place")));
  const bare = (text: Column): Column => F.translate(text, '" ', "");
  const rows = await numberedLines(source, source.patterns)
    .withColumn("line", decode(bytes))
    .where(isBlank.or(line.isin("", ...ignored).not()))
    .groupBy(FILE)
    .agg({
      first: F.make_valid_utf8(F.min_by(line, place)),
      last: F.make_valid_utf8(F.max_by(line, place)),
      endsAfterGap: F.coalesce(
        F.min(blankPlace)
          .gt(F.min(place))
          .and(F.min(blankPlace).lt(F.max(place))),
        F.lit(false),
      ),
      headers: F.count_if(header === undefined ? F.lit(false) : bare(line).eq(bare(F.lit(header)))),
      signs: F.concat(
        ...Object.entries(signs).map(([name, sign]) =>
          F.collect_set(F.when(sign, F.lit(name, T.string))),
        ),
      ),
      backslashed: F.make_valid_utf8(F.min(F.when(line.contains('\\"'), line))),
      isUneven: oddAsIs.and(oddUnescaped),
    })
    .where((c) => c.first.isNotNull())
    .collect(source.action);
  return new Map(rows.map((row) => [row[FILE] as string, row as unknown as FileSurvey]));
}
