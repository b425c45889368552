import { isUtf8 } from "node:buffer";

const BYTE_ORDER_MARKS = [
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
] as const;

const NON_ASCII_RUN = /[\x80-\xff]+/g;
const LATIN = /^(ISO-8859-[129]|windows-125[0247])$/;
/** Files come from Windows, whose code pages extend the standards that the detector names. */
const WINDOWS_TWINS: Partial<Record<string, string>> = {
  "ISO-8859-1": "windows-1252",
  "ISO-8859-2": "windows-1250",
  "ISO-8859-9": "windows-1254",
};
/** The detector's confidence, out of 100. On the few words of a table it is often low. */
const [LIKELY, CERTAIN] = [30, 80];
/** For when the detector is unsure: what text in a code page looks like, and others' does not. */
const SCRIPTS = [
  ["shift_jis", /^(?!.*\ufffd).*[ぁ-ヶ]{2}/s],
  ["windows-1251", /^(?!.*[а-я][А-Я]).*[а-я]{4}/s],
  ["cp949", /^(?!.*([^ -~가-힣]|[a-z][가-힣]|[가-힣][a-z])).*[가-힣]{2}/s],
] as const;

/** Recognises UTF-16 and UTF-32, by a byte-order mark or by a zero in every other byte. */
export function wideEncoding(head: Buffer): string | undefined {
  const start = head.toString("hex", 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];

  const sample = head.subarray(0, 512);
  const zeros = [0, 0];
  sample.forEach((byte, index) => (zeros[index % 2] += Number(byte === 0)));
  const [even, odd] = zeros.map((count) => (2 * count) / sample.length);
  if (odd > 0.5 && even < 0.1) return "utf-16le";
  return even > 0.5 && odd < 0.1 ? "utf-16be" : undefined;
}

function nonAsciiRuns(bytes: Buffer): string[] {
  return bytes.toString("latin1").match(NON_ASCII_RUN) ?? [];
}

/** True for UTF-8, even if some letters were pasted in from a code page. */
export function isMostlyUtf8(bytes: Buffer): boolean {
  if (isUtf8(bytes)) return true;
  const runs = nonAsciiRuns(bytes);
  return runs.filter((run) => isUtf8(Buffer.from(run, "latin1"))).length >= runs.length / 2;
}

/** Decodes UTF-8, handing each stretch of bytes that is not valid to `decodeStray`. */
export function repairUtf8(bytes: Buffer, decodeStray: (bytes: Buffer) => string): string {
  return bytes.toString("latin1").replace(NON_ASCII_RUN, (run) => {
    const stretch = Buffer.from(run, "latin1");
    return isUtf8(stretch) ? stretch.toString() : decodeStray(stretch);
  });
}

/** The likeliest code page of text that is not UTF-8. */
export async function guessCodePage(bytes: Buffer): Promise<string> {
  const [{ analyse }, { default: iconv }] = await Promise.all([
    import("chardet"),
    import("iconv-lite"),
  ]);
  // Digits and English headers would drown out the few words that tell.
  const cells = bytes.toString("latin1").split(/[\r\n\t,;"]/);
  const words = Buffer.from(cells.filter((cell) => /[\x80-\xff]/.test(cell)).join(" "), "latin1");
  const guesses = analyse(words).filter(
    ({ name }) => !name.startsWith("UTF") && iconv.encodingExists(name),
  );

  // Latin scripts have an accent here and there, while in others whole words are beyond ASCII.
  const runs = nonAsciiRuns(bytes);
  const isLatin = runs.join("").length < 2 * runs.length;
  const best =
    guesses.find(({ confidence }) => confidence >= CERTAIN)?.name ??
    SCRIPTS.find(([name, script]) => script.test(iconv.decode(words, name)))?.[0] ??
    guesses.find(({ name, confidence }) =>
      isLatin ? LATIN.test(name) && confidence >= LIKELY : !LATIN.test(name),
    )?.name ??
    "windows-1252";
  return WINDOWS_TWINS[best] ?? best;
}
