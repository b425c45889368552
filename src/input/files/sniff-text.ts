// Judges the start of a file that has no signature: whether it is text, and in which format.
type TextFormat = "csv" | "json" | "libsvm" | "arff";

const JUDGED = { bytes: 4096, lines: 50, lineCharacters: 2000 };
/** The share of control characters that text may have. */
const CONTROL_SHARE = 0.02;

/* eslint-disable no-control-regex -- binary files are known by these */
/** All but tabs, line ends, colour codes, the end-of-file mark of DOS, and Hive's separators. */
const CONTROL = /[\0\x04-\x08\x0e-\x19\x1c\x1d]/g;
/** Fixed-width exports pad their text with zeros. */
const PADDING = /\0+(?=[\s,;|"]|$)/g;
/** In UTF-16 and UTF-32, any byte may be part of a letter. */
const WIDE = /^(\xff\xfe|(\0\0)?\xfe\xff|(\0[ -~]){4}|([ -~]\0){4})/;
/* eslint-enable no-control-regex */

// A code fence and comment lines may come before the first value.
const JSON_START = /^\s*((```|\/\/).*[\r\n]\s*)*(\{\s*["}]|\[\s*([[{\]"\d-]|null|true|false))/;
const LIBSVM_LINE = /^[+-]?[\d.][\d.,e+-]*(\s+qid:\d+)?(\s+(0|[1-9]\d*):[^\s:]+)*$/i;
const CLOCK_TIME = /^(1?\d|2[0-4]):[0-5]\d$/;

export function isBinary(head: Buffer, encoding: string | undefined): boolean {
  const text = head.toString("latin1", 0, JUDGED.bytes);
  if (WIDE.test(text) || /^(utf|ucs)-?(16|32|2|4)/i.test(encoding ?? "")) return false;
  const controls = text.replace(PADDING, "").match(CONTROL)?.length ?? 0;
  return controls > Math.max(1, CONTROL_SHARE * text.length) || /^\0+$/.test(text);
}

export function isMarkup(head: Buffer): boolean {
  return /^\s*<(\?xml|!doctype|html|table)/i.test(asciiIn(head));
}

/** Text in which ASCII is right, whatever the encoding. */
function asciiIn(bytes: Buffer): string {
  const text = bytes.toString("latin1").replaceAll("\0", "");
  return text.replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)+/, "");
}

/** `named` is the format that the file's extension stands for. */
export function textFormatOf(head: Buffer, named: string | undefined): TextFormat {
  const text = asciiIn(head);
  if (named === "json" || JSON_START.test(text.slice(0, 1024))) return "json";
  const lines = text.split(/[\r\n]+/).map((line) => line.trim());
  const first = lines.find((line) => line !== "" && !line.startsWith("%"));
  if (first === undefined ? named === "arff" : /^@(relation|attribute)\s/i.test(first))
    return "arff";
  return isLibsvm(lines, named === "libsvm") ? "libsvm" : "csv";
}

function isLibsvm(lines: readonly string[], isNamedSo: boolean): boolean {
  const rows = lines
    .filter((line) => line !== "" && !line.startsWith("#"))
    .slice(0, JUDGED.lines)
    .map(judgedPart);
  const fitting = rows.filter((row) => LIBSVM_LINE.test(row));
  const pairs = fitting.map((row) => row.split(/\s+/).slice(1));
  if (pairs.flat().length === 0) return false;
  if (isNamedSo) return true;
  // An id and times of day look the same, unless every row counts 1, 2, 3.
  const counts = pairs.every((row) => row.every((pair, at) => pair.startsWith(`${at + 1}:`)));
  const areTimes = !counts && pairs.flat().every((pair) => CLOCK_TIME.test(pair));
  return !areTimes && fitting[0] === rows[0] && fitting.length >= rows.length / 2;
}

/** A line without its comment, and cut between two words if it is long. */
function judgedPart(line: string): string {
  const [content] = line.slice(0, JUDGED.lineCharacters).split("#", 1);
  const end = content.length < JUDGED.lineCharacters ? undefined : content.search(/\s\S*$/);
  return content.slice(0, end).trim();
}
