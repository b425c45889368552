import { InputError } from "../../common/input-error.js";
import { byteSize } from "../../common/wording.js";
import { LIMITS } from "../limits.js";

/** Cuts text into lines at LF, CRLF and CR, in any mixture, and refuses a line past the limit. */
export async function* splitLines(
  chunks: AsyncIterable<string> | Iterable<string>,
  label: string,
): AsyncGenerator<string[]> {
  let unfinished = "";
  let endedInReturn = false;
  let count = 0;
  for await (const chunk of chunks) {
    if (chunk === "") continue;
    const text: string = endedInReturn && chunk.startsWith("\n") ? chunk.slice(1) : chunk;
    endedInReturn = text.endsWith("\r");
    const lines = text.split(text.includes("\r") ? /\r\n?|\n/ : "\n");
    lines[0] = unfinished + lines[0];
    if (lines[0].length > LIMITS.lineCharacters) throw lineTooLong(count + 1, label);
    unfinished = lines.pop() ?? "";
    count += lines.length;
    if (lines.length > 0) yield lines;
  }
  if (unfinished !== "") yield [unfinished];
}

export function lineTooLong(line: number, label: string): InputError {
  const limit = byteSize(LIMITS.lineCharacters);
  return new InputError(`Line ${line} of ${label} is longer than the limit of ${limit}`);
}
