import { isAscii, isUtf8 } from "node:buffer";
import { InputError } from "../../common/input-error.js";
import { quote } from "../../common/wording.js";
import type { ReadContext } from "../table.js";
import { guessCodePage, isMostlyUtf8, repairUtf8, wideEncoding } from "./encoding.js";

/** Gives whole characters of UTF-8. */
interface Decoder {
  write(bytes: Buffer): Buffer;
  end(): Buffer;
}

type Chunks = AsyncIterable<Buffer> | Iterable<Buffer>;

const BYTE_ORDER_MARK = Buffer.from("\ufeff");

/** Turns bytes into text without a byte-order mark. */
export async function* decodeText(
  chunks: Chunks,
  label: string,
  context: ReadContext,
): AsyncGenerator<string> {
  for await (const bytes of toUtf8(chunks, label, context)) yield bytes.toString();
}

/**
 * Turns bytes into UTF-8 without a byte-order mark. ASCII is the same in most encodings, so the
 * choice waits for the first chunk that holds anything else, however far into the file that is.
 */
export async function* toUtf8(
  chunks: Chunks,
  label: string,
  context: ReadContext,
): AsyncGenerator<Buffer> {
  let decoder: Decoder | undefined;
  let first = true;
  for await (const chunk of chunks) {
    if (first) {
      const known = context.options.encoding ?? wideEncoding(chunk);
      if (known !== undefined) decoder = await namedDecoder(known, label, context);
    }
    if (!decoder && !isAscii(chunk)) decoder = await detectedDecoder(chunk, label, context);
    let bytes = decoder ? decoder.write(chunk) : chunk;
    while (first && BYTE_ORDER_MARK.equals(bytes.subarray(0, 3))) bytes = bytes.subarray(3);
    yield bytes;
    first = false;
  }
  if (decoder) yield decoder.end();
}

async function namedDecoder(name: string, label: string, context: ReadContext): Promise<Decoder> {
  const { default: iconv } = await import("iconv-lite");
  const unknown = `Unknown encoding ${quote(name)}. Examples are utf-8, utf-16 and windows-1252`;
  if (!iconv.encodingExists(name)) throw new InputError(unknown);
  const decoder = iconv.getDecoder(name);
  // The first half of a surrogate pair waits for its second.
  let held = "";
  return {
    write(bytes) {
      const text = held + decoder.write(bytes);
      if (text.includes("\ufffd")) {
        context.warnings.add(`${label} has bytes that are not ${name}. --encoding names another`);
      }
      held = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
      return Buffer.from(held ? text.slice(0, -1) : text);
    },
    end: () => Buffer.from(held + (decoder.end() ?? "")),
  };
}

async function detectedDecoder(
  chunk: Buffer,
  label: string,
  context: ReadContext,
): Promise<Decoder> {
  const sample = chunk.subarray(0, completeLength(chunk));
  if (isMostlyUtf8(sample)) return utf8Decoder(label, context);
  const codePage = await guessCodePage(sample);
  context.warnings.add(codePageWarning(label, codePage));
  return namedDecoder(codePage, label, context);
}

export function codePageWarning(label: string, codePage: string): string {
  return `${label} is not UTF-8 and was read as ${codePage}. --encoding names another`;
}

function utf8Decoder(label: string, context: ReadContext): Decoder {
  const decode = (bytes: Buffer): Buffer => {
    if (isUtf8(bytes)) return bytes;
    context.warnings.add(
      `${label} has bytes that are not UTF-8, read as windows-1252. --encoding names another`,
    );
    // Without `stream`, some releases of Node read this code page as Latin-1.
    const strays = new TextDecoder("windows-1252");
    return Buffer.from(repairUtf8(bytes, (stray) => strays.decode(stray, { stream: true })));
  };
  let held: Buffer = Buffer.alloc(0);
  return {
    write(chunk) {
      const bytes = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
      const length = completeLength(bytes);
      held = bytes.subarray(length);
      return decode(bytes.subarray(0, length));
    },
    end: () => decode(held),
  };
}

/** The length without a last UTF-8 character that may go on in the next chunk. */
function completeLength(bytes: Buffer): number {
  for (let at = bytes.length - 1; at >= Math.max(0, bytes.length - 3) && bytes[at] >= 0x80; at--) {
    if (bytes[at] >= 0xc0) return at;
  }
  return bytes.length;
}

export async function detectEncoding(bytes: Buffer): Promise<string> {
  return wideEncoding(bytes) ?? (isMostlyUtf8(bytes) ? "utf-8" : guessCodePage(bytes));
}
