import { isAscii } from "node:buffer";
import { InputError } from "../../common/input-error.js";
import { quote } from "../../common/wording.js";
import type { ReadContext } from "../table.js";

type Chunks = AsyncIterable<Buffer> | Iterable<Buffer>;

/** Unicode, and the code pages of Windows that the detector does not mistake Windows-1252 for. */
const DETECTED = [
  ...["ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"],
  ...["cp1252", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp874"],
  ...["cp932", "cp949", "gb18030"],
];
const SAMPLE_BYTES = 128 * 1024;

/** The encoding's name for iconv-lite. `bytes` is the first stretch that is not plain ASCII. */
export async function detectEncoding(bytes: Buffer, label: string): Promise<string> {
  // The detector is made for prose, and a table's digits would drown its few words. UTF-16 has zeros.
  const words = new Set(bytes.toString("latin1").match(/[@-\xff]+/g));
  const sample = bytes.includes(0) ? bytes : Buffer.from([...words].join(), "latin1");
  const { encoding } = (await import("jschardet")).detect(sample, { detectEncodings: DETECTED });
  if (encoding === null)
    throw new InputError(`${label} is in no known encoding. --encoding names one`);
  return encoding.toLowerCase().replace(/^(ascii|utf-8-sig)$/, "utf-8");
}

function codePageWarning(label: string, codePage: string): string {
  return `${label} is not UTF-8 and was read as ${codePage}. --encoding names another`;
}

/** Turns bytes into text without a byte-order mark. */
export async function* decodeText(
  chunks: Chunks,
  label: string,
  context: ReadContext,
): AsyncGenerator<string> {
  for await (const bytes of toUtf8(chunks, label, context)) yield bytes.toString();
}

/** Gives whole characters of UTF-8. ASCII passes as it is, however far into the file it goes. */
export async function* toUtf8(
  chunks: Chunks,
  label: string,
  context: ReadContext,
): AsyncGenerator<Buffer> {
  let decode: Decode | undefined;
  let sample = Buffer.alloc(0);
  let isStart = true;
  for await (const chunk of chunks) {
    const mayBeWide = isStart && (context.options.encoding ?? chunk.subarray(0, 2).includes(0));
    isStart = false;
    if (decode) yield decode(chunk);
    else if (sample.length === 0 && isAscii(chunk) && !mayBeWide) yield chunk;
    else if ((sample = Buffer.concat([sample, chunk])).length >= SAMPLE_BYTES) {
      decode = await decoderFor(sample, label, context);
      yield decode(sample);
    }
  }
  if (!decode && sample.length > 0)
    yield (decode = await decoderFor(sample, label, context))(sample);
  if (decode) yield decode();
}

/** Takes the next bytes, or nothing at the end. */
type Decode = (bytes?: Buffer) => Buffer;

async function decoderFor(
  sample: Buffer,
  label: string,
  { options, warnings }: ReadContext,
): Promise<Decode> {
  const { default: iconv } = await import("iconv-lite");
  const name = options.encoding ?? (await detectEncoding(sample, label));
  const unknown = `Unknown encoding ${quote(name)}. Examples are utf-8, utf-16 and windows-1252`;
  if (!iconv.encodingExists(name)) throw new InputError(unknown);
  if (!options.encoding && !name.startsWith("utf")) warnings.add(codePageWarning(label, name));
  const decoder = iconv.getDecoder(name);
  // The decoder puts this sign in place of bytes that it cannot read. Unicode may also hold it.
  const sign = /^utf/i.test(name) ? iconv.encode("\ufffd", name, { addBOM: false }) : undefined;
  let [before, half]: [Buffer, string] = [Buffer.alloc(0), ""];
  return (bytes) => {
    const text = half + ((bytes ? decoder.write(bytes) : decoder.end()) ?? "");
    if (
      text.includes("\ufffd") &&
      !(sign && Buffer.concat([before, bytes ?? before]).includes(sign))
    ) {
      const fault = `${label} has bytes that are not ${name}`;
      if (options.encoding) warnings.add(`${fault}, each read as \ufffd`);
      else throw new InputError(`${fault}. Save it as UTF-8, or name its encoding with --encoding`);
    }
    before = bytes?.subarray(-3) ?? before;
    // The first half of a surrogate pair waits for its second.
    half = bytes && /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
    return Buffer.from(text.slice(0, text.length - half.length).replace(/^\ufeff+/, ""));
  };
}
