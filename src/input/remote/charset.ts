import iconv from "iconv-lite";
import { InputError } from "../../common/input-error.js";
import { F, T, type Column } from "../../dataframe/index.js";
import { COPY_IT } from "./source.js";

/** Spark 4 decodes only Unicode and Latin-1. Other code pages of one byte are Latin-1, relabelled. */
export interface Charset {
  readonly name: string;
  /** Takes text that Spark has decoded as `name`. */
  readonly relabel: (text: Column) => Column;
  /** Takes a line that Spark has not decoded. Of UTF-16 and UTF-32, only the ASCII comes out right. */
  readonly decode: (line: Column) => Column;
}

export function charsetFor(encoding: string, label: string): Charset {
  const asIs = (text: Column): Column => text;
  const latin1 = (line: Column): Column => F.decode(line.cast(T.binary), "ISO-8859-1");
  if (/^(utf-?8|ascii)$/i.test(encoding)) return { name: "UTF-8", relabel: asIs, decode: asIs };
  const wide = /^utf-?((16|32)([lb]e)?)$/i.exec(encoding);
  if (wide) {
    const decode = (line: Column): Column => F.translate(latin1(line), "\0\xfe\xff", "");
    return { name: `UTF-${wide[1].toUpperCase()}`, relabel: asIs, decode };
  }
  const upperHalf = Buffer.from(Array.from({ length: 128 }, (_, at) => 128 + at));
  const letters = iconv.decode(upperHalf, encoding);
  if (letters.length !== upperHalf.length) {
    throw new InputError(
      `Spark cannot decode ${label}, which is ${encoding}. Save it as UTF-8, or ${COPY_IT}`,
    );
  }
  const relabel = (text: Column): Column =>
    F.translate(text, upperHalf.toString("latin1"), letters);
  return { name: "ISO-8859-1", relabel, decode: (line) => relabel(latin1(line)) };
}
