// Finds the encoding of a text that stays on the cluster, and decodes the lines that Spark sends.
import { isAscii } from "node:buffer";
import iconv from "iconv-lite";
import { InputError } from "../../common/input-error.js";
import { F, type Column } from "../../dataframe/index.js";
import { codePageWarning, decodeText } from "../decode/decode.js";
import { guessCodePage, isMostlyUtf8, wideEncoding } from "../decode/encoding.js";
import { splitLines } from "../decode/lines.js";
import { readBeyondAscii, type TextSurvey } from "./lines.js";
import { COPY_IT, type RemoteSource } from "./source.js";

/** Spark 4 decodes only Unicode and Latin-1. Other code pages of one byte are Latin-1, relabelled. */
export interface Charset {
  readonly name: string;
  readonly relabel: (text: Column) => Column;
}

async function decodeLines(bytes: Buffer, { label, context }: RemoteSource): Promise<string[]> {
  const lines: string[] = [];
  for await (const batch of splitLines(decodeText([bytes], label, context), label))
    lines.push(...batch);
  return lines;
}

export async function decodeHead(head: Buffer, source: RemoteSource): Promise<string[]> {
  if (!wideEncoding(head)) return decodeLines(head, source);
  // The line feed that ends the sample is half a character in UTF-16.
  return singleSpaced(await decodeLines(head.subarray(0, head.length & ~1), source));
}

/** Spark cuts UTF-16 at single bytes, so the lines may begin or end with half a character. */
export async function decodeTail(
  tail: Buffer,
  encoding: string,
  source: RemoteSource,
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
export async function narrowEncoding(
  source: RemoteSource,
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

export function charsetFor(encoding: string, label: string): Charset {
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
