import { InputError } from "../../../common/input-error.js";
import { byteSize } from "../../../common/wording.js";
import { LIMITS } from "../../limits.js";

/** The text of one JSON value. */
export interface JsonPiece {
  text: string;
  readonly line: number;
  /** It is an item of the top-level list, and so a row even if it is the only one. */
  readonly isItem: boolean;
}

/** A string, a comment or code fence, a line end, a bracket or a word. The first two may be cut. */
const TOKEN =
  /"[^"\\]*(?:\\[^][^"\\]*)*(?:"|\\?$)|(?:\/\/|```).*|\r\n?|\n|\[\s*$|[[\]{}]|[^\s,"[\]{}]+/g;

/**
 * Cuts a stream of JSON into its rows, for `JSON.parse`: the top-level values, or the items of a
 * top-level list of objects or lists. Streaming parsers refuse the NaN that Python writes.
 */
export async function* splitValues(
  chunks: AsyncIterable<string> | Iterable<string>,
  label: string,
): AsyncGenerator<JsonPiece[]> {
  let [rest, line, depth, isInList] = ["", 1, 0, false];
  let piece: JsonPiece = { text: "", line, isItem: false };
  const fault = (what: string): InputError =>
    new InputError(`The JSON value on line ${piece.line} of ${label} ${what}`);

  function split(chunk: string): JsonPiece[] {
    const [text, pieces] = [rest + chunk, [] as JsonPiece[]];
    let [start, end] = [0, text.length];
    for (const { 0: token, index } of text.matchAll(TOKEN)) {
      // A token at the very end may go on in the next chunk.
      if (index + token.length === text.length) end = index;
      else if (token[0] === "\n" || token[0] === "\r") line++;
      else if (depth === 0 && /^(\/\/|```)/.test(token)) continue;
      else if (
        depth === 0 &&
        token === (isInList ? "]" : "[") &&
        (isInList || /^\s*[[\]{/]/.test(text.slice(index + 1)))
      )
        isInList = !isInList;
      else {
        if (depth === 0) [piece, start] = [{ text: "", line, isItem: isInList }, index];
        if (token === "{" || token === "[") depth++;
        else if (depth > 0 && (token === "}" || token === "]")) depth--;
        if (depth > LIMITS.jsonDepth)
          throw fault(`is nested deeper than the limit of ${LIMITS.jsonDepth}`);
        if (depth === 0)
          pieces.push({ ...piece, text: piece.text + text.slice(start, index + token.length) });
      }
    }
    if (depth > 0) piece.text += text.slice(start, end);
    rest = text.slice(end);
    if (rest.length > LIMITS.lineCharacters || piece.text.length > LIMITS.jsonValueCharacters) {
      const limit =
        rest.length > LIMITS.lineCharacters ? LIMITS.lineCharacters : LIMITS.jsonValueCharacters;
      throw fault(
        `is over the limit of ${byteSize(limit)}. Save the rows as a plain list or as JSON Lines`,
      );
    }
    return pieces;
  }

  for await (const chunk of chunks) yield split(chunk);
  yield split("\n");
  if (depth > 0 || isInList || rest.trim() !== "") throw fault("is cut short");
}
