import iconv from "iconv-lite";
import { InputError } from "../../common/input-error.js";
import { F, T, type Column } from "../../dataframe/index.js";
import { COPY_IT } from "./source.js";

/** Of the code pages, Spark 4 decodes only Latin-1. The others of one byte are Latin-1, relabelled. */
export interface Charset {
  readonly name: string;
  /** Takes text that Spark has decoded as `name`. */
  readonly relabel: (text: Column) => Column;
  /** Takes a line that Spark has not decoded. */
  readonly decode: (line: Column) => Column;
}

export function charsetFor(encoding: string, label: string): Charset {
  const asIs = (text: Column): Column => text;
  const latin1 = (line: Column): Column => F.decode(line.cast(T.binary), "ISO-8859-1");
  if (/^(utf-?8|ascii)$/i.test(encoding)) return { name: "UTF-8", relabel: asIs, decode: asIs };
  const upperHalf = Buffer.from(Array.from({ length: 128 }, (_, at) => 128 + at));
  const letters = iconv.decode(upperHalf, encoding);
  if (letters.length !== upperHalf.length) {
    throw new InputError(
      `Spark cannot read ${label}, which is ${encoding}. Save it as UTF-8, or ${COPY_IT}`,
    );
  }
  const relabel = (text: Column): Column =>
    F.translate(text, upperHalf.toString("latin1"), letters);
  return { name: "ISO-8859-1", relabel, decode: (line) => relabel(latin1(line)) };
}
