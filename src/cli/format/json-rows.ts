import { toJson } from "../../dataframe/values/json.js";

const PIECE_LENGTH = 65_536;

/** The text of a JSON array with a row on each line, in pieces that each end a line. */
export async function* jsonArray(rows: AsyncIterable<object>): AsyncGenerator<string> {
  let piece = "[\n";
  let last: string | undefined;
  for await (const row of rows) {
    if (last !== undefined) piece += `${last},\n`;
    last = toJson(row);
    if (piece.length >= PIECE_LENGTH) {
      yield piece;
      piece = "";
    }
  }
  yield last === undefined ? "[]\n" : `${piece}${last}\n]\n`;
}
